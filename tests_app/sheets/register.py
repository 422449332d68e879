"""What the equipment register adds to a sheet: copies of calibrations, and checks on the items named."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from labsite.numbers import NotANumber, parse_number, plain
from labsite.text import Text
from tests_app.methods.core import units
from tests_app.methods.core.fields import Item
from tests_app.methods.core.readings import Readings, Typed, is_blank, join
from tests_app.methods.core.work import Check
from tests_app.models import Calibration, Equipment, ItemUse, Revision
from tests_app.models.equipment import item_key
from tests_app.models.records import EDITABLE

from . import paths

CLAUSE = "ISO/IEC 17025, 6.4"
CHECK_THE_NUMBER = Text("Check the number.")


@dataclass
class Consultation:
    supplied: dict[str, Any] = field(default_factory=dict)  # by path
    uses: list[ItemUse] = field(default_factory=list)
    checks: dict[str, Check] = field(default_factory=dict)  # by the path of the item's number


@dataclass(frozen=True)
class _Named:
    item: Item
    sheet: type[Readings]
    row: Typed
    row_path: str

    @property
    def number(self) -> str:
        return str(self.row[self.item.name])


def consult(revision: Revision, day: date, *, keep_copies: bool = False) -> Consultation:
    """With `keep_copies`, each item has the calibration that the sheet was stored with, whatever is in force now."""
    named = list(_named_items(revision))
    found = Consultation()
    if not named:
        return found
    known = Equipment.objects.filter(key__in={item_key(each.number) for each in named}).prefetch_related("calibrations")
    register = {(equipment.kind_id, equipment.key): equipment for equipment in known}
    kept = revision.item_uses.select_related("equipment", "calibration") if keep_copies else ()
    stored = {use.path: use for use in kept}
    for each in named:
        use = ItemUse(
            revision=revision,
            path=join(each.row_path, each.item.name),
            kind_id=each.item.kind,
            key=item_key(each.number),
            busy=bool(each.item.busy_until) and is_blank(each.row.get(each.item.busy_until)),
        )
        if use.path in stored:
            use = stored[use.path]
        else:
            use.equipment = register.get((use.kind_id, use.key))
            use.calibration = use.equipment.calibration_on(day) if use.equipment else None
        found.uses.append(use)
        if use.calibration:
            with units.using(units.of(revision.typed)):
                found.supplied |= _copies(each, use.calibration)
        if check := _standing(use, each.number, day):
            found.checks[use.path] = check
    found.checks |= {path: check for path, check in _clashes(revision, found.uses) if not _fails(found, path)}
    return found


def _fails(found: Consultation, path: str) -> bool:
    return path in found.checks and found.checks[path].level == "fail"


def _named_items(revision: Revision) -> Iterator[_Named]:
    for sheet, row, path in paths.rows_of(revision.method.readings, revision.typed):
        for name, declared in sheet.fields.items():
            if isinstance(declared, Item) and row.get(name):
                yield _Named(declared, sheet, row, path)


def _copies(named: _Named, calibration: Calibration) -> dict[str, Any]:
    """What was typed always wins over the register. An item may supply any path under its own row."""
    offered = named.item.supply(calibration.results, named.row)
    return {
        join(named.row_path, path): _with_its_zeros(as_typed(value), calibration)
        for path, value in offered.items()
        if value is not None and is_blank(paths.value_at(named.row, path))
    }


def _with_its_zeros(copy: Any, calibration: Calibration) -> Any:
    """A tin weighed as 16,60 g is printed so, though the calibration's result is the float 16.6."""
    for typed in calibration.readings.values():
        with suppress(NotANumber):
            if isinstance(typed, str) and plain(float(number := parse_number(typed))) == copy:
                return f"{number:f}"
    return copy


def as_typed(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: as_typed(part) for name, part in value.items()}
    if isinstance(value, list):
        return [as_typed(part) for part in value]
    return plain(value) if isinstance(value, float) else value


def _standing(use: ItemUse, number: str, day: date) -> Check | None:
    if use.equipment is None:
        message = Text("“{number}” is not in the equipment register.", number=number)
        return Check("unknown_item", "note", CLAUSE, message, CHECK_THE_NUMBER)
    item = {"kind": use.equipment.kind.name, "number": use.equipment.number}
    if use.calibration is None:
        message = Text("{kind} {number} had no calibration on {day}.", day=f"{day:%d/%m/%Y}", **item)
        advice = Text("Enter the one that was in force then, with its own date, or use another item.")
        return Check("equipment_overdue", "fail", CLAUSE, message, advice)
    if use.calibration.due_on < day:
        due = f"{use.calibration.due_on:%d/%m/%Y}"
        message = Text("{kind} {number} was due for calibration on {due}.", due=due, **item)
        return Check("equipment_overdue", "fail", CLAUSE, message, Text("Calibrate it, or use another item."))
    if use.equipment.retired:
        return Check("item_retired", "note", CLAUSE, Text("{kind} {number} is out of use.", **item), CHECK_THE_NUMBER)
    return None


def _clashes(revision: Revision, uses: list[ItemUse]) -> Iterator[tuple[str, Check]]:
    busy = [use for use in uses if use.busy]
    if not busy:
        return
    elsewhere = ItemUse.objects.filter(
        busy=True, key__in={use.key for use in busy}, revision__record__state__in=EDITABLE
    ).exclude(revision__record=revision.record_id)
    holders = {
        (kind, key): sample
        for kind, key, sample in elsewhere.values_list("kind_id", "key", "revision__record__sample__number")
    }
    for use in busy:
        number = paths.value_at(revision.typed, use.path)
        if sample := holders.get((use.kind_id, use.key)):
            message = Text("“{number}” is already in the oven for sample {sample}.", number=number, sample=sample)
            yield use.path, Check("item_busy", "note", "", message)
        elif sum((other.kind_id, other.key) == (use.kind_id, use.key) for other in busy) > 1:
            message = Text("“{number}” stands twice on this sheet.", number=number)
            yield use.path, Check("item_busy", "note", "", message)
