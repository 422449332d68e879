"""Fits a chart's axes to its data, so that screen and paper show the same ranges and the same grid."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from labsite.charts.description import Axis, Chart, Point
from labsite.numbers import plain
from labsite.text import local_number

MARGIN = 0.04  # of the data's span, so that no point sits on the frame
MOST_STEPS = 10
MOST_DECADES = 12
USUAL_SHAPE = 0.6  # a plot's height over its width
_NOISE = 1e-9


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    log: bool
    flipped: bool
    ticks: tuple[float, ...]
    fine_ticks: tuple[float, ...] = ()

    def share(self, value: float) -> float:
        """How far along the axis a value lies: 0 at the left or bottom, 1 at the other end."""
        low, high, at = (math.log10(v) if self.log else v for v in (self.low, self.high, value))
        return (high - at if self.flipped else at - low) / (high - low)

    def can_place(self, value: float) -> bool:
        return math.isfinite(value) and (value > 0 or not self.log)

    def holds(self, value: float) -> bool:
        return self.can_place(value) and -_NOISE <= self.share(value) <= 1 + _NOISE

    def stretch(self, low: float, high: float) -> tuple[float, float] | None:
        """The part of a zone that lies on this axis."""
        low, high = max(low, self.low), min(high, self.high)
        return (low, high) if low < high else None

    def tick_texts(self) -> list[str]:
        texts = [plain(tick) for tick in self.ticks]
        if not self.log:
            places = max((len(text.partition(".")[2]) for text in texts), default=0)
            texts = [f"{tick + 0.0:.{places}f}" for tick in self.ticks]
        return [local_number(text).replace("-", "−") for text in texts]


@dataclass(frozen=True)
class Scales:
    x: Scale
    y: Scale

    def placeable(self, points: Iterable[Point]) -> list[Point]:
        return [(x, y) for x, y in points if self.x.can_place(x) and self.y.can_place(y)]

    def hold(self, point: Point) -> bool:
        return self.x.holds(point[0]) and self.y.holds(point[1])

    def stretch(self, low: float, high: float) -> tuple[float, float] | None:
        """The part of a zone that lies on the x axis."""
        return self.x.stretch(low, high)


def fit_chart(chart: Chart, shape: float = USUAL_SHAPE, steps: int = MOST_STEPS) -> Scales:
    """For equal scales, one axis runs on until the two spans have the plot's `shape`, its height over its width."""
    points = [point for series in chart.series if not series.construction for point in series.points]
    x, y = fit(chart.x, [x for x, _ in points], steps), fit(chart.y, [y for _, y in points], steps)
    if not chart.equal_scales:
        return Scales(x, y)
    width = max(x.high - x.low, (y.high - y.low) / shape)
    step = _step(max(width, width * shape), steps)
    return Scales(_spanning(x, width, step), _spanning(y, width * shape, step))


def _spanning(scale: Scale, span: float, step: float) -> Scale:
    high = scale.low + span
    counts = range(math.floor(scale.low / step), math.ceil(high / step) + 1)
    return replace(scale, high=high, ticks=_between([_tidy(count * step) for count in counts], scale.low, high))


def _step(span: float, steps: int) -> float:
    power = 10.0 ** math.floor(math.log10(span / steps))
    return next(power * factor for factor in (1, 2, 5, 10) if span / (power * factor) <= steps + _NOISE)


def fit(axis: Axis, values: Iterable[float], steps: int = MOST_STEPS) -> Scale:
    """
    >>> fit(Axis("w"), [11.2, 23.5]).ticks
    (10.0, 12.0, 14.0, 16.0, 18.0, 20.0, 22.0, 24.0)
    >>> fit(Axis("d", log=True), [0.004, 0, 20]).ticks
    (0.001, 0.01, 0.1, 1.0, 10.0, 100.0)
    """
    known = [
        value
        for value in (*values, *axis.ticks, axis.low, axis.high)
        if value is not None and math.isfinite(value) and (value > 0 or not axis.log)
    ]
    if axis.log:
        return _fit_log(axis, min(known, default=1), max(known, default=10))
    return _fit_linear(axis, min(known, default=0), max(known, default=1), steps)


def _fit_linear(axis: Axis, least: float, most: float, steps: int) -> Scale:
    least = least if axis.low is None else axis.low
    most = most if axis.high is None else axis.high
    flat = most - least <= abs(most) * 1e-6
    margin = (abs(most) / 10 or 1) if flat else (most - least) * MARGIN
    # The margin alone must not give a quantity that is never negative a negative axis.
    low = max(least - margin, 0 if least >= 0 else -math.inf) if axis.low is None else least
    high = most + margin if axis.high is None else most
    if high <= low:
        return _fit_linear(Axis(axis.title, flipped=axis.flipped), min(least, most), max(least, most), steps)
    step = _step(high - low, steps)
    first, last = math.floor(low / step + _NOISE), math.ceil(high / step - _NOISE)
    low = _tidy(first * step) if axis.low is None else low
    high = _tidy(last * step) if axis.high is None else high
    ticks = axis.ticks or [_tidy(count * step) for count in range(first, last + 1)]
    return Scale(low, high, False, axis.flipped, _between(ticks, low, high))


def _fit_log(axis: Axis, least: float, most: float) -> Scale:
    low = axis.low or 10.0 ** math.floor(math.log10(least) + _NOISE)
    high = axis.high or 10.0 ** math.ceil(math.log10(most) - _NOISE)
    if high <= low:
        low, high = (high / 10, high) if axis.high else (low, low * 10)
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    if len(decades) > MOST_DECADES:
        sparse = [_tidy(10.0**decade) for decade in decades[:: math.ceil(len(decades) / MOST_DECADES)]]
        return Scale(low, high, True, axis.flipped, _between(axis.ticks or sparse, low, high))

    def multiples(factors: Iterable[int]) -> list[float]:
        return [_tidy(factor * 10.0**decade) for decade in decades for factor in factors]

    ticks = _between(axis.ticks or multiples((1,) if high / low > 1001 else (1, 2, 5)), low, high)
    fine = _between([tick for tick in multiples(range(1, 10)) if tick not in ticks], low, high)
    return Scale(_tidy(low), _tidy(high), True, axis.flipped, ticks, fine)


def _between(ticks: Iterable[float], low: float, high: float) -> tuple[float, ...]:
    return tuple(sorted(tick for tick in ticks if _tidy(low) <= tick <= _tidy(high)))


def _tidy(value: float) -> float:
    return float(f"{value:.12g}")
