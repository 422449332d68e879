from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from labsite.forms import DateField, TextField
from labsite.models import User
from samples.models import Project
from tests_app import methods
from tests_app.models import Record
from tests_app.parameters import versions_seen

from .bulk import Seen
from .worklists import WORKLISTS, work_of


def _tests() -> list[tuple[str, Any]]:
    return [("", _("All tests")), *((test.id, str(test.name)) for test in methods.tests().values())]


class Filters(forms.Form):
    project = TextField(label=_("Project code"), required=False, max_length=40)
    test = forms.ChoiceField(label=_("Test"), required=False, choices=_tests)
    person = forms.ModelChoiceField(
        User.objects.filter(client=None), label=_("Person"), required=False, empty_label=_("Everyone")
    )

    def narrowed(self, records: QuerySet[Record]) -> QuerySet[Record]:
        if not self.is_valid():
            return records.none()
        if code := self.cleaned_data.get("project"):
            # SQLite ignores the case of ASCII letters only, and codes have Đ in them.
            codes = Project.objects.order_by().values_list("pk", "code")
            records = records.filter(project__in=[pk for pk, each in codes if code.casefold() in each.casefold()])
        if test := self.cleaned_data["test"]:
            records = records.filter(test=test)
        if person := self.cleaned_data["person"]:
            records = work_of(person, records)
        return records


class ListFilters(Filters):
    show = forms.ChoiceField(
        label=_("List"), required=False, choices=lambda: [(key, str(each.title)) for key, each in WORKLISTS.items()]
    )

    field_order = ["show"]


class ProjectTestFilters(Filters):
    project = None  # type: ignore[assignment]
    tested_on = DateField(label=_("Date tested"), required=False)

    def narrowed(self, records: QuerySet[Record]) -> QuerySet[Record]:
        records = super().narrowed(records)
        return records.filter(current__tested_on=day) if (day := self.cleaned_data.get("tested_on")) else records


class QueueFilters(Filters):
    only = forms.ChoiceField(
        label=_("Doubts"),
        required=False,
        choices=[("", _("With or without")), ("doubtful", _("With doubts")), ("clean", _("No doubts"))],
    )

    field_order = ["only"]

    def narrowed(self, records: QuerySet[Record]) -> QuerySet[Record]:
        records = super().narrowed(records)
        if only := self.cleaned_data.get("only"):
            return records.filter(doubt=0) if only == "clean" else records.exclude(doubt=0)
        return records


def ticked(request: HttpRequest) -> Seen:
    return versions_seen(request.POST.getlist("record"))
