from dataclasses import replace

from labsite.text import Text

from ..core.drying import OVEN_RULES
from ..core.method import Basis, Method, Test
from ..core.tins import MEAN_MOISTURE, TIN_FORMULA, TIN_RULES
from . import calculation, example, oversize, tcvn4201, tcvn12790
from .ags import by_rammer
from .apparatus import ENERGY
from .calculation import CALCULATED, DRY, LEAST_POINTS, LEAST_RISE, MAXIMUM, OPTIMUM
from .equipment import MOULD, RAMMER
from .mixing import AFTER, BEFORE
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
FORMULAS = (
    TIN_FORMULA,
    Text("A point's bulk density is γw = (m₁ − m₀) / V, and its dry density γc = γw / (1 + 0.01 W)."),
    Text("The maximum dry density and the optimum moisture are at the top of a smooth curve through the points."),
    Text("The saturation line is γc = ρs / (1 + 0.01 W ρs)."),
)
OF_WHOLE_SOIL = {
    "max_dry_density": ("whole_max_dry_density", "max_dry_density"),
    "optimum_moisture": ("whole_optimum_moisture", "optimum_moisture"),
}

PROCTOR = Method(
    id="14tcn135-2005.proctor",
    standard=STANDARD,
    test=COMPACTION,
    name=Text("Proctor"),
    version=2,
    readings=Proctor,
    calculate=calculation.calculate,
    figures=(MAXIMUM, OPTIMUM, *CALCULATED, ENERGY),
    layout=PROCTOR_LAYOUT,
    starter={"layers": "3"},
    gives={"max_dry_density": ("max_dry_density",), "optimum_moisture": ("optimum_moisture",)},
    peak_points=(MEAN_MOISTURE, DRY),
    example=example.proctor,
    ags=by_rammer(),
    rules=(LEAST_POINTS, LEAST_RISE, *TIN_RULES, *OVEN_RULES),
    formulas=FORMULAS,
    form_items=("borrow_pit", "position", "sampled_on", "description"),
    rulings=RULINGS,
)
OVERSIZE = replace(
    PROCTOR,
    id="14tcn135-2005.oversize",
    name=Text("gravelly soil (Appendix C)"),
    readings=Oversize,
    calculate=oversize.calculate,
    figures=(*oversize.WHOLE_PEAK, *oversize.MATRIX_PEAK, ENERGY),
    layout=OVERSIZE_LAYOUT,
    gives={"max_dry_density": ("whole_max_dry_density",), "optimum_moisture": ("whole_optimum_moisture",)},
    peak_points=(oversize.WHOLE_MOISTURE, oversize.WHOLE_DENSITY),
    example=example.oversize,
    formulas=(
        *FORMULAS,
        Text(
            "Each point is converted to the whole soil, with m % of gravel: "
            "γc,hh = K γc ρG / (0.01 m K γc + (1 − 0.01 m) ρG) and Whh = (1 − 0.01 m) W + 0.01 m WG. "
            "K is 0.98 up to 30 % of gravel, and 0.96 above."
        ),
    ),
    rulings=(
        *RULINGS,
        Text("The text gives 30 % of gravel to both values of K. It takes 0.98."),
        Text("A peak set by eye is that of the part under 2 mm, and is converted to the whole soil like any point."),
    ),
)
TCVN_4201 = replace(
    PROCTOR,
    id="tcvn4201-2012.proctor",
    standard="TCVN 4201:2012",
    basis=Basis.PRACTICE,
    name=Text("standard compaction"),
    version=1,
    readings=tcvn4201.Tcvn4201,
    calculate=tcvn4201.calculate,
    figures=(*BEFORE, *AFTER, *CALCULATED, ENERGY),
    layout=tcvn4201.LAYOUT,
    batch=tcvn4201.BATCH,
    gives=OF_WHOLE_SOIL,
    example=example.tcvn4201,
    rules=(LEAST_POINTS.proposing("5"), LEAST_RISE, tcvn4201.OVERSIZE_FROM, *TIN_RULES, *OVEN_RULES),
    formulas=(
        *FORMULAS,
        Text(
            "With P % of grains over 5 mm, of density ρ′, the whole soil's maximum is γ ρ′ / (ρ′ − 0.01 P (ρ′ − γ)) "
            "and its optimum W (1 − 0.01 P), where γ and W are those of the peak."
        ),
    ),
    form_items=(),
    rulings=(Text("The peak is that of a modified Akima curve through the points."),),
)
TCVN_12790 = replace(
    TCVN_4201,
    id="tcvn12790-2020.proctor",
    standard="TCVN 12790:2020",
    basis=Basis.TEXT,
    name=Text("Proctor"),
    readings=tcvn12790.Tcvn12790,
    calculate=tcvn12790.calculate,
    figures=(*tcvn12790.PEAKS, tcvn12790.PERCENT, tcvn12790.GRAVITY),
    layout=tcvn12790.LAYOUT,
    batch=tcvn12790.BATCH,
    starter={},
    example=example.tcvn12790,
    ags=by_rammer(lambda sheet: tcvn12790.PROCEDURES[sheet.procedure].rammer_mass),
    rules=(tcvn12790.WET_POINTS, tcvn12790.OVERSIZE_FROM, *TIN_RULES),
    formulas=(
        *FORMULAS,
        Text(
            "With P % of oversize, the whole soil's maximum is 100 γ Gsb / (γ P + Gsb (100 − P)) and its optimum "
            "(W (100 − P) + W′ P) / 100, where γ and W are those of the peak, and W′ is the moisture of the oversize."
        ),
        Text("P is the oversize's share of the dry mass, and Gsb = A / (B − C)."),
    ),
)

DECLARED = (PROCTOR, OVERSIZE, TCVN_4201, TCVN_12790, MOULD, RAMMER, *PROPERTIES)
