"""The form of 14 TCN 135, Appendix B, with what clauses 3.5 and C.5 ask of a report."""

from typing import Any

from labsite.text import Text

from ..core.layout import Batch, Calculated, Entries, Presets, Remark, Section, Table
from ..core.readings import Field
from ..core.sheet import conditions
from ..core.tins import MEAN_MOISTURE, Tin, tin_table
from ..core.work import Figure
from . import oversize, trays
from .apparatus import EFFORT, ENERGY, SETS, SMALL_MOULD
from .calculation import BULK, DRY, WET_SOIL
from .readings import BANDS, Compaction, InMould, Oversize, Point, Proctor, Tcn135, Trays


def _sets(*, large_mould: bool) -> Presets:
    presets = {key: known.preset for key, known in SETS.items() if large_mould or known.mould_volume == SMALL_MOULD}
    return Presets(Text("Apparatus for the soil and effort"), presets)


def apparatus(presets: Presets) -> Section:
    return Section(
        Text("Method and compaction energy"),
        Entries(Compaction.mould, Compaction.rammer),
        presets,
        Entries(
            Compaction.mould_mass,
            Compaction.mould_volume,
            Compaction.rammer_mass,
            Compaction.drop,
            Compaction.layers,
            Compaction.blows,
            EFFORT,
            ENERGY,
        ),
        printed=50,
    )


def soil(sheet: type[Compaction], *densities: Field[Any] | Figure) -> Section:
    return Section(
        Text("Soil characteristics"),
        Entries(*densities, sheet.liquid_limit, sheet.plastic_limit),
        Entries(*(sheet.fields[name] for name in BANDS), sheet.cu, sheet.cc),
        printed=50,
    )


def points(sheet: type[InMould], *converted: Figure, title: Text | None = None) -> Section:
    tins, worked = tin_table(Point.tins), (MEAN_MOISTURE, BULK, DRY, *converted)
    table = Table(sheet.points, Point.total, WET_SOIL, tins, Point.moisture, *worked, Point.omitted)
    return Section(title or sheet.points.label, table)


def batch(sheet: type[InMould], results: tuple[Figure, ...], *shared: Field[Any] | Presets) -> Batch:
    table = Table(sheet.points, Point.total, tin_table(Point.tins), DRY)
    return Batch(table=table, later=(Tin.dry,), results=results, shared=shared)


CONDITIONS = conditions(Tcn135, Tcn135.started_on, Tcn135.finished_on)
TRAYS = Section(
    Compaction.trays.label,
    Remark(Text("Wet a trial tray until a squeezed lump holds together without soiling the hand, and note the water.")),
    Entries(
        Trays.moisture,
        Trays.coarse_percent,
        Trays.coarse_moisture,
        Trays.mass,
        trays.FINE_MASS,
        trays.COARSE_MASS,
        Trays.trial_water,
        trays.ESTIMATE,
        within=Compaction.trays,
    ),
    Calculated(trays.TABULATION),
    folded=True,
    printed=0,
)
# Not printed, because the result block and the warning give both peaks and the reason.
BY_EYE = Section(
    Text("Peak set by eye"),
    Entries(Compaction.eye_density, Compaction.eye_moisture, Compaction.eye_reason),
    folded=True,
    printed=0,
)
GRAVEL = Section(
    Oversize.gravel_tins.label, tin_table(Oversize.gravel_tins), Entries(oversize.GRAVEL_MOISTURE), printed=50
)
CONVERSION = Section(
    Text("Conversion to the whole soil"),
    Entries(Oversize.gravel_percent, oversize.FACTOR, Oversize.largest_grain),
    Entries(*(cell for pair in oversize.RESCALED.items() for cell in pair)),
    Remark(
        Text(
            "Appendix C is informative and approximate. It is meant for soil with at most 20 % of 20 to 60 mm gravel."
        ),
        printed=True,
    ),
    printed=50,
)

PROCTOR_LAYOUT = (
    TRAYS,
    soil(Proctor, Proctor.particle_density, Proctor.gravel_density, Proctor.matrix_density),
    apparatus(_sets(large_mould=True)),
    points(Proctor),
    BY_EYE,
    CONDITIONS,
)
OVERSIZE_LAYOUT = (
    TRAYS,
    soil(Oversize, Oversize.particle_density, Oversize.gravel_density, oversize.PARTICLE_DENSITY),
    apparatus(_sets(large_mould=False)),  # C.2.2
    points(
        Oversize,
        oversize.WHOLE_MOISTURE,
        oversize.WHOLE_DENSITY,
        title=Text("Compacted specimens of the part under 2 mm"),
    ),
    GRAVEL,
    CONVERSION,
    BY_EYE,
    CONDITIONS,
)
