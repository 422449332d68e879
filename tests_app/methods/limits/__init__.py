from dataclasses import replace
from functools import partial

from labsite.text import Text

from ..core.ags import Ags
from ..core.drying import DRYING_RULES
from ..core.method import Basis, Method, Test
from ..core.parallel import LEAST
from ..core.rounding import JUDGED_AS_PRINTED
from ..core.tins import TIN_FORMULA, TIN_RULES
from . import ags, example, sheet
from .calculation import HOTTEST_PREPARATION, LEAST_THREADS, LIQUIDITY_INDEX, PLASTIC_LIMIT, PLASTICITY_INDEX, calculate
from .liquid import (
    CONE_76,
    CONE_80,
    DROPS_APART,
    LEAST_POINTS,
    LIMIT,
    LIQUID_LIMIT,
    Rule,
    by_cone,
    by_cup,
    by_one_point,
)
from .properties import PROPERTIES
from .readings import Cone, Cup, OnePoint

TEST = Test("limits", Text("Liquid and plastic limits"), position=50)
AS_PRINTED = Text("The plasticity and liquidity indices are worked from the values as printed.")
NON_PLASTIC = Text("A soil is non-plastic if it is so declared, or if its plasticity index is 0 or less.")
RULINGS = (
    JUDGED_AS_PRINTED,
    Text("The line is fitted by least squares, with the moisture as the dependent value."),
    AS_PRINTED,
    Text("The liquidity index is a ratio. The % after its formula is a misprint."),
    NON_PLASTIC,
)
RULES = (LIMIT, LEAST, LEAST_THREADS, HOTTEST_PREPARATION, *DRYING_RULES)


def _formulas(liquid_limit: Text) -> tuple[Text, ...]:
    return (
        TIN_FORMULA,
        liquid_limit,
        Text("The plastic limit Wp is the mean moisture of the tins of threads. None is left out."),
        Text("The plasticity index is Ip = WL − Wp, and the liquidity index IL = (W − Wp) / Ip, from printed values."),
    )


CASAGRANDE = Method(
    id="14tcn128-2002.casagrande",
    standard="14 TCN 128-2002",
    test=TEST,
    name=Text("Casagrande cup"),
    version=2,
    readings=Cup,
    calculate=partial(calculate, by_cup),
    figures=(LIQUID_LIMIT, PLASTIC_LIMIT, PLASTICITY_INDEX, LIQUIDITY_INDEX),
    layout=sheet.cup(),
    batch=sheet.CUP_BATCH,
    gives={name: (name,) for name in ("liquid_limit", "plastic_limit", "non_plastic")},
    example=example.cup,
    ags=ags.CASAGRANDE_CUP,
    rules=(LEAST_POINTS, *RULES, *TIN_RULES),
    formulas=_formulas(Text("The liquid limit WL is read at 25 blows from the line of moisture against log blows.")),
    form_items=("description",),
    rulings=RULINGS,
)
ONE_POINT_CONE = replace(
    CASAGRANDE,
    id="tcvn4197-2012.cone",
    standard="TCVN 4197:2012",
    basis=Basis.PRACTICE,
    name=Text("76 g cone at 10 mm"),
    version=1,
    readings=OnePoint,
    calculate=partial(calculate, by_one_point),
    layout=sheet.one_point(),
    batch=sheet.ONE_POINT_BATCH,
    example=example.one_point,
    ags=ags.CONE_76_G,
    rules=RULES,
    formulas=_formulas(
        Text("The liquid limit WL is the mean moisture of the paste under 1 mm into which the 76 g cone sinks 10 mm.")
    ),
    form_items=(),
    rulings=(JUDGED_AS_PRINTED, AS_PRINTED, NON_PLASTIC),
)


def _cone(id: str, name: Text, rule: Rule, exported: Ags) -> Method:
    line = Text("The liquid limit WL is read at {depth} mm from the line of moisture against depth.", depth=rule.target)
    return replace(
        CASAGRANDE,
        id=id,
        name=name,
        readings=Cone,
        calculate=partial(calculate, partial(by_cone, rule)),
        layout=sheet.cone(rule),
        batch=sheet.CONE_BATCH,
        example=partial(example.cone, rule.target),
        rules=(DROPS_APART, *CASAGRANDE.rules),
        formulas=_formulas(line),
        ags=exported,
    )


DECLARED = (
    _cone("14tcn128-2002.cone", Text("80 g cone"), CONE_80, ags.CONE_80_G),
    _cone("14tcn128-2002.vasiliev", Text("76 g Vasiliev cone"), CONE_76, ags.CONE_76_G),
    CASAGRANDE,
    ONE_POINT_CONE,
    *PROPERTIES,
)
