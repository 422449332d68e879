from dataclasses import replace

from labsite.text import Text

from ..core.drying import DRYING_RULES
from ..core.method import Basis, Method, Test
from ..core.parallel import LEAST, MEAN_OF_AGREEING, MEAN_OF_ALL
from ..core.rounding import JUDGED_AS_PRINTED
from ..core.tins import TIN_FORMULA
from .calculation import DRY_LIMIT, EQUIVALENT, LIMIT, LIMIT_PERCENT, MOISTURE, SMALLEST, Drying, Oven, calculate
from .equipment import BALANCE, OVEN, TIN
from .example import example
from .properties import PROPERTIES
from .sheet import BATCH, LAYOUT, layout

EQUIVALENT_FORMULA = Text(
    "The moisture of the part under 0.5 mm is Wₐ = (100 W − W₁ (100 − Pₐ)) / Pₐ, "
    "where Pₐ is that part's share and W₁ the moisture of the rest."
)

OVEN_DRYING = Method(
    id="14tcn125-2002.oven",
    standard="14 TCN 125-2002",
    test=Test("moisture", Text("Moisture"), position=20),
    name=Text("oven drying"),
    version=2,
    readings=Oven,
    calculate=calculate,
    figures=(MOISTURE, EQUIVALENT),
    layout=LAYOUT,
    batch=BATCH,
    gives={"moisture": ("moisture",), "fines_moisture": ("equivalent_moisture", "moisture")},
    example=example,
    rules=(LIMIT, DRY_LIMIT.proposing("1.0"), LIMIT_PERCENT, LEAST, SMALLEST, *DRYING_RULES),
    formulas=(TIN_FORMULA, MEAN_OF_AGREEING, EQUIVALENT_FORMULA),
    form_items=("sampled_on", "description"),
    rulings=(JUDGED_AS_PRINTED,),
)
TCVN_4196 = replace(
    OVEN_DRYING,
    id="tcvn4196-2012.oven",
    standard="TCVN 4196:2012",
    basis=Basis.PRACTICE,
    version=1,
    readings=Drying,
    layout=layout(Drying),
    rules=(LIMIT, DRY_LIMIT, LIMIT_PERCENT, LEAST, SMALLEST.proposing("15"), *DRYING_RULES),
    formulas=(TIN_FORMULA, MEAN_OF_ALL, EQUIVALENT_FORMULA),
    form_items=(),
)

DECLARED = (OVEN_DRYING, TCVN_4196, TIN, BALANCE, OVEN, *PROPERTIES)
