from labsite.text import Text

from ..core.layout import Entries, Section, Table
from ..core.method import Basis, Method, Test
from . import calculation, example
from .ags import CONSTANT_AGS, FALLING_AGS
from .calculation import (
    AT_20,
    LEAST_RUNS,
    MEASURED,
    SPREAD,
    Constant,
    ConstantRun,
    Falling,
    FallingRun,
    Permeameter,
    Run,
)
from .properties import PERMEABILITY, PROPERTIES

STANDARD = "TCVN 8723:2012"
TEST = Test("permeability", Text("Permeability test"), position=130)
WORKED = (Run.time, Run.temperature, MEASURED, AT_20, Run.omitted)
CONDITIONS = Section(
    Text("Equipment and conditions"), Entries(Permeameter.condition, Permeameter.preparation, Permeameter.remarks)
)
AT_20_FORMULA = Text(
    "Each run is brought to 20 °C by the viscosity of water at its temperature over that at 20 °C. "
    "The result is the mean of the runs that are not omitted."
)

CONSTANT_HEAD = Method(
    id="tcvn8723-2012.constant",
    standard=STANDARD,
    basis=Basis.PRACTICE,
    test=TEST,
    name=Text("constant head"),
    readings=Constant,
    calculate=calculation.constant_head,
    figures=(PERMEABILITY.figure(),),
    rules=(LEAST_RUNS, SPREAD),
    layout=(
        Section(
            Constant.runs.label,
            Entries(Constant.length, Constant.area),
            Table(Constant.runs, ConstantRun.head, ConstantRun.volume, *WORKED),
        ),
        CONDITIONS,
    ),
    gives={"permeability": ("permeability",)},
    ags=CONSTANT_AGS,
    example=example.constant_head,
    formulas=(Text("For each run, k = Q L / (A h t), where Q is the water collected under the head h."), AT_20_FORMULA),
)
FALLING_HEAD = Method(
    id="tcvn8723-2012.falling",
    standard=STANDARD,
    basis=Basis.PRACTICE,
    test=TEST,
    name=Text("falling head"),
    readings=Falling,
    calculate=calculation.falling_head,
    figures=(PERMEABILITY.figure(),),
    rules=(LEAST_RUNS, SPREAD),
    layout=(
        Section(
            Falling.runs.label,
            Entries(Falling.length, Falling.area, Falling.standpipe_area),
            Table(Falling.runs, FallingRun.head_start, FallingRun.head_end, *WORKED),
        ),
        CONDITIONS,
    ),
    gives={"permeability": ("permeability",)},
    ags=FALLING_AGS,
    example=example.falling_head,
    formulas=(Text("For each run, k = a L / (A t) × ln(h₁ / h₂), where a is the standpipe's area."), AT_20_FORMULA),
)

DECLARED = (CONSTANT_HEAD, FALLING_HEAD, *PROPERTIES)
