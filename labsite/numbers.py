"""Reading numbers as people type them, and rounding them as the standards print them."""

import re
from dataclasses import dataclass
from decimal import ROUND_HALF_EVEN, ROUND_HALF_UP, Context, Decimal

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

    def __call__(self, value: float) -> Decimal:
        raise NotImplementedError

    def text(self, value: float) -> str:
        return f"{self(value):f}"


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


@dataclass(frozen=True)
class Significant(Rounding):
    """
    >>> Significant(3).text(0.0012345), Significant(3).text(9.996), Significant(3).text(1234)
    ('0.00123', '10.0', '1230')
    """

    digits: int

    def __call__(self, value: float) -> Decimal:
        rounded = Context(self.digits, ROUND_HALF_UP).create_decimal(f"{value + 0.0:.12g}")
        return rounded.quantize(Decimal(1).scaleb(rounded.adjusted() - self.digits + 1))


class AsGiven(Rounding):
    """For sizes and other values that were given, not measured."""

    def __call__(self, value: float) -> Decimal:
        return Decimal(plain(value))
