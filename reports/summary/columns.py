"""The table's columns, and one sample's figures under them."""

from collections.abc import Iterator
from itertools import groupby, pairwise

from labsite.text import Text
from tests_app.methods.core.curve import Band, bands
from tests_app.methods.grading.bands import heading
from tests_app.methods.grading.properties import GRAIN_SCATTER
from tests_app.properties.counting import Source
from tests_app.properties.derived import Derived
from tests_app.properties.names import NATIONAL, System
from tests_app.properties.values import PROPERTIES

from .table import Cell, Column, Group, Mark

SIZES = (40, 20, 10, 5, 2, 1, 0.5, 0.25, 0.1, 0.05, 0.01, 0.005)
BANDS = list(pairwise((None, *SIZES, None)))
TABLED = [each for each in PROPERTIES.values() if each.family]
NAMED = tuple(each.name for each in TABLED)
NOT_FOR_NON_PLASTIC = ("liquid_limit", "plastic_limit", "plasticity_index")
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
        *_families(),
        Group(Text("Soil name"), tuple(names)),
    )


def _families() -> Iterator[Group]:
    for family, members in groupby(TABLED, lambda each: each.family):
        assert family
        yield Group(family.title, tuple(Column(each.symbol, each.unit, each.label, family.width) for each in members))


def figures(derived: Derived) -> dict[int, Cell]:
    """The cells that a sample has, by the column of figures where each starts."""
    cells = _grain_cells(derived)
    oversaturated = bool(derived.phases and derived.phases.work.checks)
    for place, name in enumerate(NAMED, len(BANDS)):
        if value := derived.values.get(name):
            more = (Mark.OVERSATURATED,) if oversaturated and name == "saturation" else ()
            cells[place] = Cell(value.printed, record=value.record, marks=marks_of(value.sources) + more)
        elif derived.non_plastic and name in NOT_FOR_NON_PLASTIC:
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
