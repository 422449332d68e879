"""The pages that set what a laboratory's or a project's sheets start with."""

from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from labsite.access import STAFF, SUPERVISORS, Request, allow
from labsite.forms import TextField
from labsite.text import Text
from labsite.web.pages import form_page, posted
from samples.models import Project
from tests_app.methods.core.fields import LONGEST_CELL, Choice
from tests_app.methods.core.readings import Field
from tests_app.models import Record, SheetDefault
from tests_app.scope import methods_in_use
from tests_app.services.defaults import set_defaults
from tests_app.sheets import defaults, paths


@dataclass
class _Item:
    declared: Field[Any]
    tests: dict[str, Text] = field(default_factory=dict)
    choices: dict[str, Text] = field(default_factory=dict)


def _items() -> dict[str, _Item]:
    items: dict[str, _Item] = {}
    for method in methods_in_use().values():
        for name, declared in method.usual_fields.items():
            item = items.setdefault(name, _Item(declared))
            item.tests[method.test.id] = method.test.name
            item.choices |= declared.choices if isinstance(declared, Choice) else {}
    return items


class DefaultsForm(forms.Form):
    """In a project, a blank item shows the laboratory's default, which then holds."""

    def __init__(self, project: Project | None, user: Any, **options: Any) -> None:
        own = SheetDefault.objects.visible_to(user).filter(project=project)
        super().__init__(initial=dict(own.values_list("key", "value")), **options)
        inherited = defaults.in_force(None) if project else {}
        self.items = _items()
        self.fields |= {name: _form_field(item, inherited.get(name, "")) for name, item in self.items.items()}

    def groups(self) -> list[tuple[str, list[forms.BoundField]]]:
        """Under the tests whose sheets they fill, the most widely shared first."""
        grouped: dict[str, list[forms.BoundField]] = {}
        for name, item in sorted(self.items.items(), key=lambda each: -len(each[1].tests)):
            grouped.setdefault(", ".join(map(str, item.tests.values())), []).append(self[name])
        return list(grouped.items())


def _form_field(item: _Item, inherited: str) -> forms.Field:
    declared = item.declared
    label = f"{declared.label} ({declared.unit})" if declared.unit else str(declared.label)
    if item.choices:
        blank = (
            str(Text("As the laboratory: {value}", value=item.choices[inherited])) if inherited in item.choices else ""
        )
        choices = [("", blank), *((value, str(words)) for value, words in item.choices.items())]
        return forms.ChoiceField(label=label, choices=choices, required=False)
    widget = forms.TextInput(attrs={"placeholder": inherited})
    return TextField(label=label, required=False, max_length=LONGEST_CELL, widget=widget)


def _page(request: Request, project: Project | None, template: str) -> HttpResponse:
    def save(form: DefaultsForm) -> str:
        set_defaults(request.user, project, {name: form.cleaned_data[name] for name in form.changed_data})
        return request.path

    form = DefaultsForm(project, request.user, **posted(request))
    return form_page(
        request, form, save, title=Text("Defaults for sheets"), back="", template=template, project=project
    )


@allow(SUPERVISORS)
def of_laboratory(request: Request) -> HttpResponse:
    return _page(request, None, "records/laboratory_defaults.html")


@allow(STAFF)
def of_project(request: Request, pk: int) -> HttpResponse:
    project = get_object_or_404(Project.objects.visible_to(request.user), pk=pk)
    return _page(request, project, "records/project_defaults.html")


def worth_keeping(record: Record) -> dict[str, str]:
    """The items typed on this sheet that the project's other sheets would not be given."""
    revision = record.revision
    typed = {name: revision.typed[name] for name in revision.method.usual_fields if revision.typed.get(name)}
    known = defaults.in_force(record.project_id) if typed else {}
    return {name: value for name, value in typed.items() if known.get(name) != value}


def in_words(record: Record, values: dict[str, str]) -> list[str]:
    sheet = record.revision.method.readings
    return [
        f"{paths.describe(sheet, name)}: {paths.describe_value(sheet, name, text)}" for name, text in values.items()
    ]
