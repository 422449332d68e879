"""The compaction chart (14 TCN 135, figure B.1)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from labsite.charts.description import Axis, Chart, Label, Series
from labsite.text import Text

from ..core.work import Work
from . import peak
from .peak import State
from .properties import MAX_DRY_DENSITY, OPTIMUM_MOISTURE

HEADROOM = 0.08  # g/cm³ of saturation line above the curves; on the dry side it would dwarf them


@dataclass(frozen=True)
class Plot:
    used: Sequence[State]
    omitted: Sequence[State]
    top: State | None


def saturated(moisture: float, particle_density: float) -> float:
    """The dry density with no air left, formula (3.4), in g/cm³ with moisture in %.

    >>> saturated(40, particle_density=2.5)
    1.25
    """
    return particle_density / (1 + 0.01 * moisture * particle_density)


def saturation_moisture(dry_density: float, particle_density: float) -> float:
    """Formula (3.5), in %.

    >>> saturation_moisture(1.25, particle_density=2.5)
    40.0
    """
    return 100 * (1 / dry_density - 1 / particle_density)


def chart(
    plots: Sequence[Plot], particle_density: float | None, names: Sequence[Text] = (), work: Work | None = None
) -> Chart | None:
    """The saturation line belongs to the first plot. With `work`, a peak is labelled with that sheet's digits."""
    if not (plots[0].used or plots[0].omitted):
        return None
    names = names or [Text("Compaction curve")]
    series = [each for colour, plot in enumerate(plots) for each in _curve(plot, names[colour], colour)]
    if omitted := tuple(state for plot in plots for state in plot.omitted):
        series.append(Series(omitted, Text("Point left out"), line="none", marker="cross", colour=None))
    if particle_density is not None:
        series.append(_saturation_line(plots[0], particle_density))
    return Chart(
        title=Text("Compaction chart"),
        x=Axis(Text("Moisture W, %")),
        y=Axis(Text("Dry density γc, g/cm³")),
        series=tuple(each for each in series if each.points),
        labels=tuple(_label(plot.top, work or Work()) for plot in plots if plot.top),
    )


def _curve(plot: Plot, name: Text, colour: int) -> Iterator[Series]:
    yield Series(peak.drawn(peak.knots(plot.used)), name, colour=colour)
    yield Series(tuple(sorted(plot.used)), line="none", marker="dot", colour=colour)
    if plot.top:
        yield Series((plot.top,), "" if colour else Text("Peak"), line="none", marker="diamond", colour=colour)


def _saturation_line(plot: Plot, particle_density: float) -> Series:
    states = [*plot.used, *plot.omitted]
    highest = max(state.dry_density for state in states) + HEADROOM
    driest = max(0, saturation_moisture(highest, particle_density))
    wettest = max(driest + 4, *(state.moisture + 1 for state in states))
    points = tuple((moisture, saturated(moisture, particle_density)) for moisture in peak.steps(driest, wettest))
    return Series(points, Text("Saturation line"), line="dashed", colour=None)


def _label(top: State, work: Work) -> Label:
    density = work.printed(MAX_DRY_DENSITY.figure(), top.dry_density)
    moisture = work.printed(OPTIMUM_MOISTURE.figure(), top.moisture)
    return Label(top, Text("{density} g/cm³; {moisture} %", density=density, moisture=moisture))
