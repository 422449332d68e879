"""Readings that were changed after entry. Sheets save as one types, so most of their history is only typing."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import NamedTuple

from labsite.history.recorder import Change
from labsite.models import Event
from labsite.numbers import NotANumber, parse_number
from tests_app.methods.core.fields import Item, Numeric, Rows
from tests_app.methods.core.readings import Readings
from tests_app.models.equipment import item_key
from tests_app.services import readings
from tests_app.services.workflow import TRANSITIONS
from tests_app.sheets import paths

TIME_TO_MEND = timedelta(minutes=2)
SUBMITTED, RETURNED, AMENDED = (TRANSITIONS[name].logged_as.code for name in ("submit", "return", "amend"))
ENTRIES = (readings.READINGS.code, readings.BORROWED.code)
ACTIONS = (*ENTRIES, readings.ROW_REMOVED.code, SUBMITTED, RETURNED, AMENDED)


class _Value(NamedTuple):
    text: str
    since: datetime
    submitted: bool = False

    def survives_in(self, final: str) -> bool:
        """Only what was never submitted can have been half typed."""
        grew = not self.submitted and _spelling(final).startswith(_spelling(self.text))
        return grew or same_reading(self.text, final)


@dataclass
class _Cell:
    now: _Value
    stood: list[_Value] = field(default_factory=list)

    def enter(self, text: str, at: datetime) -> None:
        if self.now.text and (self.now.submitted or at - self.now.since > TIME_TO_MEND):
            self.stood.append(self.now)
        self.now = _Value(text, at)


def same_reading(one: str, other: str) -> bool:
    """
    >>> same_reading("2,5", "2.50"), same_reading("h 12", "H12"), same_reading("2,5", "25")
    (True, True, False)
    """
    try:
        return parse_number(one) == parse_number(other)
    except NotANumber:
        return _spelling(one) == _spelling(other)


def of_this_revision(events: list[Event]) -> list[Event]:
    starts = [index for index, event in enumerate(events) if event.action == AMENDED]
    return events[starts[-1] :] if starts else events


def changed_after_entry(sheet: type[Readings], events: Iterable[Event]) -> Iterator[Change]:
    """From a value that once stood in a cell to the one there now. Give the events of one revision."""
    for path, cell in _cells(events):
        lost = next((value for value in cell.stood if not value.survives_in(cell.now.text)), None)
        if lost and _is_reading(sheet, path):
            yield Change(path, lost.text, cell.now.text)


def _cells(events: Iterable[Event]) -> list[tuple[str, _Cell]]:
    cells: dict[str, _Cell] = {}
    removed: list[tuple[str, _Cell]] = []
    amendment = False
    for event in events:
        amendment |= event.action == AMENDED
        if event.action == SUBMITTED:
            for cell in cells.values():
                cell.now = cell.now._replace(submitted=True)
        elif event.action in (*ENTRIES, readings.ROW_REMOVED.code):
            for path, old, new in event.changes:
                # What a cell held before its first entry is the blank form's, or else the approved revision's.
                cells.setdefault(path, _Cell(_Value(old, event.at, amendment))).enter(new, event.at)
        if event.action == readings.ROW_REMOVED.code:
            places = {path: paths.after_removal(path, event.changes[0][0]) for path in cells}
            removed += [(path, cells[path]) for path, place in places.items() if place is None]
            cells = {place: cells[path] for path, place in places.items() if place}
    return [*cells.items(), *removed]


def _is_reading(sheet: type[Readings], path: str) -> bool:
    """Not a remark, and not a planned time or sieve size, which is there to be overwritten."""
    declared = paths.cell_field(sheet, path)
    if not isinstance(declared, Numeric | Item):
        return False
    tables = (table for table, _ in paths.trace(sheet, path)[-2:-1] if isinstance(table, Rows))
    return not any(declared.name in table.prefilled for table in tables)


def _spelling(text: str) -> str:
    return item_key(text).replace(",", ".")
