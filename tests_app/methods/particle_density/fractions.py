"""Soil on both sides of 2 mm, whose two fractions are tested apart: 14 TCN 127, 1.3 and 2.2.3."""

from labsite.text import Text

from ..core import quantities
from ..core.drying import DriedSheet
from ..core.fields import Number, OptionalNumber
from ..core.readings import Typed, is_blank
from ..core.rounding import TENTH
from ..core.work import Figure, Work

COARSE = Figure("coarse_percent", Text("Share over 2 mm"), TENTH, "%", "P₂", optional=True)
FINE = Figure("fine_percent", Text("Share under 2 mm"), TENTH, "%", "P₁", optional=True)
WORTH_TESTING = 10


class Fractions(DriedSheet):
    tests_coarse: bool

    coarse_mass = OptionalNumber(Text("Dry mass over 2 mm"), quantities.MASS, symbol="m₁")
    fine_mass = OptionalNumber(Text("Dry mass under 2 mm"), quantities.MASS, symbol="m₂")
    washed_mass = Number(Text("Dry mass of the fines washed off"), quantities.MASS, default=0, symbol="m₃")
    other_percent = OptionalNumber(
        Text("Share of the other fraction"),
        quantities.PERCENT,
        prompt=Text("Or known share of the other fraction"),
        hint=Text("Over 2 mm on a pycnometer sheet, under 2 mm on a siphon sheet."),
    )
    other_density = OptionalNumber(Text("Particle density of the other fraction"), quantities.PARTICLE_DENSITY)


def lacks_share(sheet: Typed) -> bool:
    """The other fraction's density is of no use until its share is given."""
    return is_blank(sheet.get("other_percent")) and is_blank(sheet.get("coarse_mass"))


def coarse_share(coarse: float, fine: float, washed: float) -> float:
    """P₂ = 100 m₁ / (m₁ + m₂ + m₃), in % (formula 2.3).

    >>> coarse_share(600, 1300, washed=100)
    30.0
    """
    return 100 * coarse / (coarse + fine + washed)


def whole_density(tested: float, other: float, other_percent: float) -> float:
    """ρs = 0.01 (ρs₁ P₁ + ρs₂ P₂), in g/cm³ (formula 1.1).

    >>> whole_density(2.5, other=3.0, other_percent=50)
    2.75
    """
    return (tested * (100 - other_percent) + other * other_percent) / 100


def other_share(sheet: Fractions, work: Work) -> float | None:
    """The % of the soil that this sheet's specimens do not stand for."""
    share = _weighed_share(sheet, work)
    if share is None:
        share = sheet.other_percent if sheet.other_density is None else work.need(sheet, Fractions.other_percent)
    if share is not None and sheet.other_density is None and TENTH(share) >= WORTH_TESTING:
        message = Text("{share} % of the soil lies on the other side of 2 mm.", share=TENTH(share))
        advice = Text(
            "From {least} %, test that fraction too, and give its particle density here.", least=WORTH_TESTING
        )
        work.note("needs_other_fraction", "14 TCN 127, 2.2.3", message, advice)
    return share


def _weighed_share(sheet: Fractions, work: Work) -> float | None:
    if all(is_blank(sheet.typed.get(name)) for name in ("coarse_mass", "fine_mass", "washed_mass")):
        return None
    if sheet.other_percent is not None:
        work.refuse(sheet, Fractions.other_percent, Text("Give either the masses or a known share, not both."))
    masses = work.need(sheet, Fractions.coarse_mass), work.need(sheet, Fractions.fine_mass), sheet.washed_mass
    work.possible(sheet, Fractions.coarse_mass, Text("Dry soil"), quantities.SOIL_MASS, sum(masses))
    return 100 - coarse_share(*masses) if sheet.tests_coarse else coarse_share(*masses)
