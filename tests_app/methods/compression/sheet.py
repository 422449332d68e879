from functools import partial

from labsite.text import Text

from ..core.layout import Batch, Entries, Preset, Presets, Remark, Section, Table
from ..core.loads import load_presets
from ..core.readings import Typed
from .calculation import CORRECTION
from .properties import A_1_2, MODULUS_1_2
from .readings import Oedometer, Quick, Step
from .steps import COMPRESSIBILITY, COMPRESSION, INITIAL, MODULUS, MODULUS_KIND, MV, STEP_VOID_RATIO


def starter(*loads: float) -> Typed:
    return {"height": "20", "dial": "0.01", "steps": [{"pressure": f"{load:g}"} for load in loads]}


def _with_beta(beta: str, typed: Typed) -> Typed:
    return {**typed, "beta": beta}


BETAS = Presets(
    Text("Usual β"),
    {
        "beta_sand": Preset(Text("Sand: 0.80"), partial(_with_beta, "0.80")),
        "beta_sandy_loam": Preset(Text("Sandy loam: 0.74"), partial(_with_beta, "0.74")),
        "beta_clay_loam": Preset(Text("Clay loam: 0.62"), partial(_with_beta, "0.62")),
        "beta_clay": Preset(Text("Clay: 0.40"), partial(_with_beta, "0.40")),
    },
)
LOADS = load_presets(
    Quick.steps,
    Step.pressure,
    (12.5, 25, 50, 100, 200),
    (25, 50, 100, 200),
    (25, 50, 100, 200, 400),
    (50, 100, 200, 400),
    (100, 200, 400, 800),
)
COLUMNS = (Step.pressure, Step.settlement, Step.machine, COMPRESSION, STEP_VOID_RATIO, COMPRESSIBILITY, MV, MODULUS)
MACHINE = Entries(Oedometer.oedometer, Oedometer.height, Oedometer.dial)
INITIAL_STATE = Section(
    Text("Initial state"),
    Entries(Oedometer.moisture, Oedometer.bulk_density, Oedometer.particle_density, Oedometer.void_ratio, INITIAL),
    Remark(Text("e₀ is this test's own, from the figures as printed here."), printed=True),
    printed=50,
)
FACTORS = Section(Text("Modulus"), BETAS, Entries(Oedometer.beta, Oedometer.mk, MODULUS_KIND), printed=50)
CONDITIONS = Section(
    Text("Equipment and conditions"),
    Entries(Oedometer.unit, Oedometer.diameter, Oedometer.condition, Oedometer.preparation, Oedometer.remarks),
)

LAYOUT = (
    Section(
        Quick.steps.label,
        MACHINE,
        LOADS,
        Table(Quick.steps, *COLUMNS, Step.soaked),
        Entries(Quick.final_settlement, CORRECTION),
    ),
    INITIAL_STATE,
    FACTORS,
    CONDITIONS,
)

BATCH = Batch(
    table=Table(Quick.steps, Step.pressure, Step.settlement, STEP_VOID_RATIO),
    across=True,
    shared=(LOADS, Quick.oedometer, Quick.height, Quick.dial, BETAS),
    entries=(Quick.oedometer, Quick.void_ratio, Quick.final_settlement),
    results=(INITIAL, A_1_2.figure(), MODULUS_1_2.figure()),
)
