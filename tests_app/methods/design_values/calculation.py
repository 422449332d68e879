"""A layer's standard and design values: TCVN 9362:2012, 4.3 and Annex A."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from math import sqrt
from statistics import fmean, pvariance, stdev

from labsite.charts.description import Point, Series
from labsite.text import Text

from ..core import envelope
from ..core.envelope import Strength
from ..core.fields import Number, Rows
from ..core.loads import LOAD, STRESS
from ..core.quantities import Quantity
from ..core.readings import Readings
from ..core.stresses import WithStresses
from ..core.work import Work
from ..shear.chart import strength_chart
from .student import coefficients

LEAST, MOST = 6, 5000
CLAUSE = "TCVN 9362, A.4"


class Value(Readings):
    value = Number(Text("Value"), Quantity("", -1e9, 1e9))


class ShearPoint(Readings):
    normal = Number(Text("Normal stress"), STRESS, symbol="σ")
    shear = Number(Text("Shear strength"), STRESS, symbol="τ")


class Layer(WithStresses):
    values = Rows(Text("Values"), Value, most=MOST)
    points = Rows(Text("Shear points"), ShearPoint, most=MOST)


@dataclass(frozen=True)
class Bounds:
    confidence: float
    t: float
    low: float
    high: float


@dataclass(frozen=True)
class DesignStrength:
    confidence: float
    t: float
    cohesion: float
    tan_phi: float
    friction_angle: float


@dataclass(frozen=True, kw_only=True)
class Results:
    count: int
    mean: float | None = None
    deviation: float | None = None
    variation: float | None = None
    cohesion: float | None = None
    tan_phi: float | None = None
    friction_angle: float | None = None
    shear_deviation: float | None = None
    cohesion_deviation: float | None = None
    tan_phi_deviation: float | None = None
    design: Sequence[Bounds | DesignStrength] = field(default_factory=list)


def calculate(layer: Layer, work: Work) -> Results:
    either = Text("Give either values or shear points.")
    if layer.values and layer.points:
        work.refuse(layer, Layer.points, either)
    if layer.points:
        return _of_points(work.every(layer.points, lambda point: (point.normal, point.shear)), work)
    if not layer.values:
        work.lack(layer, Layer.values, either)
    return _of_values(work.every(layer.values, lambda row: row.value), work)


def _of_values(values: list[float], work: Work) -> Results:
    count, mean = len(values), fmean(values)
    if count < LEAST:
        work.warn("too_few", CLAUSE, Text("Values: {count}, where {least} are needed.", count=count, least=LEAST))
    if count < 2:
        return Results(count=count, mean=mean)
    deviation = stdev(values)
    error = deviation / sqrt(count)
    return Results(
        count=count,
        mean=mean,
        deviation=deviation,
        variation=deviation / mean if round(mean, 12) else None,
        design=[Bounds(level, t, mean - t * error, mean + t * error) for level, t in coefficients(count - 1).items()],
    )


def _of_points(points: list[Point], work: Work) -> Results:
    count, normals = len(points), [normal for normal, _ in points]
    if few := sorted(normal for normal, times in Counter(normals).items() if times < LEAST):
        message = Text(
            "There are under {least} points at a normal stress of {loads} {unit}.",
            least=LEAST,
            loads=[work.printed(LOAD, normal) for normal in few[:12]],
            unit=work.unit.symbol(),
        )
        work.warn("too_few", CLAUSE, message)
    line = envelope.envelope(points)
    if line is None:
        work.chart = strength_chart(points, (), envelope.Drawn(), work)
        return Results(count=count)
    envelope.warn_if_held(line, work)
    standard = Strength(line.intercept, line.slope)
    work.chart = strength_chart(points, (), _drawn(standard, max(normals), work), work)
    found = {"cohesion": standard.cohesion, "tan_phi": standard.tan_phi, "friction_angle": standard.friction_angle}
    if count < 3:
        return Results(count=count, design=[], **found)
    of_shear = sqrt(sum((line.at(normal) - shear) ** 2 for normal, shear in points) / (count - 2))
    determinant = count**2 * pvariance(normals)  # n Σp² − (Σp)², without the loss of digits
    of_cohesion = of_shear * sqrt(sum(normal**2 for normal in normals) / determinant)
    of_tan_phi = of_shear * sqrt(count / determinant)
    design = []
    for level, t in coefficients(count - 2).items():
        low = Strength(max(0.0, standard.cohesion - t * of_cohesion), max(0.0, standard.tan_phi - t * of_tan_phi))
        design.append(DesignStrength(level, t, low.cohesion, low.tan_phi, low.friction_angle))
    deviations = {"shear_deviation": of_shear, "cohesion_deviation": of_cohesion, "tan_phi_deviation": of_tan_phi}
    return Results(count=count, design=design, **found, **deviations)


def _drawn(standard: Strength, heaviest: float, work: Work) -> envelope.Drawn:
    def at(normal: float) -> Point:
        return work.unit.from_declared(normal), work.unit.from_declared(standard.cohesion + standard.tan_phi * normal)

    return envelope.Drawn((Series((at(0), at(1.1 * heaviest))),), envelope.TOTAL.words(standard, work))
