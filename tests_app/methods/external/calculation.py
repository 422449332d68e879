"""Values that the laboratory did not measure: for the soil's name (14 TCN 123, 3.2 and 3.3), or any other column."""

from dataclasses import field, make_dataclass, replace
from itertools import pairwise
from typing import Any

from labsite.numbers import AsGiven, Thousandths
from labsite.text import Text

from ..bulk_density.properties import BULK_DENSITY
from ..classification.readings import COLLAPSE, SWELLING
from ..compaction.properties import MAX_DRY_DENSITY, OPTIMUM_MOISTURE
from ..compression.properties import PROPERTIES as OF_COMPRESSION
from ..consolidation.properties import PROPERTIES as OF_CONSOLIDATION
from ..core import quantities
from ..core.curve import CurvePoint
from ..core.fields import MISSING, Number, OptionalNumber, Rows, Words
from ..core.properties import AtLoad, Property
from ..core.readings import Problem, Readings, Unavailable
from ..core.stresses import WithStresses
from ..core.work import Figure, Work
from ..grading.properties import OF_SHAPE
from ..limits.properties import LIQUID_LIMIT, PLASTIC_LIMIT
from ..moisture.properties import MOISTURE
from ..particle_density.properties import PARTICLE_DENSITY
from ..permeability.properties import PROPERTIES as OF_PERMEABILITY
from ..shear.properties import PROPERTIES as OF_SHEAR
from ..triaxial.properties import PROPERTIES as OF_TRIAXIAL
from ..unconfined.properties import PROPERTIES as OF_UNCONFINED
from .cells import cell_for
from .properties import FOR_TABLES

AS_RATIO = Text("Give a ratio, not a percentage: 4 % is 0.04.")
# What is worked out from these, such as the void ratio or the plasticity index, is still worked out here.
TAKEN = (
    *FOR_TABLES,
    *OF_SHAPE,
    *(MOISTURE, BULK_DENSITY, PARTICLE_DENSITY, LIQUID_LIMIT, PLASTIC_LIMIT, MAX_DRY_DENSITY, OPTIMUM_MOISTURE),
    *(*OF_SHEAR, *OF_COMPRESSION, *OF_CONSOLIDATION, *OF_UNCONFINED, *OF_TRIAXIAL, *OF_PERMEABILITY),
)
LESSER_AND_GREATER = (
    ("min_void_ratio", "max_void_ratio"),
    ("loose_density", "dense_density"),
    ("plastic_limit", "liquid_limit"),
)


class Source(Words):
    def when_blank(self, path: str, problems: list[Problem]) -> str:
        problems.append(Problem(path, MISSING, "missing"))
        raise Unavailable(path)


class Passing(Readings):
    size = Number(Text("Grain diameter"), quantities.GRAIN_SIZE, symbol="d")
    passing = Number(Text("Percent finer"), quantities.PERCENT)


class Supplied(WithStresses):
    organic = OptionalNumber(Text("Organic content"), quantities.PERCENT)
    decomposition = OptionalNumber(Text("Degree of decomposition"), quantities.PERCENT)
    salt = OptionalNumber(Text("Soluble salt content"), quantities.PERCENT)
    swelling = OptionalNumber(Text("Relative swelling"), SWELLING, hint=AS_RATIO, advice=AS_RATIO)
    collapse = OptionalNumber(Text("Relative collapse"), COLLAPSE, hint=AS_RATIO, advice=AS_RATIO)
    curve = Rows(Text("Grading curve"), Passing, start=6, most=40)
    source = Source(Text("Source of the values"), hint=Text("Who measured them, by what method, and in which report."))
    remarks = Words(Text("Remarks"))


def _figure(described: Property) -> Figure:
    """One that tables convert has the digits that they print. Any other keeps its own."""
    figure = described.figure(optional=True)
    return figure if described.converts else replace(figure, rounding=AsGiven())


CELLS = (Supplied.organic, Supplied.decomposition, Supplied.salt, Supplied.swelling, Supplied.collapse)
NAMES = (*(cell.name for cell in CELLS), *(each.name for each in TAKEN), Supplied.curve.name)
FIGURES = (
    *(Figure(cell.name, cell.label, AsGiven(), cell.unit, optional=True) for cell in CELLS),
    *(_figure(each) for each in TAKEN if not each.by_load),
)
# Ratios beyond these are rare, and more often a percentage typed by mistake.
USUAL_MOST = {Supplied.swelling: 0.5, Supplied.collapse: 0.2}

Values: Any = type("Values", (Supplied,), {each.name: cell_for(each) for each in TAKEN} | {"__module__": __name__})
Results = make_dataclass(
    "Results",
    [*NAMES[: len(CELLS)], "source", *((name, Any, field(default=None)) for name in NAMES[len(CELLS) :])],
    namespace={"__module__": __name__},
    frozen=True,
)


def calculate(sheet: Supplied, work: Work) -> Any:
    values = {cell.name: getattr(sheet, cell.name) for cell in CELLS}
    values |= {each.name: _value(sheet, each) for each in TAKEN}
    values["curve"] = _curve(sheet, work)
    if all(value is None for value in values.values()):
        work.need(sheet, Supplied.organic, Text("Give at least one of these values."))
    for lesser, greater in LESSER_AND_GREATER:
        with work.attempt():
            if values[lesser] and values[greater] and values[lesser] > values[greater]:
                message = Text("This is over the {what}. Were the two swapped?", what=sheet.fields[greater].symbol)
                work.refuse(sheet, sheet.fields[lesser], message)
    for cell, most in USUAL_MOST.items():
        if (values[cell.name] or 0) > most:
            message = Text(
                "{what} is unusually high, at {value}. {advice}",
                what=cell.label,
                value=values[cell.name],
                advice=AS_RATIO,
            )
            work.note("unusual_ratio", "14 TCN 123, A", message)
    return Results(**values, source=sheet.source)


def _curve(sheet: Supplied, work: Work) -> list[CurvePoint] | None:
    rows = sorted(sheet.curve, key=lambda row: -row.size)
    for coarser, finer in pairwise(rows):
        if finer.size == coarser.size:
            work.refuse(finer, Passing.size, Text("This size is in the table already."))
        if finer.passing > coarser.passing:
            work.refuse(finer, Passing.passing, Text("This is more than passes the next coarser size."))
    return [CurvePoint(row.size, row.passing) for row in rows] or None


def _value(sheet: Supplied, described: Property) -> Any:
    given = getattr(sheet, described.name)
    if described.by_load:
        return [AtLoad(row.load, row.value) for row in given] or None
    return given / 1000 if given and isinstance(described.rounding, Thousandths) else given
