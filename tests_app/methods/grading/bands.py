"""The bands between standard sizes: the report's table, and the agreement of a parallel pair."""

from collections.abc import Mapping, Sequence
from typing import Any

from labsite.numbers import Rounding
from labsite.text import Text

from ..core.curve import Band, Curve, CurvePoint, bands, passing_at
from ..core.rounding import TENTH
from ..core.work import Check, Tabulation
from .standards import STANDARD_STACK

SIZES = (*STANDARD_STACK, 0.05, 0.01, 0.005)
COLLOID = 0.002
PAIR_CLAUSE = "TCVN 4198, 4.7"


def heading(band: Band) -> Text:
    if band.coarse is None:
        return Text("> {size}", size=band.fine)
    if band.fine is None:
        return Text("< {size}", size=band.coarse)
    return Text("{coarse}–{fine}", coarse=band.coarse, fine=band.fine)


def tabulate(curve: Curve, rounding: Rounding, unweighed: Sequence[float] = ()) -> Tabulation | None:
    """
    Empty bands at the coarse end share one column, so that the table fits the page. So do those between the two
    sizes of `unweighed`, which no sieve told apart.
    """
    top = min((size for size in SIZES if size >= 2 and passing_at(curve, size) == 100), default=SIZES[0])
    columns = bands(
        curve, [size for size in SIZES if size <= top and not (unweighed and unweighed[1] < size < unweighed[0])]
    )
    if (colloid := passing_at(curve, COLLOID)) is not None:
        columns.append(Band(COLLOID, None, colloid))
    if not columns:
        return None
    return Tabulation(
        [Text("Size band, mm"), *map(heading, columns)],
        [[Text("Content, %"), *(rounding(band.percent) for band in columns)]],
    )


def compare(one: Mapping[str, Any], other: Mapping[str, Any]) -> list[Check]:
    """Bands are cut at the sizes that both curves reach. The mean of the two says which limit a band has."""
    curves = [[CurvePoint(**point) for point in results["curve"]] for results in (one, other)]
    sizes = [size for size in SIZES if all(passing_at(curve, size) is not None for curve in curves)]
    if not sizes:
        message = Text("The two curves share no standard size, so they cannot be compared.")
        return [Check("pair_differs", "fail", PAIR_CLAUSE, message, Text("Use the same sieves."))]
    checks = []
    for band, twin in zip(bands(curves[0], sizes), bands(curves[1], sizes), strict=True):
        first, second = TENTH(band.percent), TENTH(twin.percent)
        small, difference = (first + second) / 2 < 10, abs(first - second)
        if difference > 1 if small else difference >= 3:
            message = Text(
                "The band {band} mm holds {first} % in one test and {second} % in its pair. "
                "They must differ by {limit}.",
                band=heading(band),
                first=first,
                second=second,
                limit=Text("1 % or less") if small else Text("under 3 %"),
            )
            checks.append(Check("pair_differs", "fail", PAIR_CLAUSE, message, Text("Repeat the test.")))
    return checks
