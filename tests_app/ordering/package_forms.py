from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from labsite.forms import form_field
from tests_app.methods.external import VALUES as OUTSIDE_VALUES
from tests_app.models import Package

from .forms import TestsForm, lines_of, method_field, methods_by_test


class PackageForm(TestsForm, forms.ModelForm[Package]):
    class Meta:
        model = Package
        fields = ["name", "tests", "retired"]
        formfield_callback = form_field

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        held = list(self.instance.tests)
        lines: dict[str, Any] = {}
        self.initial["tests"] = []
        for test_id, offered in methods_by_test().items():
            if test_id == OUTSIDE_VALUES.test.id:
                continue
            for key, label, choices, first in lines_of(offered, offered[0]):
                line = lines[key] = method_field(label, choices, first, required=False)
                if key == test_id:
                    lines[key].choices = [(key, _("As the project chooses")), *lines[key].choices]
                    line.initial = key
                if chosen := next((value for value in dict(lines[key].choices) if value in held), None):
                    line.initial = chosen
                    held.remove(chosen)
                    self.initial["tests"].append(key)
        self.add_lines(lines)
        if not self.instance.pk:
            del self.fields["retired"]

    def clean(self) -> None:
        chosen = (self.cleaned_data.get(key) or self.fields[key].initial for key in self.ticked())
        self.cleaned_data["tests"] = list(dict.fromkeys(chosen))
        if not self.cleaned_data["tests"]:
            self.add_error("tests", _("Tick at least one test."))
