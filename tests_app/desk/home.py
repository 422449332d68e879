"""The staff's home page, and the full lists that it leads to."""

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone

from labsite.access import STAFF, Request, allow
from labsite.models import User
from labsite.text import Text
from labsite.web.pages import page_of
from samples.models import Project, Sample
from samples.views.projects import project_of
from tests_app.models import Equipment, Record
from tests_app.ordering.expiry import about_to_expire

from .bulk import MOST_AT_ONCE
from .forms import ListFilters, ProjectTestFilters
from .queue import queue_of
from .worklists import WORKLISTS, Glance, for_lists, work_of

OWN = ("returned", "due", "in-progress")
FOR_SUPERVISORS = ("source-changed", "calibration-changed", "repeats", "overdue")


@allow(STAFF)
def my_work(request: Request) -> HttpResponse:
    user = request.user
    expiring = about_to_expire(user).select_related("project", "borehole")
    context = {
        "title": Text("My work"),
        "today": timezone.localdate(),
        "own": [_glance(user, key, own=True) for key in OWN],
        "unassigned": _glance(user, "unassigned"),
        "expiring": Glance.at(
            expiring, Text("Samples about to expire"), reverse("samples", query={"show": "expiring"})
        ),
        "first_steps": None if Record.objects.exists() else _first_steps(),
    }
    if user.supervises:
        context["queue"] = Glance.at(for_lists(queue_of(user)), Text("Awaiting your review"), reverse("queue"))
        context["attention"] = {key: _glance(user, key) for key in FOR_SUPERVISORS}
    return render(request, "desk/my_work.html", context)


def _glance(user: User, key: str, *, own: bool = False) -> Glance:
    records, query = WORKLISTS[key].seen_by(user), {"show": key}
    if own:
        records, query["person"] = work_of(user, records), str(user.pk)
    return Glance.at(records, WORKLISTS[key].title, reverse("records", query=query))


def _first_steps() -> dict[str, bool]:
    """Which of them are done."""
    return {
        "colleagues": User.objects.staff().count() > 1,
        "equipment": Equipment.objects.exists(),
        "project": Project.objects.exists(),
        "samples": Sample.objects.exists(),
    }


@allow(STAFF)
def records(request: Request) -> HttpResponse:
    filters = ListFilters(request.GET)
    key = (filters.is_valid() and filters.cleaned_data["show"]) or "open"
    context = {
        "title": WORKLISTS[key].title,
        "key": key,
        "today": timezone.localdate(),
        "filters": filters,
        "page": page_of(request, filters.narrowed(WORKLISTS[key].seen_by(request.user)).select_related("current")),
    }
    return render(request, "desk/records.html", context)


@allow(STAFF)
def of_project(request: Request, pk: int) -> HttpResponse:
    """All of a project's tests, however old, to tick and change."""
    project, filters = project_of(request, pk), ProjectTestFilters(request.GET)
    tests = filters.narrowed(Record.objects.visible_to(request.user).filter(project=project).live())
    context = {
        "title": Text("Change or cancel tests"),
        "project": project,
        "today": timezone.localdate(),
        "filters": filters,
        "page": page_of(request, for_lists(tests).select_related("current").order_by("sample", "pk"), MOST_AT_ONCE),
    }
    return render(request, "desk/records.html", context)
