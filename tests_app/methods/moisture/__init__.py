from labsite.text import Text

from ..core.method import Method, Test
from ..core.rounding import JUDGED_AS_PRINTED
from .calculation import EQUIVALENT, MOISTURE, Oven, calculate
from .equipment import BALANCE, OVEN, TIN
from .example import example
from .properties import PROPERTIES
from .sheet import BATCH, LAYOUT

OVEN_DRYING = Method(
    id="14tcn125-2002.oven",
    standard="14 TCN 125-2002",
    test=Test("moisture", Text("Moisture"), position=20),
    name=Text("oven drying"),
    readings=Oven,
    calculate=calculate,
    figures=(MOISTURE, EQUIVALENT),
    layout=LAYOUT,
    batch=BATCH,
    gives={"moisture": ("moisture",), "fines_moisture": ("equivalent_moisture", "moisture")},
    example=example,
    rulings=(JUDGED_AS_PRINTED,),
)

DECLARED = (OVEN_DRYING, TIN, BALANCE, OVEN, *PROPERTIES)
