"""How the laboratory is keeping up."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from statistics import median

from django.db.models import Count, Exists, OuterRef, Q
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone

from labsite.access import SUPERVISORS, Request, allow
from labsite.models import Event, User
from labsite.numbers import Places
from labsite.text import Text
from tests_app import methods
from tests_app.models import Equipment, Record, Revision, State
from tests_app.models.records import IN_REVIEW

from .corrections import RETURNED
from .worklists import OPEN, WORKLISTS, Glance

WEEKS = 8
MOST_ITEMS = 15


@dataclass
class Backlog:
    by_test: defaultdict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    by_person: defaultdict[int | None, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    total: Counter[str] = field(default_factory=Counter)


@dataclass
class Week:
    """The tests that were first approved in it."""

    monday: date
    days: list[int] = field(default_factory=list)
    returned: int = 0

    @property
    def median_days(self) -> str:
        return f"{Places(1)(median(self.days)):f}" if self.days else ""


def backlog(user: User) -> Backlog:
    groups = Record.objects.visible_to(user).filter(state__in=OPEN).order_by().values_list("test", "assignee")
    counts = {
        "open": Count("pk"),
        "draft": Count("pk", filter=Q(state=State.DRAFT)),
        "returned": Count("pk", filter=Q(state=State.RETURNED)),
        "in_review": Count("pk", filter=Q(state__in=IN_REVIEW)),
        "overdue": Count("pk", filter=Q(due_on__lt=timezone.localdate())),
    }
    found = Backlog()
    for test, assignee, *numbers in groups.annotate(**counts):
        for tally in (found.by_test[test], found.by_person[assignee], found.total):
            tally.update(dict(zip(counts, numbers, strict=True)))
    return found


def recent_weeks() -> list[Week]:
    """Newest first. An amendment is not counted again."""
    this_monday = _monday(timezone.localdate())
    weeks = {day: Week(day) for day in (this_monday - timedelta(weeks=back) for back in range(WEEKS))}
    start = timezone.make_aware(datetime.combine(min(weeks), time.min))
    returns = Event.objects.filter(
        subject_type=Record._meta.label_lower,
        subject_id=OuterRef("record"),
        action=RETURNED,
        at__lte=OuterRef("approved_at"),
    )
    approvals = Revision.objects.filter(approved_at__range=(start, timezone.now()), number=1).order_by()
    zone = timezone.get_current_timezone()  # slow to look up for each of thousands
    for at, received_on, returned in approvals.values_list(
        "approved_at", "record__sample__received_on", Exists(returns)
    ):
        day = timezone.localdate(at, zone)
        week = weeks[_monday(day)]
        week.days.append((day - received_on).days)
        week.returned += returned
    return list(weeks.values())


def _monday(day: date) -> date:
    return day - timedelta(days=day.weekday())


@allow(SUPERVISORS)
def overview(request: Request) -> HttpResponse:
    waiting, returned = backlog(request.user), WORKLISTS["returned"]
    people = User.objects.filter(pk__in=[pk for pk in waiting.by_person if pk])
    by_person = [(str(person), _records(person=person.pk), waiting.by_person[person.pk]) for person in people]
    if None in waiting.by_person:
        by_person.append((str(Text("Unassigned")), _records(show="unassigned"), waiting.by_person[None]))
    tests = [test for test in methods.tests().values() if test.id in waiting.by_test]
    due = Equipment.objects.visible_to(request.user).needing_calibration()
    context = {
        "title": Text("Overview"),
        "today": timezone.localdate(),
        "total": waiting.total,
        "by_test": [(test.name, _records(test=test.id), waiting.by_test[test.id]) for test in tests],
        "by_person": by_person,
        "weeks": recent_weeks(),
        "returned": Glance.at(returned.seen_by(request.user), returned.title, _records(show="returned")),
        "calibrations": Glance.at(due, Text("Calibrations due"), reverse("equipment-list"), MOST_ITEMS),
    }
    return render(request, "desk/overview.html", context)


def _records(**query: str | int) -> str:
    return reverse("records", query=query)
