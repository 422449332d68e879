"""Standard compaction as it is done under TCVN 4201:2012, with its correction for grains over 5 mm."""

from dataclasses import dataclass, replace

from labsite.text import Text

from ..core import quantities
from ..core.fields import OptionalNumber, Rows
from ..core.layout import Entries, Presets, Section
from ..core.rounding import TENTH
from ..core.rules import Rule
from ..core.sheet import CONDITIONS
from ..core.work import Work
from ..particle_density.properties import label_of
from . import calculation, sheet
from .apparatus import EFFORT, SMALL_MOULD, STANDARD, Apparatus, energy_of
from .chart import chart
from .mixing import BEFORE, corrected, mixed
from .readings import Compaction, Point

OVERSIZE_FROM = Rule(
    "oversize_from", Text("Share over 5 mm above which the peak is corrected"), quantities.PERCENT, "3"
)
SETS = {
    f"blows-{blows}": Apparatus("", STANDARD, Text("{blows} blows a layer", blows=blows), SMALL_MOULD, 2.5, 30, blows)
    for blows in (25, 40, 50)
}


class Tcvn4201(Compaction):
    points = Rows(Compaction.points.label, Point, start=5, least=1, most=Compaction.points.most)
    oversize_percent = OptionalNumber(Text("Share over 5 mm"), quantities.PERCENT, symbol="P")
    oversize_density = OptionalNumber(label_of(Text("of the part over 5 mm")), quantities.PARTICLE_DENSITY, symbol="ρ′")


@dataclass(frozen=True)
class Results(calculation.Results):
    whole_max_dry_density: float | None
    whole_optimum_moisture: float | None


def calculate(readings: Tcvn4201, work: Work) -> Results:
    calculation.follow_digits(work, *BEFORE)
    oversize = None
    with work.attempt():
        oversize = _oversize(readings, work)
    with work.attempt():
        work.say(readings, EFFORT, _effort(readings))
    compacted = calculation.compact(readings, work)
    work.chart = chart([compacted.plot], readings.particle_density, work=work)
    top, effort = compacted.plot.top, _effort(readings)
    whole = mixed(top, *oversize, moisture=0) if top and oversize else None
    work.variant = effort
    return Results(
        **vars(compacted.results(energy_of(readings), corrected(effort) if whole else effort)),
        whole_max_dry_density=whole.dry_density if whole else None,
        whole_optimum_moisture=whole.moisture if whole else None,
    )


def _effort(readings: Tcvn4201) -> Text:
    return Text(
        "{mass} kg rammer, {layers} layers of {blows} blows",
        mass=TENTH(readings.rammer_mass),
        layers=readings.layers,
        blows=readings.blows,
    )


def _oversize(readings: Tcvn4201, work: Work) -> tuple[float, float] | None:
    percent = readings.oversize_percent
    if percent is None or TENTH(percent) <= work.rule(OVERSIZE_FROM):
        return None
    return percent, work.need(readings, Tcvn4201.oversize_density)


PRESETS = Presets(
    Text("Blows for the soil"), {key: replace(each.preset, label=each.soil) for key, each in SETS.items()}
)
LAYOUT = (
    sheet.TRAYS,
    sheet.soil(Tcvn4201, Tcvn4201.particle_density),
    sheet.apparatus(PRESETS),
    sheet.points(Tcvn4201),
    Section(
        Text("Correction for oversize"), Entries(Tcvn4201.oversize_percent, Tcvn4201.oversize_density), folded=True
    ),
    sheet.BY_EYE,
    CONDITIONS,
)
BATCH = sheet.batch(Tcvn4201, BEFORE, Tcvn4201.mould, PRESETS, Tcvn4201.mould_mass, Tcvn4201.mould_volume)
