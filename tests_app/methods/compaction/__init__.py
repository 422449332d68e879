from labsite.text import Text

from ..core.method import Method, Test
from ..core.tins import MEAN_MOISTURE
from . import calculation, example, oversize
from .apparatus import ENERGY
from .calculation import CALCULATED, DRY, MAXIMUM, OPTIMUM
from .equipment import MOULD, RAMMER
from .properties import PROPERTIES
from .readings import Oversize, Proctor
from .sheet import OVERSIZE_LAYOUT, PROCTOR_LAYOUT

STANDARD = "14 TCN 135:2005"
COMPACTION = Test("compaction", Text("Compaction"), position=60)
RULINGS = (
    Text(
        "The standard says only to draw a curve through or near the points. The peak is that of a modified Akima curve."
    ),
    Text("The water term of the trial formula in 3.3.2.5, and formulas (3.5) and (C.6), each lack a factor of 100."),
    Text("The 5.5 in the formula of 3.3.2.4 is kilograms."),
)

PROCTOR = Method(
    id="14tcn135-2005.proctor",
    standard=STANDARD,
    test=COMPACTION,
    name=Text("Proctor, standard or modified"),
    readings=Proctor,
    calculate=calculation.calculate,
    figures=(MAXIMUM, OPTIMUM, *CALCULATED, ENERGY),
    layout=PROCTOR_LAYOUT,
    starter={"layers": "3"},
    gives={"max_dry_density": ("max_dry_density",), "optimum_moisture": ("optimum_moisture",)},
    peak_points=(MEAN_MOISTURE, DRY),
    example=example.proctor,
    rulings=RULINGS,
)
OVERSIZE = Method(
    id="14tcn135-2005.oversize",
    standard=STANDARD,
    test=COMPACTION,
    name=Text("gravelly soil (Appendix C)"),
    readings=Oversize,
    calculate=oversize.calculate,
    figures=(*oversize.WHOLE_PEAK, *oversize.MATRIX_PEAK, ENERGY),
    layout=OVERSIZE_LAYOUT,
    starter={"layers": "3"},
    gives={"max_dry_density": ("whole_max_dry_density",), "optimum_moisture": ("whole_optimum_moisture",)},
    peak_points=(oversize.WHOLE_MOISTURE, oversize.WHOLE_DENSITY),
    example=example.oversize,
    rulings=(
        *RULINGS,
        Text("The text gives 30 % of gravel to both values of K. It takes 0.98."),
        Text("A peak set by eye is that of the part under 2 mm, and is converted to the whole soil like any point."),
    ),
)

DECLARED = (PROCTOR, OVERSIZE, MOULD, RAMMER, *PROPERTIES)
