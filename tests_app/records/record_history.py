"""A record's history in the reader's words."""

import re
from collections.abc import Sequence

from labsite import history
from labsite.history import recorder
from labsite.history.recorder import Change
from labsite.models import Event
from labsite.text import Text, local_number
from tests_app import methods
from tests_app.methods.core.fields import Numeric
from tests_app.methods.core.readings import Readings
from tests_app.methods.twins import is_twin
from tests_app.models import Record, Revision
from tests_app.scope import known_methods
from tests_app.services import readings, storing, transfers
from tests_app.services.workflow import FINGERPRINT, SELF_APPROVAL, TRANSITIONS
from tests_app.sheets import paths
from tests_app.sheets.paths import TESTED_ON

EDITS = {
    action.code
    for action in (
        *(readings.READINGS, readings.ROW_REMOVED, readings.BORROWED, readings.TESTER_NAMED),
        *(storing.COPIED, transfers.SWAPPED, transfers.MOVED_AWAY, transfers.MOVED_HERE),
    )
}
LABELS = {
    storing.ADOPTION: Text("Adopted method (version)"),
    transfers.OTHER_SAMPLE: Text("The other sample"),
}
ONE_DECIMAL_MARK = re.compile(r"[+-]?[0-9]*[.,][0-9]+")
REOPENINGS = {TRANSITIONS[name].logged_as.code for name in ("return", "amend")}


def label_of(record: Record, path: str) -> str:
    """Blank if the path names no place on the sheet."""
    sheet = _sheet_with(record, path)
    return paths.describe(sheet, path) if sheet else ""


def _sheet_with(record: Record, path: str) -> type[Readings] | None:
    # A cell of a method that the record has since left is still worth naming.
    candidates = [record.revision.method, *(each for each in methods.methods().values() if each.test.id == record.test)]
    return next((each.readings for each in candidates if path == TESTED_ON or paths.trace(each.readings, path)), None)


@history.describe.register
def describe(record: Record, change: Change) -> Change:
    if change.field == "method":
        return Change(str(Text("Method")), _method(change.old), _method(change.new))
    if change.field == FINGERPRINT:
        return Change(str(Text("Fingerprint of the content")), "", change.new[:16])
    if change.field == SELF_APPROVAL:
        return Change(str(Text("With no second person")), "", "✓")
    if change.field in LABELS:
        return change._replace(field=str(LABELS[change.field]))
    if change.field in (TESTED_ON, "tested_by"):
        return history.describe_field(Revision, change)
    if sheet := _sheet_with(record, change.field):
        return describe_cell(sheet, change)
    return history.describe_field(Record, change)


def describe_cell(sheet: type[Readings], change: Change) -> Change:
    path, *texts = change
    return Change(paths.describe(sheet, path), *(_shown(sheet, path, text) for text in texts))


def _shown(sheet: type[Readings], path: str, text: str) -> str:
    """A number takes the reader's decimal mark, whichever was typed. A slip stays as it was typed."""
    if isinstance(paths.cell_field(sheet, path), Numeric) and ONE_DECIMAL_MARK.fullmatch(text):
        return local_number(text.replace(",", "."))
    return paths.describe_value(sheet, path, text)


def awaits_correction(record: Record) -> bool:
    """Whether it was returned or amended, and its readings are still as they were then."""
    reopened = record.editable and bool(record.return_reason or record.approved_id)
    return reopened and since_reopened(recorder.history_of(record)) == []


def since_reopened(events: Sequence[Event]) -> list[Change] | None:
    """The net change of each cell since the sheet was last returned or amended. None if it never was."""
    starts = [index for index, event in enumerate(events) if event.action in REOPENINGS]
    if not starts:
        return None
    changed: dict[str, Change] = {}
    removed: list[Change] = []
    for event in events[starts[-1] :]:
        changes = [Change(*change) for change in event.changes]
        if event.action == readings.ROW_REMOVED.code:
            gone = [each for each in changes if each.old]
            removed += [each._replace(old=changed.get(each.field, each).old) for each in gone]
            moved = {paths.after_removal(path, changes[0].field): change for path, change in changed.items()}
            changed = {path: change._replace(field=path) for path, change in moved.items() if path}
        elif event.action in EDITS or event.action == readings.METHOD_CHANGED.code:
            changed |= {each.field: each._replace(old=changed.get(each.field, each).old) for each in changes}
    return [change for change in (*removed, *changed.values()) if change.old != change.new]


def _method(method_id: str) -> str:
    method = (known_methods() if is_twin(method_id) else methods.methods()).get(method_id)
    return f"{method.standard} {method.name}".strip() if method else method_id
