"""One load step's dial against √t and log t, with the construction that was used, whether placed or moved."""

from dataclasses import dataclass
from math import log10, sqrt

import numpy as np

from labsite.charts.description import Axis, Chart, Handle, Label, Point, Series
from labsite.text import Text

from ..core.fields import OptionalNumber
from ..core.peak import MOST_MARKED
from ..core.readings import join
from ..core.rounding import TENTH
from ..core.series import Array, thinned
from .readings import TimedStep
from .time_curve import TAYLOR, Line, LogTime, RootTime, TimeCurve

MINUTE = 60
ROOT_SPAN = 2.5  # times √t90; the rest of a day's readings would squeeze the construction into a corner


def _ruled(*points: Point, dashed: bool = False) -> Series:
    return Series(points, line="dashed" if dashed else "solid", colour=1, construction=True)


@dataclass(frozen=True)
class Plot:
    """Times are in seconds, and are drawn in minutes. `dial` is in mm."""

    step: TimedStep
    load: Text
    times: Array
    dial: Array
    curve: TimeCurve

    def root_time(self, placed: RootTime | None, t90: float | None) -> Chart:
        # The span follows the automatic line alone, so that the axis stays still under a handle.
        until = max(ROOT_SPAN**2 * placed.t90, 1.2 * (t90 or 0)) if placed else np.inf
        series = self._readings(np.sqrt(self.times / MINUTE), np.sqrt(10**self.curve.grid / MINUTE), until)
        at = t90 or self._middle
        point = (sqrt(at / MINUTE), self.curve.at(at))
        if t90 and self.curve.start:
            zero, reach = self.curve.start.intercept, 1.25
            fall = (point[1] - zero) * reach
            series += [
                _ruled((0, zero), (point[0] * reach / TAYLOR, zero + fall)),
                _ruled((0, zero), (point[0] * reach, zero + fall), dashed=True),
                Series(((0, zero),), line="none"),
            ]
        title = Text("Root time at {load}", load=self.load)
        handle = self._handle(TimedStep.t90, point, squared=True)
        return self._chart(title, Axis(Text("√t, with t in minutes"), low=0), series, handle, "t₉₀", t90)

    def log_time(self, placed: LogTime | None, t50: float | None) -> Chart:
        series = self._readings(self.times / MINUTE, 10**self.curve.grid / MINUTE)
        at = t50 or self._middle
        point = (at / MINUTE, self.curve.at(at))
        first, last = float(self.curve.logs[0]), float(self.curve.logs[-1])

        def along(line: Line, start: float = first, end: float = last, *, dashed: bool = False) -> Series:
            return _ruled(*((10**log / MINUTE, line.at(log)) for log in (start, end)), dashed=dashed)

        if t50 and self.curve.start:
            zero = self.curve.start.intercept
            levels = (zero, 2 * point[1] - zero)  # of no consolidation, and of all
            series += [along(Line(level, 0), dashed=True) for level in levels]
            series += [along(Line(point[1], 0), end=log10(t50), dashed=True)]
            series += [Series(((10**first / MINUTE, zero),), line="none")]
        if placed and not self.step.t50:
            meeting = (placed.end_of_primary - placed.tangent.intercept) / placed.tangent.slope
            series += [
                along(placed.tangent, log10(placed.t50) - 0.2, meeting + 0.15),
                along(placed.creep, meeting - 0.5),
            ]
        title = Text("Log time at {load}", load=self.load)
        handle = self._handle(TimedStep.t50, point, squared=False)
        return self._chart(title, Axis(Text("Time t, minutes"), log=True), series, handle, "t₅₀", t50)

    @property
    def _middle(self) -> float:
        """Where a handle waits while there is no construction."""
        return float(10 ** np.median(self.curve.logs))

    def _readings(self, xs: Array, smooth_xs: Array, until: float = np.inf) -> list[Series]:
        shown, smooth = (self.times > 0) & (self.times <= until), 10**self.curve.grid <= until
        times, points = self.times[shown], (xs[shown], self.dial[shown])
        if len(times) > MOST_MARKED:  # a logger's: evenly in log time, so that the early ones all stay
            wanted = np.geomspace(times[0], times[-1], 2 * MOST_MARKED)
            kept = np.unique(np.minimum(np.searchsorted(times, wanted), len(times) - 1))
            points = (points[0][kept], points[1][kept])
        return [
            Series(thinned(smooth_xs[smooth][::4], self.curve.drawn[smooth][::4]), colour=None),
            Series(thinned(*points), line="none", marker="dot"),
        ]

    def _handle(self, cell: OptionalNumber, at: Point, *, squared: bool) -> Handle:
        first, last = (float(10**log) for log in self.curve.logs[[0, -1]])
        path = join(self.step.path, cell.name)
        return Handle(at, cell.label, path, "x_squared" if squared else "x", max(first, 0.1), last, 1, MINUTE)

    def _chart(
        self, title: Text, x: Axis, series: list[Series], handle: Handle, name: str, time: float | None
    ) -> Chart:
        labels = []
        if time:
            words = Text("{name} = {time} s", name=name, time=TENTH(time))
            moved = self.step.typed.get(handle.path.rpartition(".")[2])
            labels.append(Label(handle.at, Text("{words} (by eye)", words=words) if moved else words))
            series.append(Series((handle.at,), line="none", marker="diamond", colour=1))
        y = Axis(Text("Dial, mm"), flipped=True)
        return Chart(title, x, y, tuple(series), labels=tuple(labels), handles=(handle,))
