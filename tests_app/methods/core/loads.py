"""What the tests under load share: their stresses, their usual sets of loads, and the state of their specimens."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from labsite.numbers import AsGiven, NotANumber, parse_number, plain
from labsite.text import Text, local_number

from . import units
from .fields import Choice, Number, Numeric, Rows
from .layout import Preset, Presets
from .quantities import Quantity
from .readings import Field, Readings, Typed, is_blank, join
from .rules import Rule
from .series import LongRows
from .sheet import Sheet
from .stresses import WithStresses
from .work import Figure, Work

STRESS = Quantity("kPa", 0, 100_000)
SIZE = Quantity("mm", 1, 2000)
DIVISIONS = Quantity("", -1_000_000, 1_000_000)
LOAD = Figure("load", Text("Pressure"), AsGiven(), "kPa")
LEAST = Rule("least", Text("Fewest different pressures"), Quantity("", 1, 12, whole=True), "3")
USUAL_HEAVIEST = (10, 8000)  # kPa
CONDITIONS = {"undisturbed": Text("Undisturbed"), "remoulded": Text("Remoulded")}


class SpecimenSheet(Readings):
    condition = Choice(Text("Specimen's structure"), CONDITIONS, default="", usual=True)
    preparation = Sheet.preparation
    remarks = Sheet.remarks


class LoadedSheet(WithStresses, SpecimenSheet):
    """A sheet with stresses."""


def load_presets(rows: Rows[Any], cell: Number, *sets: tuple[float, ...]) -> Presets:
    """Each set is in kPa, and is written in the sheet's own unit."""
    options = {
        "loads_" + "_".join(map(plain, loads)).replace(".", "p"): Preset(
            Text("{kpa} kPa ({kg} kG/cm²)", kpa=_Listed(loads), kg=_Listed(map(units.KG_CM2.from_declared, loads))),
            partial(_with_loads, rows, cell, loads),
        )
        for loads in sets
    }
    return Presets(Text("Set of loads"), options)


class _Listed:
    def __init__(self, loads: Iterable[float]) -> None:
        self.words = " / ".join(map(plain, loads))

    def __str__(self) -> str:
        return local_number(self.words)


def _with_loads(rows: Rows[Any], cell: Number, loads: Sequence[float], typed: Typed) -> Typed:
    unit, before = units.of(typed), list(typed.get(rows.name) or ())
    padded = before + [{}] * (len(loads) - len(before))
    changed = [
        {**(row or {}), cell.name: plain(unit.from_declared(load))} for row, load in zip(padded, loads, strict=False)
    ]
    return {**typed, rows.name: changed + [row for row in before[len(loads) :] if rows.is_used(row)]}


def typed_number(typed: Any) -> float | None:
    """For a register's supply, which sees the sheet as typed."""
    with suppress(NotANumber):
        return float(parse_number(str(typed)))
    return None


def starter_in(sheet: type[Readings], starter: Typed, unit: units.StressUnit) -> Typed:
    """A method's starter or example, which is written in kPa, in the unit that a project works in."""
    return {**_converted(sheet, starter, unit), "unit": unit.id} if issubclass(sheet, WithStresses) else starter


def _converted(sheet: type[Readings], typed: Mapping[str, Any], unit: units.StressUnit) -> Typed:
    def value(field: Field[Any], given: Any) -> Any:
        if isinstance(field, Rows | LongRows):
            return [_converted(field.of, row, unit) for row in given]
        if isinstance(field, Numeric) and unit.converts(field.unit):
            return plain(unit.from_declared(float(given), field.unit))
        return given

    return {name: value(sheet.fields[name], given) for name, given in typed.items()}


def require_no_gap(sheet: Readings, rows: Rows[Any], reading: Field[Any], work: Work) -> None:
    """Loads that were planned and never reached are passed over. One between two that were read has been missed."""
    read: list[Readings] = getattr(sheet, rows.name)
    last = max((row.position for row in read), default=0)
    for index, typed in enumerate((sheet.typed.get(rows.name) or ())[:last]):
        if not is_blank(typed) and not rows.is_used(typed):
            with work.attempt():
                skipped = rows.of(typed, join(join(sheet.path, rows.name), index), [])
                work.lack(skipped, reading, Text("This load has no reading. Type it, or remove the row."))


def advise_on_unit(loads: Iterable[float], work: Work) -> None:
    least, most = USUAL_HEAVIEST
    if (heaviest := max(loads, default=0)) and not least <= heaviest <= most:
        message = Text(
            "The greatest pressure is {load} {unit}, which is unusual.",
            load=work.printed(LOAD, heaviest),
            unit=work.unit.symbol(),
        )
        work.note("unusual_value", "", message, Text("Check the sheet's unit of stress."))


def axis_title(name: Text, symbol: str, work: Work) -> Text:
    return Text("{name} {symbol}, {unit}", name=name, symbol=symbol, unit=work.unit.symbol())
