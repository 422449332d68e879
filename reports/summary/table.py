"""The table's shape. Every figure in it is already rounded, so whatever draws it only copies digits."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import Enum
from functools import cached_property
from math import ceil
from typing import Literal, NamedTuple

from labsite.text import Text, local_number
from samples.models import Layer, Project, Sample
from tests_app.models import Record, Revision

from .layouts import Settings


class Mark(Enum):
    """A sign beside a figure, which survives a photocopier, and what it means."""

    PROVISIONAL = "*", Text("Provisional: not approved yet")
    OUTLIER = "#", Text("Far from the rest of its layer (Grubbs' test, 5 %), and kept in the statistics")
    LEFT_OUT = "¶", Text("Far from the rest of its layer, and left out of the statistics")
    DEVIATION = "†", Text("The test deviates from its standard: see its result sheet")
    OVERSATURATED = "§", Text("Saturation over 102 %: the moisture and the densities do not fit together")
    APPROXIMATE = "‡", Text("Named by the plasticity index alone, or by the nearest grain group")

    def __init__(self, sign: str, meaning: Text) -> None:
        self.sign, self.meaning = sign, meaning


class Measure(NamedTuple):
    """
    What a figure is of. Only figures of one measure share a column and its statistics.

    `load` is in kPa. `variant` tells apart the results of unlike apparatus or schemes. A size band has the name `band`
    and its two `ends` in mm, of which an open one is None.
    """

    name: str
    load: float | None = None
    variant: str = ""
    ends: tuple[float | None, float | None] = (None, None)

    @property
    def key(self) -> str:
        """A stored format."""
        return "|".join(
            f"{part:g}" if isinstance(part, int | float) else part or "" for part in (*self[:3], *self.ends)
        )


@dataclass(frozen=True, slots=True)
class Cell:
    """
    `record` is the one sheet that a figure comes from. A figure worked out from several has none. `exact` is the figure
    before it was converted and rounded. `variant` spells out its measure's, and `remark` is true of this figure alone.
    """

    content: Decimal | Text | str | None = None
    span: int = 1
    record: Record | None = None
    marks: tuple[Mark, ...] = ()
    exact: float | None = None
    variant: Text | None = None
    remark: Text | None = None

    def __str__(self) -> str:
        if isinstance(self.content, Decimal):
            return local_number(f"{self.content:f}")
        return "–" if self.content is None else str(self.content)

    @property
    def is_words(self) -> bool:
        return isinstance(self.content, Text | str)

    @property
    def provisional(self) -> bool:
        return Mark.PROVISIONAL in self.marks

    @property
    def outlier(self) -> bool:
        return Mark.OUTLIER in self.marks

    @property
    def left_out(self) -> bool:
        return Mark.LEFT_OUT in self.marks

    @property
    def signs(self) -> str:
        return "".join(mark.sign for mark in self.marks)


@dataclass(frozen=True)
class Column:
    """`meaning` spells out a heading that is a symbol. `width` is relative to a figure's. Words have no `measure`."""

    heading: Text | str
    unit: str = ""
    meaning: Text | None = None
    width: float = 1
    measure: Measure | None = None
    key: str = ""


@dataclass(frozen=True)
class Group:
    """A heading of the first row, over its columns' headings in the second."""

    heading: Text
    columns: tuple[Column, ...]


@dataclass(frozen=True)
class Row:
    """
    Naming is the slow part of a row, so it waits until the row is shown. It reads nothing from the database.
    `measured` has all of a sample's figures, those of hidden columns too.
    """

    kind: Literal["sample", "statistic", "mean"]
    figures: tuple[Cell, ...]
    naming: Callable[[], Iterable[Cell]] = tuple
    sample: Sample | None = None
    measured: Mapping[Measure, Cell] = field(default_factory=dict)

    @cached_property
    def cells(self) -> tuple[Cell, ...]:
        """Their spans add up to the table's width."""
        return (*self.figures, *self.naming())


@dataclass(frozen=True)
class Block:
    """A layer's samples and then its statistics. Samples that are in no layer have none."""

    layer: Layer | None
    title: Text
    rows: tuple[Row, ...]
    statistics: tuple[Row, ...]


@dataclass(frozen=True)
class Table:
    """
    `revisions` are all that it draws on. While any sample is `awaiting_choice`, it must not be issued. The samples of
    `withdrawn` lack the figures of a withdrawn sheet.
    """

    project: Project
    approved_only: bool
    groups: tuple[Group, ...]
    blocks: tuple[Block, ...]
    revisions: tuple[Revision, ...]
    awaiting_choice: tuple[Sample, ...]
    settings: Settings = field(default_factory=Settings)
    withdrawn: tuple[Sample, ...] = ()

    @property
    def columns(self) -> list[Column]:
        return [column for group in self.groups for column in group.columns]

    @property
    def rows(self) -> list[Row]:
        return [row for block in self.blocks for row in block.rows]

    def part(self, stretches: Mapping[Layer | None, slice]) -> list[Block]:
        """Those rows of those layers. A layer's statistics follow its last row."""
        return [
            replace(block, rows=block.rows[rows], statistics=block.statistics if rows.stop >= len(block.rows) else ())
            for block in self.blocks
            if (rows := stretches.get(block.layer))
        ]


def cut(lengths: Mapping[Layer | None, int], most: int) -> list[dict[Layer | None, slice]]:
    """
    Parts of up to `most` rows, and at least one. Only a longer layer is cut, and then evenly.

    >>> cut({None: 5}, most=4)
    [{None: slice(0, 3, None)}, {None: slice(3, 5, None)}]
    """
    parts: list[dict[Layer | None, slice]] = [{}]
    room = most
    for layer, length in lengths.items():
        size = ceil(length / ceil(length / most))
        for start in range(0, length, size):
            stop = min(start + size, length)
            if stop - start > room or layer in parts[-1]:
                parts.append({})
                room = most
            parts[-1][layer] = slice(start, stop)
            room -= stop - start
    return parts


def marks_in(blocks: Iterable[Block]) -> list[Mark]:
    """Those in use, for a legend."""
    rows = (row for block in blocks for row in (*block.rows, *block.statistics))
    used = {mark for row in rows for cell in row.cells for mark in cell.marks}
    return [mark for mark in Mark if mark in used]
