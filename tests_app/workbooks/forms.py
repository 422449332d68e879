import re
from collections import defaultdict
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from samples.importing.forms import UploadForm

from .worksheets import Chosen

_CHOICE = re.compile(r"(method|column)-([0-9]{1,3})(?:-([1-9][0-9]{0,3}))?")


class ReadingsUploadForm(UploadForm):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["file"].label = _("Filled workbook")
        self.fields["file"].widget.attrs["accept"] = ".xlsx,.xlsm,.xls,.ods,.csv,.tsv,.txt"


class ConsentForm(forms.Form):
    seen = forms.CharField()
    overwrite = forms.BooleanField(required=False)


def choices_in(query: QueryDict) -> dict[int, Chosen]:
    """They travel in the preview's address. Columns that were chosen for one method say nothing of another."""
    method_ids: dict[int, str] = {}
    columns: defaultdict[int, dict[int, str]] = defaultdict(dict)
    for name, value in query.dict().items():
        if found := _CHOICE.fullmatch(name):
            if found[1] == "method":
                method_ids[int(found[2])] = str(value)
            elif found[3]:
                columns[int(found[2])][int(found[3])] = str(value)
    return {
        index: Chosen(method_id, columns[index] if query.get(f"shown-{index}") == method_id else {})
        for index, method_id in method_ids.items()
    }
