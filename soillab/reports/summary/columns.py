"""The table's columns, and one sample's figures under them."""

from collections.abc import Iterable
from itertools import pairwise

from soillab.labsite.text import Text
from soillab.tests_app.methods.core.curve import Band, bands
from soillab.tests_app.methods.grading.bands import heading
from soillab.tests_app.properties.counting import Source
from soillab.tests_app.properties.derived import Derived
from soillab.tests_app.properties.names import NATIONAL, System
from soillab.tests_app.properties.values import GRAIN_SCATTER, PROPERTIES

from .table import Cell, Column, Group, Mark

SIZES = (40, 20, 10, 5, 2, 1, 0.5, 0.25, 0.1, 0.05, 0.01, 0.005)
BANDS = list(pairwise((None, *SIZES, None)))
PHYSICAL = ("moisture", "bulk_density", "dry_density", "particle_density", "void_ratio", "porosity", "saturation")
LIMITS = ("liquid_limit", "plastic_limit", "plasticity_index", "liquidity_index")
PEAK = ("max_dry_density", "optimum_moisture")
NAMED = (*PHYSICAL, *LIMITS, *PEAK)
SCATTER = (*(GRAIN_SCATTER for _ in BANDS), *(PROPERTIES[name].usual_scatter for name in NAMED))
"""For each column of figures."""

IDENTITY = Group(
    Text("Sample"),
    (
        Column(Text("Borehole"), width=1.6),
        Column(Text("Sample no."), width=1.6),
        Column(Text("Layer"), width=1),
        Column(Text("Depth"), "m", width=2.1),
    ),
)


def groups(systems: list[System]) -> tuple[Group, ...]:
    names = [Column(Text("Symbol"), width=1.6), Column(NATIONAL.label, width=10)]
    names += [Column(system.label, width=1.8) for system in systems if system != NATIONAL]
    return (
        IDENTITY,
        Group(Text("Grain content (%), by size in mm"), tuple(Column(heading(Band(*ends, 0))) for ends in BANDS)),
        _properties(Text("Physical properties"), PHYSICAL, width=1.15),
        _properties(Text("Plasticity"), LIMITS),
        _properties(Text("Compaction"), PEAK, width=1.25),
        Group(Text("Soil name"), tuple(names)),
    )


def _properties(title: Text, names: Iterable[str], width: float = 1) -> Group:
    described = (PROPERTIES[name] for name in names)
    return Group(title, tuple(Column(each.symbol, each.unit, each.label, width) for each in described))


def figures(derived: Derived) -> dict[int, Cell]:
    """The cells that a sample has, by the column of figures where each starts."""
    cells = _grain_cells(derived)
    oversaturated = bool(derived.phases and derived.phases.work.checks)
    for place, name in enumerate(NAMED, len(BANDS)):
        if value := derived.values.get(name):
            more = (Mark.OVERSATURATED,) if oversaturated and name == "saturation" else ()
            cells[place] = Cell(value.printed, record=value.record, marks=marks_of(value.sources) + more)
        elif derived.non_plastic and name in LIMITS[:3]:
            source = derived.givers["non_plastic"]
            cells[place] = Cell("NP", record=source.record, marks=marks_of((source,)))
    return cells


def _grain_cells(derived: Derived) -> dict[int, Cell]:
    if not derived.curve:
        return {}
    source, cells = derived.givers["curve"], {}
    marks = marks_of((source,))
    for band in bands(derived.curve, SIZES):
        start = 0 if band.coarse is None else SIZES.index(band.coarse) + 1
        end = len(BANDS) if band.fine is None else SIZES.index(band.fine) + 1
        cells[start] = Cell(derived.grain_rounding(band.percent), end - start, source.record, marks)
    return cells


def marks_of(sources: tuple[Source, ...]) -> tuple[Mark, ...]:
    provisional = (Mark.PROVISIONAL,) if any(source.provisional for source in sources) else ()
    deviation = (Mark.DEVIATION,) if any(source.revision.deviation_reason for source in sources) else ()
    return provisional + deviation
