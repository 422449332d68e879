"""What every classification reads, and those values as printed, on which the classes are judged."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import Any

from labsite.numbers import Places
from labsite.text import Text

from ..core import quantities
from ..core.curve import Curve, CurvePoint
from ..core.fields import Flag, Number, OptionalNumber, Rows
from ..core.method import Procedure
from ..core.quantities import Quantity
from ..core.readings import Readings, Typed
from ..core.rounding import HUNDREDTH, TENTH
from ..core.work import Work

SWELLING = Quantity("", 0, 5)
COLLAPSE = Quantity("", 0, 1)


class Passing(Readings):
    size = Number(Text("Grain size"), quantities.GRAIN_SIZE)
    passing = Number(Text("Passing"), quantities.PERCENT)


class Properties(Readings):
    curve = Rows(Text("Grading curve"), Passing, most=200)
    liquid_limit = OptionalNumber(Text("Liquid limit"), quantities.MOISTURE)
    plastic_limit = OptionalNumber(Text("Plastic limit"), quantities.MOISTURE)
    non_plastic = Flag(Text("Non-plastic"))
    moisture = OptionalNumber(Text("Moisture"), quantities.MOISTURE)
    fines_moisture = OptionalNumber(Text("Equivalent moisture of the part under 0.5 mm"), quantities.MOISTURE)
    void_ratio = OptionalNumber(Text("Void ratio"), Quantity("", 0, 500, above_low=True))
    saturation = OptionalNumber(Text("Degree of saturation"), Quantity("%", 0, 1000))
    organic = OptionalNumber(Text("Organic content"), quantities.PERCENT)
    decomposition = OptionalNumber(Text("Degree of decomposition"), quantities.PERCENT)
    salt = OptionalNumber(Text("Soluble salt content"), quantities.PERCENT)
    swelling = OptionalNumber(Text("Relative swelling"), SWELLING)
    collapse = OptionalNumber(Text("Relative collapse"), COLLAPSE)


def readings_from(procedure: Procedure, properties: Mapping[str, Any]) -> Typed:
    """The readings of a procedure, out of all that is known of a sample."""
    return {name: properties[name] for name in procedure.readings.fields if name in properties}


def printed(value: float | None, rounding: Places = TENTH) -> Decimal | None:
    return None if value is None else rounding(value)


def curve_of(sheet: Properties, work: Work) -> Curve:
    points = work.each(sheet.curve, lambda row: CurvePoint(row.size, row.passing))
    ordered = sorted(points.items(), key=lambda pair: -pair[1].size)
    for (_, coarse), (row, fine) in pairwise(ordered):
        with work.attempt():
            if fine.size == coarse.size:
                work.refuse(row, Passing.size, Text("The curve has {size} mm twice.", size=fine.size))
            if round(fine.passing - coarse.passing, 9) > 0:
                message = Text(
                    "More cannot pass {fine} mm than passes {coarse} mm.", fine=fine.size, coarse=coarse.size
                )
                work.refuse(row, Passing.passing, message)
    return [point for _, point in ordered]


@dataclass(frozen=True)
class Limits:
    """`index` is None both for a non-plastic soil and for one that was not tested."""

    liquid: Decimal | None
    plastic: Decimal | None
    index: Decimal | None
    non_plastic: bool


def limits_of(sheet: Properties, rounding: Places = TENTH) -> Limits:
    liquid, plastic = printed(sheet.liquid_limit, rounding), printed(sheet.plastic_limit, rounding)
    if sheet.non_plastic or liquid is None or plastic is None:
        return Limits(liquid, plastic, None, sheet.non_plastic)
    if liquid <= plastic:
        return Limits(liquid, plastic, None, non_plastic=True)
    return Limits(liquid, plastic, liquid - plastic, non_plastic=False)


def paste_moisture(sheet: Properties) -> Decimal | None:
    """Of the part under 0.5 mm, on which the limits are tested."""
    return printed(sheet.moisture if sheet.fines_moisture is None else sheet.fines_moisture)


def liquidity_index(sheet: Properties, limits: Limits) -> Decimal | None:
    """IL = (W − Wp) / Ip, where W is of the part under 0.5 mm (14 TCN 123, Appendix A)."""
    moisture = paste_moisture(sheet)
    if moisture is None or limits.plastic is None or limits.index is None:
        return None
    return HUNDREDTH(float((moisture - limits.plastic) / limits.index))
