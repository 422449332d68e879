"""The liquid limit, by cone (14 TCN 128, 2.3) and by Casagrande's cup (2.4), and by the one-point cone."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import TypeVar

from labsite.text import Text

from ..core import quantities, rules
from ..core.parallel import agree, limit_rule, spread
from ..core.quantities import Quantity
from ..core.rounding import HUNDREDTH, TENTH
from ..core.tins import DRY_SOIL, WATER, Tin, WithMoisture, moisture_of, tin_moisture
from ..core.work import Figure, Work
from . import properties
from .chart import cone_chart, cup_chart
from .line import Line, Point, fit
from .readings import Cone, ConePoint, Cup, Drop, Limits, OnePoint

P = TypeVar("P", bound=WithMoisture)

LIQUID_LIMIT = properties.LIQUID_LIMIT.figure()
PENETRATION = Figure("penetration", Text("Penetration"), TENTH, "mm")
MEAN_PENETRATION = Figure("mean_penetration", Text("Mean penetration"), HUNDREDTH, "mm")

LIMIT = limit_rule("%", 50, "2.0")
LEAST_POINTS = rules.Rule("least_points", Text("Fewest points on the line"), Quantity("", 2, 12, whole=True), "4")
DROPS_APART = rules.Rule(
    "penetration_pair", Text("Greatest difference between a point's drops"), Quantity("mm", 0, 10), "0.5"
)
FEWEST_BLOWS, MOST_BLOWS = 10, 45


@dataclass(frozen=True)
class Rule:
    """Where a method reads its limit, and what it says when it cannot."""

    target: int
    unit: Text | str
    logarithmic: bool
    points_clause: str
    line_clause: str


CONE_80 = Rule(20, "mm", False, "14 TCN 128, 2.3.2.3 n", "14 TCN 128, 2.3.3")
CONE_76 = Rule(19, "mm", False, "14 TCN 128, 2.3.2.3 n", "14 TCN 128, 2.3.3")
CUP = Rule(25, Text("blows"), True, "14 TCN 128, 2.4.3 k", "14 TCN 128, 2.4.4")


def by_cone(rule: Rule, sheet: Cone, work: Work) -> float | None:
    points = list(_points(sheet.points, lambda row: _penetration(row, work), work).values())
    if not points:
        return None
    line, limit = _read_off(rule, sheet, points, len(points), work)
    work.chart = cone_chart(points, line, rule.target, limit)
    return limit


def by_cup(sheet: Cup, work: Work) -> float | None:
    rows = _points(sheet.points, lambda row: row.blows, work)
    if not rows:
        return None
    if outside := [row.position for row in rows if not FEWEST_BLOWS <= row.blows <= MOST_BLOWS]:
        message = Text(
            "Point {rows} is outside {low} to {high} blows. It is in the line, but does not count towards the four.",
            rows=outside,
            low=FEWEST_BLOWS,
            high=MOST_BLOWS,
        )
        work.warn("blows_range", CUP.points_clause, message)
    points = list(rows.values())
    line, limit = _read_off(CUP, sheet, points, len(points) - len(outside), work)
    work.chart = cup_chart(points, line, CUP.target, limit)
    return limit


def by_one_point(sheet: OnePoint, work: Work) -> float | None:
    """The mean of the tins: no line is fitted."""
    return mean_of_parallel(work.each(sheet.liquid_tins, lambda tin: tin_moisture(tin, work)), LIQUID_LIMIT, "", work)


def mean_of_parallel(tins: Mapping[Tin, float], limit_of: Figure, clause: str, work: Work) -> float | None:
    if not tins:
        return None
    # With no clause to cite, the message must name the limit that it is about.
    of = None if clause else limit_of.label
    rounding, limit = work.rounding(limit_of), work.rule(LIMIT)
    return agree(work, tins, rounding=rounding, limit=limit, clause=clause, drops_outliers=False, of=of).mean


def show_masses(tin: Tin, work: Work) -> None:
    work.show(tin, WATER, tin.wet - tin.dry)
    work.show(tin, DRY_SOIL, tin.dry - tin.tare)


def _points(rows: Sequence[P], reading: Callable[[P], float], work: Work) -> Mapping[P, Point]:
    # Apart, so that drops are checked at the bench, a day before the tins are dry.
    readings = work.each(rows, reading)
    moistures = work.each(rows, lambda row: moisture_of(row, work))
    return {row: Point(readings[row], moistures[row]) for row in readings if row in moistures}


def _penetration(row: ConePoint, work: Work) -> float:
    def depth(drop: Drop) -> float:
        if drop.final <= drop.initial:
            message = Text("The final reading must be over the initial one, {initial} mm.", initial=drop.initial)
            work.refuse(drop, Drop.final, message)
        work.show(drop, PENETRATION, drop.final - drop.initial)
        return drop.final - drop.initial

    depths = work.every(row.drops, depth)
    if len(depths) == 1:
        message = Text("Point {row} has one drop of the cone, and the standard asks for two.", row=row.position)
        work.warn("single_drop", "14 TCN 128, 2.3.2.3 k", message)
    if spread(depths, TENTH) > work.rule(DROPS_APART):
        message = Text(
            "The drops of point {row} differ by {spread} mm, and the limit is {limit} mm.",
            row=row.position,
            spread=spread(depths, TENTH),
            limit=work.rule(DROPS_APART),
        )
        work.fail("penetration_pair", "14 TCN 128, 2.3.2.3 k", message, Text("Mix the paste again and repeat them."))
    work.show(row, MEAN_PENETRATION, fmean(depths))
    return fmean(depths)


def _read_off(
    rule: Rule, sheet: Limits, points: Sequence[Point], counted: int, work: Work
) -> tuple[Line | None, float | None]:
    line = fit(points, logarithmic=rule.logarithmic)
    if counted < (least := work.rule(LEAST_POINTS)):
        message = Text("Valid points: {count}. The standard asks for {least}.", count=counted, least=least)
        work.fail("too_few", rule.points_clause, message, Text("Test more."))
    elif line is None:
        message = Text("All the points have the same reading, so they give no line.")
        work.fail("too_few", rule.points_clause, message, Text("Test at other moistures."))
    _check_bracketing(rule, points, work)
    if line is None or not _slopes_rightly(rule, line, work):
        return line, None
    limit = line.moisture_at(rule.target)
    return line, work.possible(sheet, sheet.fields["points"], LIQUID_LIMIT.label, quantities.MOISTURE, limit)


def _check_bracketing(rule: Rule, points: Sequence[Point], work: Work) -> None:
    readings = [HUNDREDTH(point.reading).normalize() for point in points]
    if not min(readings) <= rule.target <= max(readings):
        message = Text(
            "The points run from {low} to {high} {unit}, and the limit is read at {target}.",
            low=min(readings),
            high=max(readings),
            unit=rule.unit,
            target=rule.target,
        )
        work.fail("not_bracketed", rule.line_clause, message, Text("Add a point beyond it."))


def _slopes_rightly(rule: Rule, line: Line, work: Work) -> bool:
    """Wetter paste lets the cone in deeper, and closes the groove in fewer blows."""
    softening = round(-line.slope if rule.logarithmic else line.slope, 9)
    if softening < 0:
        message = Text("The wetter paste is the stiffer, so there is no liquid limit.")
        work.fail("wrong_slope", rule.line_clause, message, Text("Check the tins, or test again."))
    elif softening == 0:
        work.note("flat_line", rule.line_clause, Text("The moisture does not change along the line. Check the tins."))
    return softening >= 0
