from dataclasses import replace

from labsite.text import Text

from ..compression import FIGURES, FORMULAS, STANDARD
from ..compression.ags import AGS
from ..compression.sheet import starter
from ..compression.steps import LEAST_STEPS
from ..core.method import Basis, Method, Test
from ..core.units import CONVERSION_RULING
from .calculation import calculate
from .example import example
from .properties import COMPRESSION_INDEX, CV, GIVES, PERMEABILITY, PRECONSOLIDATION, PROPERTIES, SWELLING_INDEX
from .readings import Consolidation
from .sheet import LAYOUT, USUAL_LOADS

SECOND_OPINION = replace(
    PRECONSOLIDATION.figure(name="preconsolidation_silva", optional=True),
    label=Text("Second opinion, by Pacheco Silva"),
)

CONSOLIDATION = Method(
    id="tcvn4200-2012.consolidation",
    standard=STANDARD,
    basis=Basis.PRACTICE,
    test=Test("consolidation", Text("Consolidation"), position=90),
    name=Text("in the oedometer"),
    readings=Consolidation,
    calculate=calculate,
    figures=(
        PRECONSOLIDATION.figure(),
        SECOND_OPINION,
        COMPRESSION_INDEX.figure(),
        SWELLING_INDEX.figure(optional=True),
        CV.figure(optional=True),
        PERMEABILITY.figure(name="permeability", optional=True),
        *FIGURES,
    ),
    rules=(LEAST_STEPS,),
    layout=LAYOUT,
    starter=starter(*USUAL_LOADS),
    gives=GIVES,
    ags=AGS,
    example=example,
    formulas=(
        *FORMULAS,
        Text(
            "Cc is the steepest slope of e against log p between two neighbouring steps of first loading. "
            "Cs is the slope of the first unloading, down to its lowest pressure above 0."
        ),
        Text(
            "Pc is by Casagrande: the bisector of the level and the tangent at the knee meets the virgin line. "
            "The knee is the step at which the slope grows most. Pacheco Silva's construction gives a second opinion."
        ),
        Text(
            "Cv = 0.848 H² / t₉₀ by Taylor's root time, and Cv = 0.197 H² / t₅₀ by Casagrande's log time. "
            "H is half the specimen's mean height during the step."
        ),
        Text("The permeability is k = Cv × mv × the unit weight of water, with Cv by root time if there is one."),
        Text("The sample takes Cv and k from the step to 200 kPa, or else from the last loading step that has them."),
    ),
    rulings=(
        CONVERSION_RULING,
        Text("The bisector has half the tangent's slope, so that Pc does not depend on the chart's scale."),
    ),
)

DECLARED = (CONSOLIDATION, *PROPERTIES)
