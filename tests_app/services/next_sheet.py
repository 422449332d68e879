"""Typing a pile of paper sheets: the one after a submitted sheet begins with its date, tester and equipment."""

from collections.abc import Iterator
from functools import cache

from django.db.models import Q
from django.utils import timezone

from labsite.access import STAFF
from labsite.history import recorder
from labsite.history.recorder import Action, Change
from labsite.models import User
from labsite.services import service
from labsite.text import Text
from tests_app import methods
from tests_app.methods.core.fields import Group, Item, Rows
from tests_app.methods.core.method import Method
from tests_app.methods.core.readings import Readings, join
from tests_app.models import Record, State
from tests_app.sheets.editing import with_cells

from .storing import cells_of, changes_between, copies_of, finish, fresh, recalculate

CARRIED_OVER = Action("record.carried_over", Text("Carried over from the sheet before"))


def next_open(user: User, record: Record) -> Record | None:
    """The project's next draft of this test, unless it is someone else's; then the user's own in other projects."""
    drafts = Record.objects.visible_to(user).filter(test=record.test, state=State.DRAFT).exclude(pk=record.pk)
    same_hands = Q(assignee=user) | Q(assignee=None) | Q(assignee=record.assignee_id)
    nearby = drafts.filter(same_hands, project=record.project_id)
    return nearby.filter(pk__gt=record.pk).first() or nearby.first() or drafts.filter(assignee=user).first()


@service(STAFF)
def carry_over(actor: User, done: Record, following: Record) -> Record:
    """Only to a sheet that no one has begun. It makes no one an author: there are no readings yet."""
    done, following = fresh(done), fresh(following)
    source, revision = done.revision, following.revision
    if not following.editable or revision.authors.exists():
        return following
    before, copied_before, typed = cells_of(revision), copies_of(revision), cells_of(source)
    equipment = {path: typed[path] for path in _apparatus(revision.method) if path in typed and path not in before}
    revision.typed = with_cells(revision.method, revision.typed, equipment)
    # Today needs no carrying: the first reading dates a sheet, on whichever day that is.
    if source.tested_on and following.sample.received_on <= source.tested_on < timezone.localdate():
        revision.tested_on = revision.tested_on or source.tested_on
    changes = changes_between(before, cells_of(revision))
    if source.tester_named and not source.amendment_reason and not revision.tester_named:
        revision.tested_by, revision.tester_named = source.tested_by, True
        changes.append(Change("tested_by", "", str(source.tested_by)))
    if not changes:
        return following
    recorder.log(actor, CARRIED_OVER, following, changes)
    recalculate(actor, following, copied_before)
    return finish(actor, following)


def _apparatus(method: Method) -> list[str]:
    """The paths of the items that serve one sample after another. What holds the soil is each sample's own."""
    shared = {getattr(each, "name", "") for each in method.batch.shared} if method.batch else set()
    timed = method.timer.vessel if method.timer else ""
    return [
        path
        for path, item, in_rows in _items(method.readings)
        if path in shared or not (in_rows or path == timed or item.kind in _kinds_that_hold_soil())
    ]


@cache
def _kinds_that_hold_soil() -> frozenset[str]:
    """Those of which some sheet names one for each specimen."""
    items = (found for method in methods.methods().values() for found in _items(method.readings))
    return frozenset(item.kind for _, item, in_rows in items if in_rows)


def _items(sheet: type[Readings], path: str = "", *, in_rows: bool = False) -> Iterator[tuple[str, Item, bool]]:
    for name, field in sheet.fields.items():
        if isinstance(field, Item):
            yield join(path, name), field, in_rows
        elif isinstance(field, Group | Rows):
            yield from _items(field.of, join(path, name), in_rows=in_rows or isinstance(field, Rows))
