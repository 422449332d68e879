"""How a sheet is laid out, after its standard's paper form. The screen, the PDF and the workbook all follow it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from labsite.text import Text

from .fields import Group, Rows
from .readings import Field, Typed
from .series import LongRows
from .work import Figure


class Entries:
    """Labelled cells, typed or calculated, of the sheet itself or of one group `within` it."""

    def __init__(self, *cells: Field[Any] | Figure, within: Group[Any] | None = None) -> None:
        self.cells = cells
        self.within = within


class Table:
    """One row for each of `rows`. A table among the columns gives each row several lines, such as a point's tins."""

    def __init__(
        self, rows: Rows[Any], *columns: "Field[Any] | Figure | Table", within: Group[Any] | None = None
    ) -> None:
        self.rows = rows
        self.columns = columns
        self.within = within


@dataclass(frozen=True)
class Curves:
    """The `series` of each of `rows`: cells to type in while it is short, and a curve once it is long."""

    rows: Rows[Any]
    series: LongRows


@dataclass(frozen=True)
class Calculated:
    """The place of the calculation's tabulation of this name."""

    name: str


@dataclass(frozen=True)
class Remark:
    text: Text
    printed: bool = False


@dataclass(frozen=True)
class Preset:
    """A button that rewrites readings. It must keep whatever was measured."""

    label: Text
    apply: Callable[[Typed], Typed]


@dataclass(frozen=True)
class Presets:
    """Keys are unique within a sheet."""

    label: Text
    options: Mapping[str, Preset]


Block = Entries | Table | Curves | Calculated | Remark | Presets


class Section:
    """
    A `folded` section opens on demand, or once it holds something. `printed` is its share of the page's width in
    percent, so that neighbours can stand side by side; 0 keeps it off the report.
    """

    def __init__(self, title: Text, *blocks: Block, folded: bool = False, printed: int = 100) -> None:
        self.title = title
        self.blocks = blocks
        self.folded = folded
        self.printed = printed


@dataclass(frozen=True, kw_only=True)
class Batch:
    """
    The part of a sheet that is filled in for many samples in one grid: a `table`, any `more` tables beside it, and
    `entries` typed once a sample. The cells in `later` belong to the second weighing, such as the one after drying.

    With `across`, a table's rows stand side by side, so that a sample takes one line. What is `shared` is chosen once
    above the grid, for all its samples: a preset of loads, or the machine.
    """

    table: Table
    results: tuple[Figure, ...]
    later: tuple[Field[Any], ...] = ()
    entries: tuple[Field[Any] | Figure, ...] = ()
    more: tuple[Table, ...] = ()
    across: bool = False
    shared: tuple[Field[Any] | Presets, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Timer:
    """
    Rows that are read against a clock. All times are in seconds, and `times` are those the standard plans.

    The clock starts when a stirring of `stirring` seconds ends. After the reading at `restir_after` the suspension is
    stirred again and the clock restarts from zero: every later time counts from the end of that second stirring.
    """

    rows: Rows[Any]
    time: Field[Any]
    reading: Field[Any]
    times: tuple[int, ...]
    stirring: int
    restir_after: int | None = None
    beside: tuple[Field[Any], ...] = ()  # typed with each reading
    vessel: str = ""  # the path of the cell that names what is being timed
    clause: str = ""

    def after_restir(self, time: float) -> bool:
        """Whether this time counts from the second stirring."""
        return self.restir_after is not None and time > self.restir_after
