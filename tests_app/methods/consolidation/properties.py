from decimal import Decimal

from labsite.numbers import Scientific, Thousandths
from labsite.text import Text

from ..compression.properties import PROPERTIES as OF_QUICK_COMPRESSION
from ..core.properties import Family, Property
from ..core.rounding import THOUSANDTH, WHOLE
from ..core.work import Figure

FAMILY = Family(Text("Consolidation"), 1.2)
CV_STEP = Figure("cv_step", Text("Cv and k are those of"), WHOLE)

PRECONSOLIDATION = Property(
    "preconsolidation",
    Text("Preconsolidation pressure"),
    "Pc",
    "kPa",
    Decimal(20),
    position=930,
    rounding=WHOLE,
    family=FAMILY,
)
COMPRESSION_INDEX = Property(
    "compression_index",
    Text("Compression index"),
    "Cc",
    "",
    Decimal("0.03"),
    position=940,
    rounding=THOUSANDTH,
    family=FAMILY,
)
SWELLING_INDEX = Property(
    "swelling_index",
    Text("Swelling index"),
    "Cs",
    "",
    Decimal("0.01"),
    position=950,
    rounding=THOUSANDTH,
    family=FAMILY,
)
CV = Property(
    "cv",
    Text("Coefficient of consolidation"),
    "Cv",
    "10⁻³ cm²/s",
    position=960,
    rounding=Thousandths(3),
    family=FAMILY,
    condition=CV_STEP.name,
)
PERMEABILITY = Property(
    "consolidation_permeability",
    Text("Permeability, from consolidation"),
    "kv",
    "cm/s",
    position=970,
    rounding=Scientific(2),
    family=FAMILY,
    condition=CV_STEP.name,
)
AS_IN_QUICK_COMPRESSION = tuple(
    each.renamed(
        f"consolidation_{each.name}",
        each.position + 100,
        label=Text("{what}, from consolidation", what=each.label),
        family=FAMILY,
    )
    for each in OF_QUICK_COMPRESSION
)

PROPERTIES = (*AS_IN_QUICK_COMPRESSION, PRECONSOLIDATION, COMPRESSION_INDEX, SWELLING_INDEX, CV, PERMEABILITY)
GIVES = {each.name: (each.name.removeprefix("consolidation_"),) for each in PROPERTIES}
