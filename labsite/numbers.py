"""Reading numbers as people type them, and rounding them as the standards print them."""

import re
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_EVEN, ROUND_HALF_UP, Context, Decimal
from typing import Any, ClassVar

from labsite.text import Text

LONGEST = 40
_PLAIN = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([., ])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?")
_MAYBE_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_WIDE = Context(prec=400)  # any float fits


class NotANumber(ValueError):
    def __init__(self, typed: str) -> None:
        super().__init__(typed)
        self.message = Text("“{typed}” is not a number. Type digits, such as 2,5 or 2.5.", typed=typed[:LONGEST])


def parse_number(typed: str) -> Decimal:
    """One separator alone is a decimal mark.

    >>> [str(parse_number(typed)) for typed in ("2,50", "1.234,5", "1,234.5", "1 234,5", "1.985")]
    ['2.50', '1234.5', '1234.5', '1234.5', '1.985']
    """
    text = " ".join(typed.replace("−", "-").split())
    if len(text) > LONGEST:
        raise NotANumber(typed)
    if not _PLAIN.fullmatch(text):
        grouped = _GROUPED.fullmatch(text)
        if not grouped:
            raise NotANumber(typed)
        text = text.replace(grouped[1], "")
    return Decimal(text.replace(",", "."))


def as_thousands(typed: str) -> int | None:
    """What `1.985` is if its separator was meant to group thousands."""
    return int(re.sub("[.,]", "", typed)) if _MAYBE_THOUSANDS.fullmatch(typed) else None


def plain(value: float) -> str:
    """The shortest digits of a value, without binary noise or an exponent.

    >>> plain(0.1 + 0.2), plain(2.0), plain(1e-7)
    ('0.3', '2', '0.0000001')
    """
    return f"{Decimal(f'{value + 0.0:.12g}'):f}"


class Rounding:
    """Call it for the value as printed, on which limits are judged."""

    counts_decimals: ClassVar[bool] = True  # else its precision counts significant digits
    writes_unit: ClassVar[bool] = False

    def __call__(self, value: float) -> Decimal:
        raise NotImplementedError

    def text(self, value: float) -> str:
        """Plain digits, to store and for programs."""
        return f"{self(value):f}"

    def shown(self, value: float) -> Decimal:
        """For people: the same number, which `f"{number:f}"` writes in this rounding's notation."""
        return self.written(self(value))

    def written(self, rounded: Decimal) -> Decimal:
        """Like `shown`, for a number that is rounded already."""
        return rounded

    @property
    def precision(self) -> int | None:
        """The number of digits, if a laboratory may choose another."""
        return None

    def with_precision(self, precision: int) -> "Rounding":
        return self


@dataclass(frozen=True)
class Places(Rounding):
    """
    >>> Places(2).text(2.675), Places(1).text(-0.04), Places(1, halves_to_even=True).text(24.25)
    ('2.68', '0.0', '24.2')
    """

    places: int
    halves_to_even: bool = False

    def __call__(self, value: float) -> Decimal:
        # Cutting far below the last printed digit first turns 2.67499999999 back into the half that it is.
        denoised = Decimal(f"{value:.{self.places + 8}f}")
        mode = ROUND_HALF_EVEN if self.halves_to_even else ROUND_HALF_UP
        rounded = denoised.quantize(Decimal(1).scaleb(-self.places), mode, _WIDE)
        return rounded if rounded else abs(rounded)

    @property
    def precision(self) -> int:
        return self.places

    def with_precision(self, precision: int) -> Rounding:
        return replace(self, places=precision)


@dataclass(frozen=True)
class Significant(Rounding):
    """
    >>> Significant(3).text(0.0012345), Significant(3).text(9.996), Significant(3).text(1234)
    ('0.00123', '10.0', '1230')
    """

    digits: int
    counts_decimals = False

    def __call__(self, value: float) -> Decimal:
        rounded = Context(self.digits, ROUND_HALF_UP).create_decimal(f"{value + 0.0:.12g}")
        return rounded.quantize(Decimal(1).scaleb(rounded.adjusted() - self.digits + 1))

    @property
    def precision(self) -> int:
        return self.digits

    def with_precision(self, precision: int) -> Rounding:
        return replace(self, digits=precision)


class AsGiven(Rounding):
    """For sizes and other values that were given, not measured."""

    def __call__(self, value: float) -> Decimal:
        return Decimal(plain(value))


@dataclass(frozen=True)
class Thousandths(Places):
    """
    For a value that is printed in 10⁻³ of its unit.

    >>> Thousandths(3).text(0.00123456)
    '1.235'
    """

    def __call__(self, value: float) -> Decimal:
        return super().__call__(value * 1000)


@dataclass(frozen=True)
class Angle(Places):
    """
    Rounded in degrees, and shown in degrees and minutes.

    >>> Angle(1).text(14.57), f"{Angle(1).shown(14.57):f}", f"{Angle(1).shown(7.06):f}", f"{Angle(3).shown(9.999):f}"
    ('14.6', '14°36′', '7°06′', '10°00′')
    """

    writes_unit = True

    def written(self, rounded: Decimal) -> Decimal:
        return _InDegrees(rounded)


@dataclass(frozen=True)
class Scientific(Significant):
    """
    >>> Scientific(2).text(1.66e-6), f"{Scientific(2).shown(1.66e-6):f}", f"{Scientific(2).shown(9.97e-4):f}"
    ('0.0000017', '1.7 × 10⁻⁶', '1.0 × 10⁻³')
    """

    def written(self, rounded: Decimal) -> Decimal:
        return _WithPower(rounded)


class _InDegrees(Decimal):
    def __format__(self, specifier: str, *_context: Any) -> str:
        degrees, minutes = divmod(int((abs(self) * 60).to_integral_value(ROUND_HALF_UP)), 60)
        return f"{'-' * (self < 0)}{degrees}°{minutes:02}′"


class _WithPower(Decimal):
    def __format__(self, specifier: str, *_context: Any) -> str:
        if not self:
            return "0"
        power = str(self.adjusted()).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
        return f"{self.scaleb(-self.adjusted()):f} × 10{power}"
