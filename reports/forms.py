from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext_lazy as _

from labsite.forms import TextField
from labsite.search.words import run_together, terms_of
from labsite.services import LONGEST_PROSE
from labsite.text import Text
from tests_app import methods

from .models import Inclusion, Kind, Report, Status
from .sealing.certificates import LARGEST_PKCS12
from .sealing.countersign import MOST_ADDED_MEGABYTES

OUTDATED = "outdated"
STATES = [("", _("All states")), *(choice for choice in Status.choices if choice[0] != Status.RESERVED)]


class Filters(forms.Form):
    number = TextField(label=_("Report or laboratory no."), required=False, max_length=40)
    kind = forms.ChoiceField(label=_("Kind"), required=False, choices=[("", _("All kinds")), *Kind.choices])
    state = forms.ChoiceField(label=_("State"), required=False, choices=[*STATES, (OUTDATED, _("Needs reissue"))])

    def narrowed(self, reports: QuerySet[Report]) -> QuerySet[Report]:
        if not self.is_valid():
            return reports.none()
        number, kind, state = (self.cleaned_data[name] for name in ("number", "kind", "state"))
        if number := number.upper():
            # Two lookups by index. One query with OR across the join would read every report.
            found = Report.objects.filter(sample__number=number).values_list("pk", flat=True)
            reports = reports.filter(Q(number=number) | Q(pk__in=list(found)))
        if kind:
            reports = reports.filter(kind=kind)
        if state:
            reports = reports.filter(outdated=True) if state == OUTDATED else reports.filter(state=state)
        return reports


def _tests() -> list[tuple[str, Any]]:
    return [("", _("All tests")), *((test.id, str(test.name)) for test in methods.tests().values())]


class ClientFilters(forms.Form):
    """For one project's reports. A client must not learn which of them need reissue."""

    q = TextField(label=_("Report no., borehole or sample"), required=False, max_length=40)
    test = forms.ChoiceField(label=_("Test"), required=False, choices=_tests)
    state = forms.ChoiceField(label=_("State"), required=False, choices=STATES)

    def narrowed(self, reports: QuerySet[Report]) -> QuerySet[Report]:
        if not self.is_valid():
            return reports.none()
        if wanted := set(filter(None, map(run_together, self.cleaned_data["q"].split()))):
            described = reports.values_list("pk", "number", "sample_details")
            reports = reports.filter(pk__in=[pk for pk, number, of in described if wanted <= _terms(number, of)])
        if test := self.cleaned_data["test"]:
            printed = Inclusion.objects.filter(report=OuterRef("pk"), revision__record__test=test)
            reports = reports.filter(Exists(printed), sample__isnull=False)
        if state := self.cleaned_data["state"]:
            reports = reports.filter(state=state)
        return reports


def _terms(number: str, sample_details: dict[str, str]) -> set[str]:
    """A report is found by what it printed, whatever its sample is called now."""
    return terms_of([number, *(sample_details.get(name, "") for name in ("number", "borehole", "field_number"))])


class ReasonForm(forms.Form):
    reason = TextField(label=_("Reason"), max_length=LONGEST_PROSE, widget=forms.Textarea(attrs={"rows": 3}))


def _content(upload: UploadedFile, most: int) -> bytes:
    if (upload.size or 0) > most:
        raise forms.ValidationError(str(Text("This file is too large: the limit is {size} kB.", size=most // 1024)))
    content: bytes = upload.read()
    return content


class SignedCopyForm(forms.Form):
    file = forms.FileField(label=_("Signed PDF"), widget=forms.FileInput(attrs={"accept": ".pdf"}))

    def __init__(self, issued_size: int, **options: Any) -> None:
        super().__init__(**options)
        self.most = issued_size + MOST_ADDED_MEGABYTES * 2**20

    def clean_file(self) -> bytes:
        return _content(self.cleaned_data["file"], self.most)


class CertificateForm(forms.Form):
    file = forms.FileField(
        label=_("PKCS#12 file (.p12 or .pfx)"), widget=forms.FileInput(attrs={"accept": ".p12,.pfx"})
    )
    password = forms.CharField(
        label=_("The file's password"),
        required=False,
        strip=False,
        max_length=1000,
        widget=forms.PasswordInput(attrs={"autocomplete": "off"}),
    )

    def clean_file(self) -> bytes:
        return _content(self.cleaned_data["file"], LARGEST_PKCS12)
