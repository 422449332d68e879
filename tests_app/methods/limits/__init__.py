from collections.abc import Callable
from functools import partial
from random import Random
from typing import Any

from labsite.text import Text

from ..core.layout import Section
from ..core.method import Method, Test
from ..core.readings import Typed
from ..core.rounding import JUDGED_AS_PRINTED
from ..core.soil import Soil
from ..core.work import Work
from . import example, sheet
from .calculation import LIQUIDITY_INDEX, PLASTIC_LIMIT, PLASTICITY_INDEX, calculate
from .liquid import CONE_76, CONE_80, LIQUID_LIMIT, Rule, by_cone, by_cup
from .properties import PROPERTIES
from .readings import Cone, Cup, Limits

TEST = Test("limits", Text("Liquid and plastic limits"), position=50)
RULINGS = (
    JUDGED_AS_PRINTED,
    Text("The line is fitted by least squares, with the moisture as the dependent value."),
    Text("The plasticity and liquidity indices are worked from the values as printed."),
    Text("The liquidity index is a ratio. The % after its formula is a misprint."),
    Text("A soil is non-plastic if it is so declared, or if its plasticity index is 0 or less."),
)


def _method(
    id: str,
    name: Text,
    readings: type[Limits],
    liquid_limit: Callable[[Any, Work], float | None],
    layout: tuple[Section, ...],
    made_up: Callable[[Soil, Random], Typed],
) -> Method:
    return Method(
        id=id,
        standard="14 TCN 128-2002",
        test=TEST,
        name=name,
        readings=readings,
        calculate=partial(calculate, liquid_limit),
        figures=(LIQUID_LIMIT, PLASTIC_LIMIT, PLASTICITY_INDEX, LIQUIDITY_INDEX),
        layout=layout,
        gives={name: (name,) for name in ("liquid_limit", "plastic_limit", "non_plastic")},
        example=made_up,
        rulings=RULINGS,
    )


def _cone(id: str, name: Text, rule: Rule) -> Method:
    return _method(id, name, Cone, partial(by_cone, rule), sheet.cone(rule), partial(example.cone, rule.target))


DECLARED = (
    _cone("14tcn128-2002.cone", Text("80 g cone"), CONE_80),
    _cone("14tcn128-2002.vasiliev", Text("76 g Vasiliev cone"), CONE_76),
    _method("14tcn128-2002.casagrande", Text("Casagrande cup"), Cup, by_cup, sheet.cup(), example.cup),
    *PROPERTIES,
)
