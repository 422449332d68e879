from decimal import Decimal

from labsite.text import Text

from ..core.properties import Family, Property
from ..core.rounding import TENTH, THOUSANDTH, WHOLE

QUICK = Family(Text("Quick compression"), 1.1)

VOID_RATIO_AT = Property(
    "void_ratio_at",
    Text("Void ratio under load"),
    "e",
    "",
    Decimal("0.05"),
    position=800,
    rounding=THOUSANDTH,
    family=QUICK,
    by_load=True,
    condition="void_ratio_basis",
    note=Text("Void ratios under load start from each oedometer specimen's own e₀, which may differ a little from e."),
)
A_1_2 = Property(
    "a_1_2", Text("Compressibility"), "a₁₋₂", "1/MPa", Decimal("0.05"), position=810, rounding=THOUSANDTH, family=QUICK
)
MODULUS_1_2 = Property(
    "modulus_1_2",
    Text("Modulus"),
    "E₁₋₂",
    "kPa",
    Decimal(1000),
    position=820,
    rounding=WHOLE,
    kg_rounding=TENTH,
    family=QUICK,
    condition="modulus_basis",
)

PROPERTIES = (VOID_RATIO_AT, A_1_2, MODULUS_1_2)
