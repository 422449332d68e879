from collections.abc import Iterator
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from labsite.forms import TextField, form_field
from labsite.models import Counter
from labsite.number_patterns import Pattern
from labsite.text import Text
from reports.models import ReportForm
from reports.models.report_form import Signatory

from . import numbers, scans
from .numbers import SERIES, Series

MOST_BOXES = 5
LONGEST_TITLE, LONGEST_CODE = 40, 30
PICTURE = forms.FileInput(attrs={"accept": "image/*"})


class ScanField(forms.FileField):
    """Cleans to the PNG that will be printed."""

    widget = PICTURE

    def clean(self, *given: Any) -> bytes | None:
        upload = super().clean(*given)
        return scans.as_png(upload) if upload else None


class SignatureForm(forms.Form):
    picture = ScanField(label=_("Scan or photo of your signature"))


class StationeryForm(forms.ModelForm[ReportForm]):
    new_stamp = ScanField(label=_("Scan of the stamp"), required=False)
    remove_stamp = forms.BooleanField(label=_("Remove the stamp"), required=False)

    class Meta:
        model = ReportForm
        fields = ["revision", "room_to_sign"]
        formfield_callback = form_field

    def __init__(self, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.cleaned_data = {}  # so that one that was never sent can be previewed
        for series in SERIES:
            self._add_series(series)
        for place in range(MOST_BOXES):
            box = self.instance.boxes[place] if place < len(self.instance.boxes) else {}
            self.fields[f"who_{place}"] = forms.ChoiceField(
                label=_("Name printed"),
                choices=Signatory.choices,
                required=False,
                initial=box.get("who", Signatory.BY_HAND),
            )
            for language, label in (("vi", _("Title")), ("en", _("Title in English"))):
                self.fields[f"{language}_{place}"] = TextField(
                    label=label, max_length=LONGEST_TITLE, required=False, initial=box.get(language)
                )

    def _add_series(self, series: Series) -> None:
        pattern = Counter.pattern(series.prefix)
        self.fields[f"pattern_{series.prefix}"] = TextField(label=_("Pattern"), max_length=60, initial=pattern.text)
        self.fields[f"start_{series.prefix}"] = forms.IntegerField(
            label=_("Go on from"),
            required=False,
            min_value=1,
            max_value=numbers.LARGEST_START,
            widget=forms.TextInput(attrs={"inputmode": "numeric", "placeholder": numbers.next_count(pattern)}),
        )
        if series.kind:
            self.fields[f"code_{series.prefix}"] = TextField(
                label=_("Form code"),
                max_length=LONGEST_CODE,
                required=False,
                initial=self.instance.codes.get(series.kind),
            )

    def series_rows(self) -> Iterator[tuple[Series, list[forms.BoundField]]]:
        for series in SERIES:
            names = (f"{name}_{series.prefix}" for name in ("pattern", "start", "code"))
            yield series, [self[name] for name in names if name in self.fields]

    def box_rows(self) -> list[list[forms.BoundField]]:
        return [[self[f"{name}_{place}"] for name in ("vi", "en", "who")] for place in range(MOST_BOXES)]

    def clean(self) -> None:
        """It fills `instance` with whatever is sound, so that a preview can show that much."""
        given, form = self.cleaned_data, self.instance
        for series, fault in numbers.objections(self.patterns):
            if (name := f"pattern_{series.prefix}") not in self.errors:
                self.add_error(name, str(fault))
        form.codes = {each.kind: code for each in SERIES if (code := given.get(f"code_{each.prefix}"))}
        form.boxes = list(self._boxes())
        if not form.boxes and "vi_0" not in self.errors:
            self.add_error("vi_0", str(Text("A report needs at least one signature box.")))
        if given.get("new_stamp") or given.get("remove_stamp"):
            form.stamp = given.get("new_stamp") or b""

    @property
    def patterns(self) -> dict[Series, Pattern]:
        """As stored, where what was typed is at fault."""
        typed = {each: self.cleaned_data.get(f"pattern_{each.prefix}") for each in SERIES}
        return {each: Pattern.typed(text) if text else Counter.pattern(each.prefix) for each, text in typed.items()}

    @property
    def starts(self) -> dict[Series, int]:
        return {each: start for each in SERIES if (start := self.cleaned_data.get(f"start_{each.prefix}"))}

    def next_numbers(self) -> dict[Series, str]:
        starts, today = self.starts, timezone.localdate()
        return {
            series: pattern.number(starts.get(series) or numbers.next_count(pattern), today)
            for series, pattern in self.patterns.items()
        }

    def _boxes(self) -> Iterator[dict[str, str]]:
        for place in range(MOST_BOXES):
            box = {name: self.cleaned_data.get(f"{name}_{place}", "") for name in ("who", "vi", "en")}
            if box["vi"]:
                yield box | {"who": box["who"] or Signatory.BY_HAND.value}
