from typing import Any

from django import forms
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils.translation import gettext_lazy as _

from labsite.text import Text
from samples.importing.forms import UploadForm


class LoggerForm(UploadForm):
    """What is pasted goes on as a file like any other."""

    pasted = forms.CharField(
        label=_("Or paste the rows"), required=False, strip=False, widget=forms.Textarea(attrs={"rows": 8})
    )

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        file = self.fields["file"]
        file.label, file.required = _("The logger's file"), False
        file.widget.attrs["accept"] = ".gds,.csv,.tsv,.txt,.dat,.log,.xlsx,.xlsm,.xls,.ods"

    def clean_file(self) -> Any:
        return self.cleaned_data["file"] and super().clean_file()

    def clean(self) -> dict[str, Any]:
        file, pasted = self.cleaned_data.get("file"), self.cleaned_data.get("pasted", "")
        if not self.errors and bool(file) == bool(pasted.strip()):
            raise forms.ValidationError(str(Text("Either choose a file, or paste the rows.")))
        return self.cleaned_data | {"file": file or SimpleUploadedFile("clipboard.txt", pasted.encode())}
