"""What a GDS triaxial file tells of its specimen, besides the curve."""

from contextlib import suppress
from decimal import Decimal
from math import pi, sqrt

from labsite.numbers import NotANumber, Places

from .headings import unit_in
from .numbers import number
from .table import Log

NEEDED = {
    "radial pressure": "kPa",
    "back pressure": "kPa",
    "axial displacement": "mm",
    "axial strain": "%",
    "current area": "mm",
}


def specimen(log: Log, rows: list[int]) -> dict[str, Decimal | None]:
    """
    By the name of the field, in mm and kPa, at the start of these rows. The size is that after consolidation, so no
    change of volume may be applied to it again. Nothing for another maker's file.
    """
    columns = {name: _column(log, name, unit) for name, unit in NEEDED.items()}

    def value(row: int, name: str) -> Decimal:
        return number(log.sheet.value(row, columns[name]), set())

    with suppress(NotANumber, ArithmeticError, ValueError):
        if all(columns.values()):
            first, last = rows[0], rows[-1]
            # The strain is worked from the height at the start of shear, which the file does not give otherwise.
            height = 100 * value(last, "axial displacement") / value(last, "axial strain")
            area = value(first, "current area") * (1 - value(first, "axial strain") / 100)
            return {
                "diameter": Places(4)(sqrt(4 * float(area) / pi)),
                "height": Places(2)(float(height)),
                "cell": value(first, "radial pressure"),
                "back_pressure": value(first, "back pressure"),
                "volume_change": None,
            }
    return {}


def _column(log: Log, name: str, unit: str) -> int:
    # The ² of mm² is left out of the comparison, since code pages garble it.
    fitting = (at for at, text in log.headings.items() if text.lower().partition(" (")[0] == name)
    return next((at for at in fitting if unit_in(log.headings[at]).startswith(unit)), 0)
