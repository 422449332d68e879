from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from labsite.forms import DateField, DueDateField, TextField, form_field
from labsite.text import Text
from tests_app import methods
from tests_app.methods.core.method import Kind
from tests_app.methods.core.readings import Typed
from tests_app.models import Equipment
from tests_app.models.equipment import item_key

from . import pasting


def _kinds() -> list[tuple[str, str]]:
    return sorted(((kind.id, str(kind.name)) for kind in methods.equipment_kinds().values()), key=lambda each: each[1])


class NewItemForm(forms.ModelForm[Equipment]):
    kind_id = forms.ChoiceField(label=_("Kind"), choices=lambda: [("", "—"), *_kinds()])

    class Meta:
        model = Equipment
        fields = ["kind_id", "number", "description"]
        formfield_callback = form_field
        help_texts = {"number": _("As marked on the item. This is what is typed on a sheet.")}


class ItemForm(forms.ModelForm[Equipment]):
    class Meta:
        model = Equipment
        fields = ["number", "description", "retired"]
        formfield_callback = form_field
        help_texts = {"retired": _("It keeps its history, and no longer falls due.")}


class DatesForm(forms.Form):
    # Not today's by default: an item that is entered with it would fail every test of last week.
    calibrated_on = DateField(
        label=_("Date calibrated"),
        help_text=_("As on the certificate. It serves the tests from that day on, even those typed already."),
    )
    due_on = DueDateField(label=_("Next calibration due"), required=False)
    certificate = TextField(label=_("Certificate no. and issuer"), max_length=200, required=False)

    def __init__(self, kind: Kind, **options: Any) -> None:
        super().__init__(**options)
        self.kind = kind
        self.fields["due_on"].help_text = str(Text("If blank: {months} months later.", months=kind.months))


class ManyForm(DatesForm):
    lines = forms.CharField(
        label=_("Lines pasted from Excel"),
        strip=False,
        max_length=100_000,
        widget=forms.Textarea(attrs={"rows": 12, "spellcheck": "false"}),
    )
    recalibrate = forms.BooleanField(label=_("Items already in the register get a new calibration"), required=False)

    field_order = ["lines", "recalibrate"]

    def clean_lines(self) -> dict[str, Typed]:
        return pasting.read(self.kind, self.cleaned_data["lines"])

    def clean(self) -> None:
        keys = [item_key(number) for number in self.cleaned_data.get("lines", ())]
        known = Equipment.objects.filter(kind_id=self.kind.id, key__in=keys).values_list("number", flat=True)
        if not self.cleaned_data["recalibrate"] and (numbers := list(known[: pasting.MOST_ERRORS_LISTED])):
            message = Text("Already in the register: {numbers}. Remove those lines, or tick the box.", numbers=numbers)
            self.add_error("lines", str(message))


class VoidForm(forms.Form):
    reason = TextField(label=_("Reason for voiding"), max_length=2000)
