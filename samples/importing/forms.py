import re
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from labsite.forms import DateField
from labsite.tables import LARGEST_MB, MOST_ROWS
from labsite.text import Text
from samples.importing.dates import DAY_FIRST, MONTH_FIRST
from samples.importing.listing import Options
from samples.importing.vocabulary import ROLES

AUTOMATIC = ("", _("Automatic"))
_COLUMN = re.compile("column-([1-9][0-9]{0,2})")


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("Sample list"),
        widget=forms.FileInput(attrs={"accept": ".xlsx,.xlsm,.xls,.ods,.csv,.tsv,.txt,.ags"}),
    )

    def clean_file(self) -> Any:
        file = self.cleaned_data["file"]
        if file.size > LARGEST_MB * 2**20:
            raise forms.ValidationError(
                str(Text("The file is over the limit of {most} MB. Split it.", most=LARGEST_MB))
            )
        return file


class ReceiptForm(forms.Form):
    received_on = DateField(label=_("Date received"), initial=timezone.localdate)


class ReadingForm(forms.Form):
    """How to read the file. It travels in the preview's address, so what is imported is what was shown."""

    upload = forms.CharField(widget=forms.HiddenInput)
    name = forms.CharField(widget=forms.HiddenInput, required=False)
    sheet = forms.CharField(label=_("Worksheet"), widget=forms.Select, required=False, strip=False)
    header_row = forms.IntegerField(
        label=_("Row of the headings"),
        widget=forms.NumberInput(attrs={"placeholder": _("Automatic")}),
        min_value=0,
        max_value=MOST_ROWS,
        required=False,
    )
    date_order = forms.ChoiceField(
        label=_("Order of dates"),
        choices=[AUTOMATIC, (DAY_FIRST, _("Day/month/year")), (MONTH_FIRST, _("Month/day/year"))],
        required=False,
    )
    legacy_font = forms.ChoiceField(
        label=_("Old Vietnamese font"),
        choices=[
            ("", _("By each cell's font")),
            ("tcvn3", "TCVN3 (.VnTime)"),
            ("vni", "VNI (VNI-Times)"),
            ("none", _("Do not convert")),
        ],
        required=False,
    )
    encoding = forms.ChoiceField(
        label=_("Text encoding"),
        choices=[AUTOMATIC, ("utf-8", "UTF-8"), ("cp1258", "Windows-1258"), ("cp1252", "Windows-1252")],
        required=False,
    )

    def __init__(self, data: Any) -> None:
        super().__init__(data)
        for name in ("sheet", "date_order", "legacy_font", "encoding"):
            self.fields[name].widget.attrs["data-submit-on-change"] = True

    @property
    def layout(self) -> str:
        """What decides the columns. Choices made for one layout say nothing of another."""
        return "|".join(self.data.get(name, "") for name in ("sheet", "header_row", "legacy_font", "encoding"))

    def options(self) -> Options:
        """From the fields that are valid."""
        self.is_valid()
        chosen = {
            int(found[1]): role
            for name, role in self.data.items()
            if (found := _COLUMN.fullmatch(name)) and role in ("", *ROLES)
        }
        return Options(
            sheet=self.cleaned_data.get("sheet", ""),
            encoding=self.cleaned_data.get("encoding", ""),
            legacy_font=self.cleaned_data.get("legacy_font", ""),
            date_order=self.cleaned_data.get("date_order", ""),
            header_row=self.cleaned_data.get("header_row"),
            columns=chosen if self.data.get("layout") == self.layout else {},
        )

    def offer_sheets(self, names: list[str]) -> None:
        self.fields["sheet"].widget.choices = [AUTOMATIC, *((name, name) for name in names)]
