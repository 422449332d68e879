"""Picking the open records to work on."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from labsite.access import Request
from labsite.models import User
from labsite.services import Refused
from labsite.text import Text
from labsite.web.pages import page_of
from samples.models import Project
from tests_app.methods.core.method import Method
from tests_app.models import Record
from tests_app.models.records import EDITABLE
from tests_app.parameters import whole_number
from tests_app.scope import methods_in_use

ON_A_PAGE = 40
MOST_RECORDS = 100


def records_of(user: User) -> QuerySet[Record]:
    records = Record.objects.visible_to(user).select_related("current", "project", "sample__borehole")
    return records.order_by("project_id", "sample", "pk")


def open_records(user: User) -> QuerySet[Record]:
    return records_of(user).filter(state__in=EDITABLE)


def asked_for(request: Request) -> QuerySet[Record]:
    """The records that `?record=` names, whatever their state."""
    given = request.GET.getlist("record")
    if len(given) > MOST_RECORDS:
        raise Refused(Text("Choose up to {most} tests at a time.", most=MOST_RECORDS))
    return records_of(request.user).filter(pk__in=[whole_number(each) for each in given])


class OpenRecordFilter(forms.Form):
    method = forms.ChoiceField(label=_("Method"), required=False)
    project = forms.ModelChoiceField(Project.objects.none(), label=_("Project"), required=False, empty_label=_("All"))
    mine = forms.BooleanField(label=_("Assigned to me"), required=False)

    def __init__(self, user: User, methods: Iterable[Method], data: Any) -> None:
        super().__init__(data)
        names = {each.id: f"{each.title} ({each.standard})" if each.standard else str(each.title) for each in methods}
        self.user = user
        self.open = open_records(user).filter(current__method_id__in=names)
        offered = {*methods_in_use(), *self.open.order_by().values_list("current__method_id", flat=True).distinct()}
        fields: dict[str, Any] = self.fields
        fields["method"].choices = [("", _("All")), *(choice for choice in names.items() if choice[0] in offered)]
        fields["project"].queryset = Project.objects.visible_to(user).filter(pk__in=self.open.values("project"))

    def records(self) -> QuerySet[Record]:
        if not self.is_valid():
            return self.open.none()
        asked = self.cleaned_data
        wanted = {
            "current__method_id": asked["method"],
            "project": asked["project"],
            "assignee": asked["mine"] and self.user,
        }
        return self.open.filter(**{name: value for name, value in wanted.items() if value})


def picker(request: Request, methods: Iterable[Method]) -> dict[str, Any]:
    """The context of `bench/picker.html`."""
    filters = OpenRecordFilter(request.user, methods, request.GET)
    return {"filters": filters, "page": page_of(request, filters.records().select_related("assignee"), ON_A_PAGE)}
