"""The table's columns, and a row's cells in line under them."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from labsite.numbers import plain
from labsite.text import Text
from samples.models import Sample
from samples.models.samples import metres
from tests_app.methods.core import units
from tests_app.methods.core.curve import Band
from tests_app.methods.core.properties import Family, Property
from tests_app.methods.grading.bands import heading
from tests_app.properties.derived import Derived
from tests_app.properties.names import Name, System
from tests_app.properties.values import PROPERTIES

from .layouts import SIZES, Layout
from .measures import BAND, cells_of, marks_of
from .table import Cell, Column, Group, Mark, Measure

__all__ = ["IDENTITY", "SIZES", "figures", "groups", "marks_of"]

BLANK = Cell()
GRAINS = Text("Grain content (%), by size in mm")
OTHERS = Family(Text("Other properties"))
NAMES = Text("Soil name")
NAME_WIDTH = 10
WITHOUT_SYMBOLS = ("ip", "tcvn9362")

IDENTITY_COLUMNS = {
    column.key: column
    for column in (
        Column(Text("No."), width=0.8, key="serial"),
        Column(Text("Laboratory no."), width=1.8, key="number"),
        Column(Text("Borehole"), width=1.6, key="borehole"),
        Column(Text("Sample no."), width=1.6, key="field_number"),
        Column(Text("Layer"), width=1, key="layer"),
        Column(Text("Depth"), "m", width=2.1, key="depth"),
        Column(Text("Depth from"), "m", key="depth_from"),
        Column(Text("Depth to"), "m", key="depth_to"),
    )
}


def identity_group(keys: Sequence[str]) -> Group:
    return Group(Text("Sample"), tuple(column for key, column in IDENTITY_COLUMNS.items() if key in keys))


IDENTITY = identity_group(Layout().identity)


def identity_cells(sample: Sample, group: Group, serial: int = 0) -> tuple[Cell, ...]:
    top, bottom = (None if end is None else metres(end) for end in (sample.depth_from, sample.depth_to))
    contents: dict[str, Decimal | Text | str | None] = {
        "serial": Decimal(serial),
        "number": sample.number,
        "borehole": sample.borehole.name,
        "field_number": sample.field_number,
        "layer": sample.layer.name if sample.layer else None,
        "depth": top if bottom is None else Text("{top}–{bottom}", top=top, bottom=bottom),
        "depth_from": top,
        "depth_to": bottom,
    }
    return tuple(Cell(contents[column.key]) for column in group.columns)


def by_family(names: Iterable[str]) -> list[tuple[Text, list[Property]]]:
    """Properties under their headings. Those that have none come last."""
    families: dict[str, tuple[Text, list[Property]]] = {}
    for declared in sorted((PROPERTIES[name] for name in names), key=lambda each: each.family is None):
        title = (declared.family or OTHERS).title
        families.setdefault(title.english, (title, []))[1].append(declared)
    return list(families.values())


class Figures:
    """The columns that some cell fills. `filled` has one cell of each measure."""

    def __init__(self, filled: Mapping[Measure, Cell], properties: Sequence[str], unit: str) -> None:
        reached = sorted({size for measure in filled for size in measure.ends if size}, reverse=True)
        bands = pairwise((None, *reached, None)) if reached else ()
        groups = [Group(GRAINS, tuple(map(_band_column, bands)))]
        for title, members in by_family(properties):
            groups.append(Group(title, tuple(column for each in members for column in _columns(each, filled, unit))))
        self.groups = [group for group in groups if group.columns]
        listed = [column.measure for group in self.groups for column in group.columns if column.measure]
        self.width = len(listed)
        self.places = {measure: (start, 1) for start, measure in enumerate(listed)}
        for measure in filled.keys() - self.places.keys():
            if measure.name == BAND:
                coarse, fine = measure.ends
                start = reached.index(coarse) + 1 if coarse else 0
                self.places[measure] = start, (reached.index(fine) if fine else len(reached)) + 1 - start
            elif measure.name in properties:
                self.places[measure] = next(self.places[each] for each in listed if each.name == measure.name)

    def placed(self, cells: Mapping[Measure, Cell]) -> dict[int, Cell]:
        """By the column where each starts. Of two that start together, the narrower stands."""
        shown = sorted(((*self.places[each], cell) for each, cell in cells.items() if each in self.places), key=_widest)
        return {start: cell if span == 1 else replace(cell, span=span) for start, span, cell in shown}

    def in_line(self, cells: Mapping[Measure, Cell]) -> Iterator[Cell]:
        placed, column = self.placed(cells), 0
        while column < self.width:
            yield (cell := placed.get(column, BLANK))
            column += cell.span


def _columns(declared: Property, filled: Mapping[Measure, Cell], unit: str) -> list[Column]:
    own = [measure for measure in filled if measure.name == declared.name]
    # NP names no apparatus, and stands in its property's first column.
    own = [measure for measure in own if filled[measure].exact is not None] or own
    several = len({measure.variant for measure in own}) > 1
    return [column_of(each, filled[each], unit, several) for each in sorted(own, key=lambda m: (m.variant, m.load))]


def _widest(placed: tuple[int, int, Cell]) -> int:
    return -placed[1]


def _band_column(ends: tuple[float | None, float | None]) -> Column:
    return Column(heading(Band(*ends, 0)), measure=Measure(BAND, ends=ends))


def column_of(measure: Measure, cell: Cell, unit: str, name_variant: bool = False) -> Column:
    if measure.name == BAND:
        return _band_column(measure.ends)
    declared, stress = PROPERTIES[measure.name], units.named(unit)
    symbol: Text | str = declared.symbol
    meaning = declared.label
    if measure.load is not None:
        symbol = Text("{symbol}({load})", symbol=symbol, load=Decimal(plain(stress.from_declared(measure.load))))
        meaning = Text("{name} (load in {unit})", name=meaning, unit=stress.symbol())
    if name_variant and cell.variant:
        meaning = Text("{name}: {variant}", name=meaning, variant=cell.variant)
    shown_unit = "" if declared.rounding.writes_unit else declared.unit_in(unit)
    return Column(symbol, shown_unit, meaning, (declared.family or OTHERS).width, measure)


NameColumn = tuple[Column, Callable[[Sequence[Name]], Cell]]


def name_columns(systems: Sequence[System]) -> Iterator[NameColumn]:
    """Each with what takes its cell from a sample's names. Only the leading system has both a symbol and words."""
    for place, system in enumerate(systems):
        if system.id not in WITHOUT_SYMBOLS:
            yield Column(system.label if place else Text("Symbol"), width=1.7), _name_cell(place, "symbol")
        if not place:
            yield Column(system.label, width=NAME_WIDTH, key="name"), _name_cell(place, "words")
        elif system.id in WITHOUT_SYMBOLS:
            yield Column(system.label, width=2.5), _name_cell(place, "words")


def _name_cell(place: int, part: str) -> Callable[[Sequence[Name]], Cell]:
    def cell(names: Sequence[Name]) -> Cell:
        name = names[place]
        marks = ((Mark.PROVISIONAL,) if name.provisional else ()) + ((Mark.APPROXIMATE,) if name.warnings else ())
        return Cell(content, marks=marks) if (content := getattr(name, part)) else BLANK

    return cell


def _fixed(more: Mapping[Measure, Cell]) -> Figures:
    single = [name for name in Layout().properties if not PROPERTIES[name].by_load]
    measures = [*(Measure(BAND, ends=ends) for ends in pairwise((None, *SIZES, None))), *map(Measure, single)]
    return Figures({**dict.fromkeys(measures, BLANK), **more}, single, units.KPA.id)


def groups(systems: list[System]) -> tuple[Group, ...]:
    """A fixed set of columns, for programs that lay out a table of their own: all the usual ones, filled or not."""
    return IDENTITY, *_fixed({}).groups, Group(NAMES, tuple(column for column, _cell in name_columns(systems)))


def figures(derived: Derived) -> dict[int, Cell]:
    """The cells that a sample has under `groups`, by the column of figures where each starts."""
    found = cells_of(replace(derived, stress_unit=units.KPA.id), SIZES, units.KPA.id)
    cells = {each._replace(variant=""): cell for each, cell in found.items() if each.load is None}
    return _fixed(cells).placed(cells)
