"""Entering readings. Every change is calculated, saved and logged together."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from django.core.exceptions import PermissionDenied
from django.utils import timezone

from labsite.access import STAFF, SUPERVISORS
from labsite.history import recorder
from labsite.history.recorder import Action, Change
from labsite.models import User
from labsite.services import Refused, Stale, prose, service
from labsite.text import Text, composed
from tests_app.methods.core import units
from tests_app.methods.core.readings import Problem, Typed, is_blank
from tests_app.models import Borrowing, Comment, Record, Revision
from tests_app.scope import known_methods, rules
from tests_app.sheets import borrowed, offers, paths
from tests_app.sheets.editing import (
    Malformed,
    storable,
    with_cells,
    with_preset,
    with_row_added,
    with_row_removed,
)
from tests_app.sheets.paths import TESTED_ON

from .orders import starting_readings
from .storing import (
    cells_of,
    changes_between,
    copies_changed,
    copies_of,
    finish,
    fresh,
    recalculate,
    record_changed,
    require_editable,
)

READINGS = Action("record.readings", Text("Readings"))
ROW_REMOVED = Action("record.row_removed", Text("Row removed"))
METHOD_CHANGED = Action("record.method_changed", Text("Method changed"))
TESTER_NAMED = Action("record.tester_named", Text("Tester named"))
BORROWED = Action("record.borrowed", Text("Taken from another test"))
KEPT = Action("record.borrowed_kept", Text("Value kept although its source changed"))


class Edit(NamedTuple):
    """One cell: what it held when the user saw it, and what they typed."""

    path: str
    seen: str
    typed: str


class Conflict(Stale):
    """`theirs` holds the stored text of each cell that someone else changed too."""

    def __init__(self, theirs: dict[str, str], *, rows_moved: bool) -> None:
        super().__init__(Text("Someone else changed this sheet while you were typing. Choose which values to keep."))
        self.theirs = theirs
        self.rows_moved = rows_moved


@service(STAFF)
def change_cells(actor: User, record: Record, edits: Sequence[Edit], version: int) -> Record:
    """Merges with others' changes to other cells since `version`. Sending the same edits twice does no harm."""
    record = fresh(record)
    if not record.takes_judgement:
        require_editable(record)
    stored = cells_of(record.revision)
    moved = version < record.reshaped_version
    edits_as_stored = {edit.path: composed(edit.typed) for edit in edits}
    theirs = {edit.path: stored.get(edit.path, "") for edit in edits}
    clashing = [
        edit.path for edit in edits if moved or theirs[edit.path] not in (edit.seen, edits_as_stored[edit.path])
    ]
    if clashing:
        raise Conflict({path: theirs[path] for path in clashing}, rows_moved=moved)
    typed, tested_on = edited(record.revision, edits)
    return store(actor, record, typed, tested_on)


@service(STAFF)
def replace_readings(
    actor: User, record: Record, readings: Typed, version: int, tested_on: date | None = None
) -> Record:
    """The whole sheet at once, for imports and programs."""
    record = fresh(record, version)
    typed = storable(record.revision.method, readings)
    if problems := rules.differences(record.revision, readings):
        raise Malformed(problems)
    return store(actor, record, typed, tested_on or record.revision.tested_on, moves_rows=True)


@service(STAFF)
def set_particulars(
    actor: User, record: Record, *, tested_on: date | None = None, tester: User | None = None, reason: str = ""
) -> Record:
    """The day of the test, and who did it if not the typist. What is left out stays as it is."""
    record, reason = fresh(record), prose(reason)
    require_editable(record)
    revision = record.revision
    if tester and (tester != revision.tested_by or not revision.tester_named):
        if tester.role not in STAFF.roles:  # one who has left may still have done last week's test
            raise Refused(Text("Only a member of staff can be named as the tester."))
        if tester != revision.tested_by and revision.authors.exists():
            revision.authors.add(actor)  # or a tester could name another, and then approve
        change = Change("tested_by", str(revision.tested_by or ""), str(tester))
        revision.tested_by, revision.tester_named = tester, True
        revision.save()
        recorder.log(actor, TESTER_NAMED, record, [change], reason)
        finish(actor, record)
    return store(actor, record, revision.typed, tested_on or revision.tested_on, note=reason)


@service(STAFF)
def add_row(actor: User, record: Record, path: str, version: int) -> Record:
    record = fresh(record, version)
    revision = record.revision
    return store(actor, record, with_row_added(revision.method, revision.typed, path), revision.tested_on)


@service(STAFF)
def remove_row(actor: User, record: Record, path: str, version: int) -> Record:
    record = fresh(record, version)
    revision = record.revision
    typed = with_row_removed(revision.method, revision.typed, path)
    on_cells: list[Borrowing | Comment] = [*revision.borrowings.all(), *record.comments.all()]
    for pinned in on_cells:
        pinned.path = paths.after_removal(pinned.path, path) or ""
        pinned.save(update_fields=["path"])
    # The rows below only move up, which the history must not show as corrections.
    removed = [Change(path, "", ""), *changes_between(paths.flatten(paths.value_at(revision.typed, path), path), {})]
    return store(actor, record, typed, revision.tested_on, moves_rows=True, logged=(ROW_REMOVED, removed, ""))


@service(STAFF)
def apply_preset(actor: User, record: Record, key: str, version: int) -> Record:
    record = fresh(record, version)
    revision = record.revision
    return store(actor, record, with_preset(revision.method, revision.typed, key), revision.tested_on, moves_rows=True)


@service(STAFF)
def change_method(actor: User, record: Record, method_id: str, version: int, reason: str = "") -> Record:
    """Readings that the new method also has are kept. The rest stay in the history."""
    record = fresh(record, version)
    revision, method = record.revision, known_methods().get(method_id)
    if method is None or method.test.id != record.test:
        raise Refused(Text("That method does not do this test."))
    require_editable(record)
    untouched = revision.typed == starting_readings(revision.method, record.project)
    kept = {} if untouched else paths.carried_over(revision.typed, method.readings)
    if kept and "unit" in method.readings.fields:
        kept["unit"] = units.of(revision.typed).id  # a sheet that names none is in kPa, whatever its project's unit
    recorder.log(actor, METHOD_CHANGED, record, [Change("method", revision.method_id, method_id)], prose(reason))
    if method_id != revision.method_id and revision.authors.exists():
        revision.authors.add(actor)  # the same readings now give other results
    if method_id != revision.method_id:
        revision.method_id, revision.designation = method_id, method.standard
        revision.adoption = None
    typed = storable(method, starting_readings(method, record.project) | kept)
    if untouched:
        revision.typed = typed
    record.reshaped_version = record.version + 1
    return store(actor, record, typed, revision.tested_on, always=True)


@service(STAFF)
def borrow(actor: User, record: Record, path: str, version: int) -> Record:
    """Fill a cell from another test of the sample, and remember which."""
    record = fresh(record, version)
    revision = record.revision
    declared = paths.cell_field(revision.method.readings, path)
    offer = declared and offers.best_offer(offers.siblings(record), declared.offered, record)
    if not declared or not offer:
        raise Refused(Text("No other test of this sample gives that value now."))
    require_editable(record)
    revision.borrowings.filter(path=path).delete()
    borrowed.copy_of(offer, revision, path, declared).save()
    change = Change(path, cells_of(revision).get(path, ""), offer.value)
    typed, tested_on = edited(revision, [Edit(*change)])
    logged = (BORROWED, [change], offer.source.revision.method.standard)
    return store(actor, record, typed, tested_on, logged=logged, always=True)


@service(SUPERVISORS)
def keep_borrowed(actor: User, record: Record, path: str, reason: str) -> None:
    """Accept a copy although its source has changed. Reports print why. The flag returns at the next change."""
    record = fresh(record)
    compared = borrowed.as_signed(record, record.revision, offers.siblings(record))
    stale = next((each for each in compared if each.copy.path == path and each.copy.source_changed), None)
    if stale is None:
        raise Refused(Text("That value is not out of date."))
    if not (reason := prose(reason)):
        raise Refused(Text("Give a reason."))
    stale.copy.source_value, stale.copy.source_changed, stale.copy.kept_reason = stale.now, False, reason
    stale.copy.save()
    recorder.log(actor, KEPT, record, [Change(path, "", stale.copy.value)], reason)
    copies_changed.send(Record, record=record)
    record_changed.send(Record, record=record)


@service(STAFF)
def take_latest_rules(actor: User, record: Record, version: int) -> Record:
    """An open sheet keeps the rules that it was begun under, until someone asks for those adopted since."""
    record = fresh(record, version)
    require_editable(record)
    if not (newer := rules.newer_adoption(record.revision)):
        raise Refused(Text("This sheet already follows the latest rules."))
    copied_before = copies_of(record.revision)
    record.revision.copy_terms(newer)
    recalculate(actor, record, copied_before)
    return finish(actor, record)


def edited(revision: Revision, edits: Sequence[Edit]) -> tuple[Typed, date | None]:
    """The readings and test date that the edits would give."""
    values = {edit.path: edit.typed for edit in edits}
    tested_on = revision.tested_on
    if (day := values.pop(TESTED_ON, None)) is not None:
        try:
            tested_on = date.fromisoformat(day) if day else None
        except ValueError:
            raise Malformed([Problem(TESTED_ON, Text("This is not a date."))]) from None
    return with_cells(revision.method, revision.typed, values), tested_on


def store(
    actor: User,
    record: Record,
    typed: Typed,
    tested_on: date | None,
    *,
    moves_rows: bool = False,
    logged: tuple[Action, list[Change], str] | None = None,
    note: str = "",
    always: bool = False,
) -> Record:
    """The last step of every service that changes readings: permission, authorship, history and calculation."""
    revision = record.revision
    if (typed, tested_on) == (revision.typed, revision.tested_on) and not always:
        return record
    before, copied_before = cells_of(revision), copies_of(revision)
    revision.typed, revision.tested_on = typed, tested_on
    changes = changes_between(before, cells_of(revision))
    judgements = [change for change in changes if _is_judgement(revision, change.field)]
    if judgements and not actor.supervises:
        raise PermissionDenied(Text("Only a supervisor may set a result by judgement."))
    if not (record.takes_judgement and judgements and changes == judgements):
        require_editable(record)
    _credit(actor, revision, {change.field for change in changes} - {change.field for change in judgements})
    action, described, note = logged or (READINGS, changes, note)
    if described:
        recorder.log(actor, action, record, described, note)
    if changes and not tested_on and not is_blank(typed):
        revision.tested_on = timezone.localdate()
        recorder.log(actor, READINGS, record, [Change(TESTED_ON, "", revision.tested_on.isoformat())])
    recalculate(actor, record, copied_before)
    if moves_rows:
        record.reshaped_version = record.version + 1
    return finish(actor, record)


def _credit(actor: User, revision: Revision, changed: set[str]) -> None:
    """A date alone makes no one the typist, and before there are readings it makes no one an author either."""
    if changed - {TESTED_ON}:
        revision.authors.add(actor)
        revision.entered_by = actor
        if not revision.tester_named:
            revision.tested_by = actor
    elif changed and revision.authors.exists():
        revision.authors.add(actor)


def _is_judgement(revision: Revision, path: str) -> bool:
    return any(declared.judgement for declared, _ in paths.trace(revision.method.readings, path))
