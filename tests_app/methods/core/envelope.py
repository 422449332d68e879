"""The strength envelope: a straight line through the specimens' failures, which a supervisor may move."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import atan, degrees, radians, tan
from statistics import fmean
from typing import Any, Literal, NamedTuple

import numpy as np

from labsite.charts.description import Handle, Point, Series
from labsite.text import Text

from .fields import OptionalNumber, Words
from .loads import STRESS
from .quantities import Quantity
from .readings import Field, Readings
from .rounding import ANGLE, TENTH, THOUSANDTH
from .rules import Rule
from .work import Figure, Work

COHESION = Figure("cohesion", Text("Cohesion"), TENTH, "kPa", "c")
FRICTION_ANGLE = Figure("friction_angle", Text("Angle of internal friction"), ANGLE, "°", "φ")
TAN_PHI = Figure("tan_phi", Text("Coefficient of friction"), THOUSANDTH, "", "tan φ")
STEEPEST = Quantity("°", 0, 80)
SCATTER = Rule("scatter", Text("Furthest a point may lie off the line, of the mean"), Quantity("%", 0, 100), "10")
ENVELOPE_FORMULA = Text(
    "The envelope is the line of least squares through the specimens that are not omitted. If its slope is under 0, "
    "the level line through their mean is taken. If its intercept is under 0, the line through the origin is taken."
)


class Line(NamedTuple):
    intercept: float
    slope: float
    held: Literal["", "negative_friction", "negative_cohesion"] = ""

    def at(self, x: float) -> float:
        return self.intercept + self.slope * x


@dataclass(frozen=True)
class Strength:
    cohesion: float
    tan_phi: float

    @property
    def friction_angle(self) -> float:
        return degrees(atan(self.tan_phi))


def least_squares(points: Sequence[Point]) -> Line | None:
    """Of y on x. There is none without two different x."""
    if len({round(x, 9) for x, _ in points}) < 2:
        return None
    xs, ys = np.array(points, dtype=float).T
    across = xs - xs.mean()
    slope = float(across @ (ys - ys.mean()) / (across @ across))
    return Line(float(ys.mean() - slope * xs.mean()), slope)


def level(points: Sequence[Point]) -> Line:
    return Line(fmean(y for _, y in points), 0.0, "negative_friction")


def envelope(points: Sequence[Point]) -> Line | None:
    """Neither its slope nor its intercept is under 0.

    >>> envelope([(100, 45), (200, 70), (300, 95)])
    Line(intercept=20.0, slope=0.25, held='')
    >>> envelope([(100, 40), (200, 105)])
    Line(intercept=0.0, slope=0.5, held='negative_cohesion')
    """
    line = least_squares(points)
    if line is None:
        return None
    if round(line.slope, 9) < 0:
        return level(points)
    if round(line.intercept, 9) < 0:
        return Line(0.0, sum(x * y for x, y in points) / sum(x * x for x, _ in points), "negative_cohesion")
    return Line(max(0.0, line.intercept), max(0.0, line.slope))


def warn_if_held(line: Line, work: Work, prime: str = "") -> None:
    """`prime` marks the symbols of an envelope in effective stress."""
    if line.held == "negative_friction":
        message = Text("The strength falls as the pressure rises, so φ{prime} is taken as 0.", prime=prime)
        work.warn("negative_friction", "", message, Text("Check that the specimens are of the same soil."))
    elif line.held:
        message = Text(
            "The best line gives a cohesion under 0, so c{prime} is taken as 0 and the line passes through the origin.",
            prime=prime,
        )
        work.warn("negative_cohesion", "", message)


def warn_of_scatter(line: Line, points: Mapping[Any, Point], work: Work, prime: str = "") -> None:
    """`points` are by specimen."""
    percent = work.rule(SCATTER)
    limit = float(percent) / 100 * fmean(y for _, y in points.values())
    if rows := [row.position for row, (x, y) in points.items() if round(abs(y - line.at(x)) - limit, 9) > 0]:
        message = Text(
            "Specimen {rows} lies off the line of c{prime} and φ{prime} by more than {percent} % of the mean strength.",
            rows=rows,
            prime=prime,
            percent=percent,
        )
        work.warn("scatter", "", message, Text("Check the readings, or test another specimen."))


def warn_of_omitted(rows: Sequence[Readings], work: Work) -> None:
    for row in rows:
        work.leave_out(row)
    if rows:
        message = Text("Row {rows} was left out of the result.", rows=[row.position for row in rows])
        work.warn("point_omitted", "", message)


def fail_if_few(pressures: Sequence[float], least: Rule, work: Work) -> None:
    if (count := len({round(pressure, 9) for pressure in pressures})) < work.rule(least):
        message = Text(
            "Different pressures used: {count}, where {least} are needed.", count=count, least=work.rule(least)
        )
        work.fail("too_few", "", message, Text("Test another specimen, at another pressure."))


class WithEnvelope(Readings):
    eye_cohesion = OptionalNumber(Text("Cohesion, by eye"), STRESS, symbol="c", judgement=True)
    eye_friction_angle = OptionalNumber(Text("Angle of friction, by eye"), STEEPEST, symbol="φ", judgement=True)
    eye_reason = Words(Text("Reason for moving the line"), judgement=True)


@dataclass(frozen=True)
class Movable:
    """The two cells in which one envelope is set by eye. Either may be set alone."""

    cohesion: Field[float | None]
    angle: Field[float | None]
    prime: str = ""

    def by_eye(self, sheet: WithEnvelope, calculated: Strength, work: Work) -> Strength | None:
        cohesion, angle = (work.judged(sheet, cell, reason=WithEnvelope.eye_reason) for cell in self.cells)
        if not (cohesion or angle):
            return None
        message = Text(
            "The envelope was set by eye. Calculation gives {values}. Reason: {reason}",
            values=self.words(calculated, work),
            reason=sheet.eye_reason,
        )
        work.warn("envelope_by_eye", "", message)
        return Strength(
            cohesion[0] if cohesion else calculated.cohesion, tan(radians(angle[0])) if angle else calculated.tan_phi
        )

    @property
    def cells(self) -> tuple[Field[float | None], Field[float | None]]:
        return self.cohesion, self.angle

    def words(self, strength: Strength, work: Work) -> Text:
        return Text(
            "c{prime} = {cohesion} {unit}; φ{prime} = {angle}",
            prime=self.prime,
            cohesion=work.printed(COHESION, strength.cohesion),
            unit=work.unit.symbol(),
            angle=work.printed(FRICTION_ANGLE, strength.friction_angle),
        )

    def drawn(self, used: Strength, calculated: Strength, reach: float, work: Work, colour: int = 0) -> "Drawn":
        """From the axis to `reach`, in kPa. A line set by eye has the calculated one beside it."""
        size = work.unit.size()

        def ends(strength: Strength) -> tuple[Point, Point]:
            return (0, strength.cohesion / size), (reach / size, (strength.cohesion + strength.tan_phi * reach) / size)

        start, end = ends(used)
        series = [Series((start, end), colour=colour)]
        if used != calculated:
            series = [
                Series((start, end), Text("Set by eye"), colour=colour),
                Series(ends(calculated), Text("Calculated line"), line="dashed", colour=None),
            ]
        places = 3 if work.unit.converts("kPa") else 1
        handles = (
            Handle(start, self.cohesion.label, self.cohesion.name, "y", 0, STRESS.high / size, places),
            Handle(end, self.angle.label, self.angle.name, "angle", 0, STEEPEST.high, 1, pivot=start),
        )
        return Drawn(tuple(series), self.words(used, work), handles)


class Drawn(NamedTuple):
    series: tuple[Series, ...] = ()
    caption: Text | str = ""
    handles: tuple[Handle, ...] = ()


TOTAL = Movable(WithEnvelope.eye_cohesion, WithEnvelope.eye_friction_angle)
