"""The liquid limit, by cone (14 TCN 128, 2.3) and by Casagrande's cup (2.4)."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from statistics import fmean
from typing import TypeVar

from labsite.text import Text

from ..core import quantities
from ..core.parallel import spread
from ..core.rounding import HUNDREDTH, TENTH
from ..core.tins import Tin, WithMoisture, moisture_of
from ..core.work import Figure, Work
from .chart import cone_chart, cup_chart
from .line import Line, Point, fit
from .readings import Cone, ConePoint, Cup, Drop, Limits

P = TypeVar("P", bound=WithMoisture)

LIQUID_LIMIT = Figure("liquid_limit", Text("Liquid limit"), TENTH, "%", "WL")
PENETRATION = Figure("penetration", Text("Penetration"), TENTH, "mm")
MEAN_PENETRATION = Figure("mean_penetration", Text("Mean penetration"), HUNDREDTH, "mm")
WATER = Figure("water", Text("Mass of water"), HUNDREDTH, "g")
DRY_SOIL = Figure("dry_soil", Text("Dry soil"), HUNDREDTH, "g")

LEAST_POINTS = 4
DROPS_APART = Decimal("0.5")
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


def show_masses(tin: Tin, work: Work) -> None:
    work.show(tin, WATER, tin.wet - tin.dry)
    work.show(tin, DRY_SOIL, tin.dry - tin.tare)


def _points(rows: Sequence[P], reading: Callable[[P], float], work: Work) -> Mapping[P, Point]:
    # Apart, so that drops are checked at the bench, a day before the tins are dry.
    readings = work.each(rows, reading)
    moistures = work.each(rows, lambda row: moisture_of(row, work))
    for row in moistures:
        for tin in row.tins:
            show_masses(tin, work)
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
    if spread(depths, TENTH) > DROPS_APART:
        message = Text(
            "The drops of point {row} differ by {spread} mm, and the limit is {limit} mm. "
            "Mix the paste again and repeat them.",
            row=row.position,
            spread=spread(depths, TENTH),
            limit=DROPS_APART,
        )
        work.fail("penetration_pair", "14 TCN 128, 2.3.2.3 k", message)
    work.show(row, MEAN_PENETRATION, fmean(depths))
    return fmean(depths)


def _read_off(
    rule: Rule, sheet: Limits, points: Sequence[Point], counted: int, work: Work
) -> tuple[Line | None, float | None]:
    line = fit(points, logarithmic=rule.logarithmic)
    if counted < LEAST_POINTS:
        message = Text(
            "Valid points: {count}. The standard asks for {least}. Test more.", count=counted, least=LEAST_POINTS
        )
        work.fail("too_few", rule.points_clause, message)
    elif line is None:
        message = Text("All the points have the same reading, so they give no line. Test at other moistures.")
        work.fail("too_few", rule.points_clause, message)
    _check_bracketing(rule, points, work)
    if line is None or not _slopes_rightly(rule, line, work):
        return line, None
    limit = line.moisture_at(rule.target)
    return line, work.possible(sheet, sheet.fields["points"], LIQUID_LIMIT.label, quantities.MOISTURE, limit)


def _check_bracketing(rule: Rule, points: Sequence[Point], work: Work) -> None:
    readings = [HUNDREDTH(point.reading).normalize() for point in points]
    if not min(readings) <= rule.target <= max(readings):
        message = Text(
            "The points run from {low} to {high} {unit}, and the limit is read at {target}. Add a point beyond it.",
            low=min(readings),
            high=max(readings),
            unit=rule.unit,
            target=rule.target,
        )
        work.fail("not_bracketed", rule.line_clause, message)


def _slopes_rightly(rule: Rule, line: Line, work: Work) -> bool:
    """Wetter paste lets the cone in deeper, and closes the groove in fewer blows."""
    softening = round(-line.slope if rule.logarithmic else line.slope, 9)
    if softening < 0:
        message = Text("The wetter paste is the stiffer, so there is no liquid limit. Check the tins, or test again.")
        work.fail("wrong_slope", rule.line_clause, message)
    elif softening == 0:
        work.note("flat_line", rule.line_clause, Text("The moisture does not change along the line. Check the tins."))
    return softening >= 0
