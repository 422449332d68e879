"""Values that the laboratory does not measure, which the soil's name needs (14 TCN 123, 3.2 and 3.3)."""

from dataclasses import dataclass

from labsite.numbers import AsGiven
from labsite.text import Text

from ..classification.readings import COLLAPSE, SWELLING
from ..core import quantities
from ..core.fields import MISSING, OptionalNumber, Words
from ..core.readings import Problem, Readings, Unavailable
from ..core.work import Figure, Work

AS_RATIO = Text("Give a ratio, not a percentage: 4 % is 0.04.")


class Source(Words):
    def when_blank(self, path: str, problems: list[Problem]) -> str:
        problems.append(Problem(path, MISSING, "missing"))
        raise Unavailable(path)


class Values(Readings):
    organic = OptionalNumber(Text("Organic content"), quantities.PERCENT)
    decomposition = OptionalNumber(Text("Degree of decomposition"), quantities.PERCENT)
    salt = OptionalNumber(Text("Soluble salt content"), quantities.PERCENT)
    swelling = OptionalNumber(Text("Relative swelling"), SWELLING, hint=AS_RATIO, advice=AS_RATIO)
    collapse = OptionalNumber(Text("Relative collapse"), COLLAPSE, hint=AS_RATIO, advice=AS_RATIO)
    source = Source(Text("Source of the values"), hint=Text("Who measured them, by what method, and in which report."))
    remarks = Words(Text("Remarks"))


CELLS = (Values.organic, Values.decomposition, Values.salt, Values.swelling, Values.collapse)
FIGURES = tuple(Figure(cell.name, cell.label, AsGiven(), cell.unit, optional=True) for cell in CELLS)
# Ratios beyond these are rare, and more often a percentage typed by mistake.
USUAL_MOST = {Values.swelling: 0.5, Values.collapse: 0.2}


@dataclass(frozen=True)
class Results:
    organic: float | None
    decomposition: float | None
    salt: float | None
    swelling: float | None
    collapse: float | None
    source: str


def calculate(sheet: Values, work: Work) -> Results:
    values = {cell.name: getattr(sheet, cell.name) for cell in CELLS}
    if all(value is None for value in values.values()):
        work.need(sheet, Values.organic, Text("Give at least one of these values."))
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
