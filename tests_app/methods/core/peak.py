"""Where a specimen fails: the peak of its curve of stress against movement."""

from dataclasses import dataclass

import numpy as np

from labsite.charts.description import Series
from labsite.charts.style import BLACK
from labsite.text import Text

from .readings import Readings
from .series import Array, thinned
from .work import Work

PEAK_FORMULA = Text(
    "A curve's peak is its greatest stress up to the limit, counting the stress at the limit itself, "
    "which is read by a straight line between the two readings around it. The first of equal peaks counts."
)
MOST_MARKED = 40  # rows; the markers of a longer curve would only thicken its line


@dataclass(frozen=True)
class Peak:
    """It lies `share` of the way from the row `before` to the next."""

    before: int
    share: float
    still_rising: bool

    def of(self, column: Array) -> float:
        """Any column's value there."""
        value = float(column[self.before])
        return value + self.share * (float(column[self.before + 1]) - value) if self.share else value


def find_peak(movements: Array, stresses: Array, limit: float) -> Peak | None:
    """`movements` are in rising order. There is no peak if all lie past the limit.

    >>> stresses = np.array([0.0, 30, 40])
    >>> find_peak(np.array([0.0, 4, 6]), stresses, limit=5).of(stresses)
    35.0
    """
    reached = movements.round(9)
    within = int(np.searchsorted(reached, limit, side="right"))
    if not within:
        return None
    top, last = int(np.argmax(stresses[:within].round(9))), within - 1
    if reached[last] < limit and within < len(reached):
        at_limit = Peak(last, float((limit - movements[last]) / (movements[within] - movements[last])), False)
        if round(at_limit.of(stresses) - float(stresses[top]), 9) > 0:
            return at_limit
    return Peak(top, 0, bool(top == len(reached) - 1 and reached[top] < limit))


def peak_of(specimen: Readings, movements: Array, stresses: Array, limit: float, unit: str, work: Work) -> Peak:
    peak = find_peak(movements, stresses, limit)
    if peak is None:
        message = Text("The curve has no reading up to the limit of {limit} {unit}.", limit=limit, unit=unit)
        work.refuse(specimen, None, message)
    if peak.still_rising:
        message = Text(
            "Specimen {row} was still gaining strength when its readings ended, short of {limit} {unit}.",
            row=specimen.position,
            limit=limit,
            unit=unit,
        )
        work.warn("no_peak", "", message, Text("Read on until the load falls, or until the limit."))
    return peak


def curve_series(
    movements: Array, stresses: Array, peak: Peak, name: Text, colour: int, work: Work
) -> tuple[Series, Series]:
    """A specimen's curve, in the sheet's unit, and a cross at its peak."""
    shown = stresses / work.unit.size()
    return (
        Series(thinned(movements, shown), name, marker="dot" if len(shown) <= MOST_MARKED else "none", colour=colour),
        Series(((peak.of(movements), peak.of(shown)),), line="none", marker="cross", colour=BLACK),
    )
