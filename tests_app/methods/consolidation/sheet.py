from labsite.text import Text

from ..compression.readings import Step
from ..compression.sheet import COLUMNS, CONDITIONS, FACTORS, INITIAL_STATE, MACHINE
from ..core.layout import Calculated, Curves, Entries, Preset, Presets, Section, Table
from ..core.loads import load_presets
from ..core.readings import Typed
from . import rates
from .properties import CV_STEP
from .readings import Consolidation, TimedStep

USUAL_LOADS = (25, 50, 100, 200, 400, 800, 200, 50)
LOADS = load_presets(
    Consolidation.steps,
    Step.pressure,
    (12.5, 25, 50, 100, 200, 400, 100, 25),
    USUAL_LOADS,
    (50, 100, 200, 400, 800, 1600, 400, 100),
)
TIMES = (6, 15, 30, 60, 120, 240, 480, 900, 1800, 3600, 7200, 14_400, 28_800, 86_400)


def _with_times(typed: Typed) -> Typed:
    """For each step that has a pressure and no series yet."""
    planned = [{"time": str(time)} for time in TIMES]
    steps = [step or {} for step in typed.get("steps") or ()]
    return {**typed, "steps": [{"times": planned, **step} if step.get("pressure") else step for step in steps]}


SCHEDULE = Presets(
    Text("Usual reading times"), {"usual_times": Preset(Text("From 6 seconds to 24 hours"), _with_times)}
)

LAYOUT = (
    Section(
        Consolidation.steps.label,
        MACHINE,
        LOADS,
        Table(Consolidation.steps, *COLUMNS, Step.soaked, TimedStep.t90, TimedStep.t50),
    ),
    Section(Text("Rate of consolidation"), Calculated(rates.TABULATION), Entries(CV_STEP)),
    Section(TimedStep.times.label, SCHEDULE, Curves(Consolidation.steps, TimedStep.times), folded=True),
    # Not printed, because the warning gives both knees.
    Section(Text("Knee, set by eye"), Entries(Consolidation.knee), folded=True, printed=0),
    INITIAL_STATE,
    FACTORS,
    CONDITIONS,
)
