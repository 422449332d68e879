from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from labsite.forms import form_field
from labsite.models import User
from labsite.text import Text
from samples.forms import offer
from samples.models import Project
from tests_app.methods.core.method import Method
from tests_app.methods.external import VALUES as OUTSIDE_VALUES
from tests_app.models.desk import Package
from tests_app.scope import methods_in_use
from tests_app.services.orders import default_method

from .fields import ComingDateField
from .packages import TestSet, names_of


def _named(method: Method) -> str:
    return ", ".join(filter(None, (method.standard, str(method.name))))


def _by_test() -> dict[str, list[Method]]:
    """The methods in use."""
    found = defaultdict(list)
    for method in methods_in_use().values():
        found[method.test.id].append(method)
    return found


def _method_field(label: Text, offered: list[Method], initial: Method, *, required: bool) -> forms.ChoiceField:
    choices = [(each.id, _named(each)) for each in offered]
    return forms.ChoiceField(label=str(label), choices=choices, initial=initial.id, required=required)


class StandardsForm(forms.Form):
    def __init__(self, project: Project, **options: Any) -> None:
        super().__init__(**options)
        for test_id, offered in _by_test().items():
            usual = default_method(project, test_id)
            self.fields[test_id] = _method_field(usual.test.name, offered, usual, required=True)


class TestsForm(forms.Form):
    """A line for each test in use, with a tick box and a choice of method."""

    __test__ = False  # not pytest's

    tests = forms.MultipleChoiceField(widget=forms.CheckboxSelectMultiple, required=False)

    def add_lines(self, lines: dict[str, forms.ChoiceField]) -> None:
        self.fields |= lines
        self.fields["tests"].choices = [(key, field.label) for key, field in lines.items()]  # type: ignore[attr-defined]

    def rows(self) -> list[tuple[Any, forms.BoundField]]:
        """Each test's tick box, with its choice of method."""
        return [(box, self[box.data["value"]]) for box in self["tests"]]

    def ticked(self) -> list[str]:
        return [box.data["value"] for box in self["tests"] if box.data["value"] in self.cleaned_data.get("tests", ())]


def _lines(offered: list[Method], usual: Method) -> Iterator[tuple[str, Text, list[Method], Method]]:
    """A test's own line, and one more for each other part of the soil that has methods of its own."""
    yield usual.test.id, usual.test.name, offered, usual
    parts = list(dict.fromkeys(each.part for each in (usual, *offered) if each.part))
    for part in parts[1:]:
        own = [each for each in offered if each.part == part]
        yield f"{usual.test.id}-{part}", own[0].title, own, own[0]


class PackageForm(TestsForm, forms.ModelForm[Package]):
    class Meta:
        model = Package
        fields = ["name", "tests", "retired"]
        formfield_callback = form_field

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        held, lines, self.initial["tests"] = list(self.instance.tests), {}, []
        for offered in _by_test().values():
            if offered[0].test.id == OUTSIDE_VALUES.test.id:
                continue
            for key, label, choices, first in _lines(offered, offered[0]):
                field = lines[key] = _method_field(label, choices, first, required=False)
                if key == first.test.id:
                    field.choices, field.initial = [(key, _("As the project chooses")), *field.choices], key  # type: ignore[misc]
                if chosen := next((value for value, _label in field.choices if value in held), None):  # type: ignore[misc,union-attr]
                    field.initial = chosen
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


class OrderForm(TestsForm):
    package = forms.ChoiceField(required=False)
    assignee = forms.ModelChoiceField(
        User.objects.none(), label=_("Assignee"), required=False, empty_label=_("Unassigned")
    )
    due_on = ComingDateField(label=_("Due date"), required=False)
    beside_other_methods = forms.BooleanField(
        label=_("Also order a test where the sample has it by another method"), required=False
    )

    def __init__(self, project: Project, packages: Mapping[str, TestSet] | None = None, **options: Any) -> None:
        super().__init__(**options)
        self.project, self.packages, self.in_use = project, packages or {}, methods_in_use()
        self.fields["package"].choices = [(key, key) for key in self.packages]  # type: ignore[attr-defined]
        self.add_lines(
            {
                key: _method_field(label, choices, usual, required=False)
                for test_id, offered in _by_test().items()
                for key, label, choices, usual in _lines(offered, default_method(project, test_id))
            }
        )
        offer(self, "assignee", User.objects.staff())

    def clean(self) -> None:
        if not (self.cleaned_data.get("tests") or self.cleaned_data.get("package") or self.errors):
            self.add_error("tests", _("Tick at least one test."))

    def package_rows(self) -> list[tuple[TestSet, list[Text | str]]]:
        return [(each, names_of(each.tests)) for each in self.packages.values()]

    def chosen_package(self) -> TestSet | None:
        return self.packages.get(self.cleaned_data["package"])

    def wanted(self) -> list[Method]:
        """What was ticked by hand."""
        return [self.in_use[self.cleaned_data[key] or self.fields[key].initial] for key in self.ticked()]
