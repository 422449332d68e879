"""A layer's statistics, from the values as printed, so that a reader can work them again from the table."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from math import fsum, sqrt

from labsite.numbers import Places, Rounding

FEWEST = 5  # values, below which none is called an outlier
SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Statistics:
    """`deviation` is the sample standard deviation, and `variation` its ratio to the mean."""

    count: int
    least: Decimal
    greatest: Decimal
    mean: Decimal
    deviation: Decimal | None
    variation: Decimal | None


def describe(values: Sequence[Decimal], rounding: Rounding | None = None) -> Statistics:
    """
    The mean has the values' digits, and the deviation one more. `rounding` is theirs, and gives the notation.

    >>> found = describe([Decimal("24.0"), Decimal("25.0"), Decimal("26.0")])
    >>> [str(figure) for figure in (found.mean, found.deviation, found.variation)]
    ['25.0', '1.00', '0.04']
    """
    places = max(len(f"{Decimal(value):f}".partition(".")[2]) for value in values)
    to_mean: Rounding = Places(places)
    to_deviation: Rounding = Places(places + 1)
    if rounding and not rounding.counts_decimals:
        to_mean = to_deviation = rounding
    written = rounding.written if rounding else Decimal
    mean, deviation = _moments([float(value) for value in values])
    deviation = deviation if min(values) < max(values) else 0.0  # and not the noise of binary fractions
    several = len(values) > 1
    return Statistics(
        count=len(values),
        least=min(values),
        greatest=max(values),
        mean=written(to_mean(mean)),
        deviation=written(to_deviation(deviation)) if several else None,
        # The ratio means nothing for a quantity that can pass through zero.
        variation=Places(2)(deviation / mean) if several and mean > 0 and min(values) >= 0 else None,
    )


def outliers(values: Sequence[Decimal], usual_scatter: Decimal) -> set[Decimal]:
    """
    Grubbs' test, repeated on what is left. Among near-equal values it would mark a difference in the last digit, so an
    outlier must also lie more than `usual_scatter` from the mean of the others.

    >>> outliers([Decimal(moisture) for moisture in (24, 25, 25, 26, 25, 41)], usual_scatter=Decimal(2))
    {Decimal('41')}
    """
    left, found = sorted(values), set()
    while len(left) >= FEWEST:
        mean, deviation = _moments([float(value) for value in left])
        farthest = left.pop(0 if mean - float(left[0]) > float(left[-1]) - mean else -1)
        far = abs(float(farthest) - mean) > grubbs_limit(len(left) + 1) * deviation
        if not far or abs(farthest - sum(left, Decimal(0)) / len(left)) <= usual_scatter:
            break
        found.add(farthest)
    return found


@cache
def grubbs_limit(count: int) -> float:
    """In standard deviations, two-sided.

    >>> round(grubbs_limit(6), 3), round(grubbs_limit(20), 3)
    (1.887, 2.708)
    """
    from scipy.special import stdtrit  # slow to load, and few pages need it

    student = float(stdtrit(count - 2, SIGNIFICANCE / (2 * count)))
    return (count - 1) / sqrt(count) * sqrt(student**2 / (count - 2 + student**2))


def _moments(values: Sequence[float]) -> tuple[float, float]:
    mean = fsum(values) / len(values)
    return mean, sqrt(fsum((value - mean) ** 2 for value in values) / max(len(values) - 1, 1))
