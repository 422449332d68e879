"""The pages that set what a laboratory's or a project's sheets start with."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from labsite.access import STAFF, SUPERVISORS, Request, allow
from labsite.forms import TextField
from labsite.models import User
from labsite.text import Text
from labsite.web.pages import form_page, posted
from samples.models import Project
from tests_app.methods.core.fields import LONGEST_CELL, Choice, Flag
from tests_app.methods.core.method import Test
from tests_app.methods.core.readings import Field
from tests_app.models import Record, SheetDefault
from tests_app.scope import methods_in_use
from tests_app.services.defaults import set_defaults
from tests_app.sheets import defaults, paths


@dataclass
class _Item:
    """A reading that takes a default, as the methods of one test declare it, or of all tests."""

    test: Test | None
    declared: Field[Any]
    choices: dict[str, Text] = field(default_factory=dict)


def _items() -> dict[str, _Item]:
    """By key. One declaration that several tests share can be given once for them all."""
    items: dict[str, _Item] = {}
    for method in methods_in_use().values():
        for name, declared in method.usual_fields.items():
            item = items.setdefault(defaults.key_of(method.test.id, name), _Item(method.test, declared))
            item.choices |= declared.choices if isinstance(declared, Choice) else {}
    by_name = defaultdict(list)
    for item in items.values():
        by_name[item.declared.name].append(item)
    shared = {
        name: replace(first, test=None)
        for name, (first, *others) in by_name.items()
        if others and all(other.declared is first.declared for other in others)
    }
    return shared | items


class DefaultsForm(forms.Form):
    """A blank item shows the wider default that then holds."""

    def __init__(self, project: Project | None, user: User, **options: Any) -> None:
        stored = SheetDefault.objects.visible_to(user).exclude(value="")
        own = dict(stored.filter(project=project).values_list("key", "value"))
        wider = dict(stored.filter(project=None).values_list("key", "value")) if project else {}
        super().__init__(initial=own, **options)
        self.items = _items()
        for key, item in self.items.items():
            name = item.declared.name
            inherited = (own.get(name) if item.test else None) or wider.get(key) or wider.get(name, "")
            self.fields[key] = _form_field(item, inherited)

    def groups(self) -> list[tuple[Text, list[forms.BoundField], bool]]:
        """Each test's items, and whether to show them unfolded."""
        grouped = defaultdict(list)
        for key, item in self.items.items():
            grouped[item.test].append(self[key])
        return [
            (test.name if test else Text("Every test"), fields, not test or any(each.value() for each in fields))
            for test, fields in grouped.items()
        ]


def _form_field(item: _Item, inherited: str) -> forms.Field:
    declared = item.declared
    label = f"{declared.label} ({declared.unit})" if declared.unit else str(declared.label)
    if choices := {paths.TICKED: Text("Yes")} if isinstance(declared, Flag) else item.choices:
        blank = f"({choices[inherited]})" if inherited in choices else ""
        options = [("", blank), *((value, str(words)) for value, words in choices.items())]
        return forms.ChoiceField(label=label, choices=options, required=False)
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
    typed = paths.flatten({name: revision.typed.get(name) for name in revision.method.usual_fields})
    known = defaults.in_force(record.project_id, record.test) if typed else {}
    return {name: value for name, value in typed.items() if known.get(name) != value}


def in_words(record: Record, values: dict[str, str]) -> list[str]:
    sheet = record.revision.method.readings
    return [
        f"{paths.describe(sheet, name)}: {paths.describe_value(sheet, name, text)}" for name, text in values.items()
    ]
