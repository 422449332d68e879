"""What a file was read as: its samples, what was assumed, and what is wrong."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

from labsite.tables import column_letters
from labsite.text import Text
from samples.models.samples import Identity, identity_of, printed_depth

UNDISTURBED, DISTURBED = "undisturbed", "disturbed"


@dataclass(frozen=True)
class Options:
    """The user's word on what a file cannot say for itself. Empty means: work it out."""

    sheet: str = ""
    encoding: str = ""
    legacy_font: str = ""
    date_order: str = ""
    header_row: int | None = None
    columns: Mapping[int, str] = field(default_factory=dict)  # column number to role; "" leaves a column out


@dataclass(frozen=True, slots=True)
class ListedSample:
    row: int
    borehole: str
    sample: str
    depth_from: Decimal
    depth_to: Decimal | None = None
    type: str = ""
    sampled_on: date | None = None
    description: str = ""

    @property
    def identity(self) -> Identity:
        return identity_of(self.borehole, self.sample, self.depth_from)

    @property
    def details(self) -> tuple[object, ...]:
        return self.depth_to, self.type, self.sampled_on, self.description

    @property
    def depth(self) -> str:
        return printed_depth(self.depth_from, self.depth_to)

    def as_json(self) -> dict[str, Any]:
        return {
            "borehole": self.borehole,
            "sample": self.sample,
            "depth_from": float(self.depth_from),
            "depth_to": None if self.depth_to is None else float(self.depth_to),
            "type": self.type or None,
            "sampled_on": self.sampled_on.isoformat() if self.sampled_on else None,
            "description": self.description,
        }


@dataclass(frozen=True)
class ListedBorehole:
    """What AGS4 says of a location, in metres."""

    row: int
    name: str
    is_pit: bool = False
    easting: Decimal | None = None
    northing: Decimal | None = None
    ground_level: Decimal | None = None


@dataclass(frozen=True)
class Problem:
    """`column` is a spreadsheet's letter, or an AGS4 heading."""

    message: Text
    row: int | None = None
    column: str = ""

    def as_json(self) -> dict[str, Any]:
        return {"row": self.row, "column": self.column or None, "message": str(self.message)}


@dataclass
class Column:
    number: int
    heading: str = ""
    role: str = ""
    unit: str = "m"
    examples: list[str] = field(default_factory=list)

    @property
    def letters(self) -> str:
        return column_letters(self.number)


@dataclass
class Listing:
    samples: list[ListedSample] = field(default_factory=list)
    boreholes: list[ListedBorehole] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    errors: list[Problem] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)
    sheet_names: list[str] = field(default_factory=list)
    sheet: str = ""
    is_ags: bool = False
    _by_identity: dict[Identity, ListedSample] = field(default_factory=dict, repr=False)
    _repeats: list[int] = field(default_factory=list, repr=False)

    def add(self, sample: ListedSample, column: str) -> None:
        """Take a sample once. `column` is where its name stands."""
        twin = self._by_identity.setdefault(sample.identity, sample)
        if twin is sample:
            self.samples.append(sample)
        elif twin.details == sample.details:
            self._repeats.append(sample.row)
        else:
            message = Text(
                "Row {row} has the same borehole, sample and depth, but other details. Keep one of them.", row=twin.row
            )
            self.errors.append(Problem(message, sample.row, column))

    def column_of(self, role: str) -> str:
        return next((column.letters for column in self.columns if column.role == role), "")

    def finish(self) -> None:
        if self._repeats:
            self.notes.append(Text("Rows that repeat an earlier row count once: {rows}.", rows=some(self._repeats)))
        if not (self.samples or self.boreholes or self.errors):
            self.errors.append(Problem(Text("The file lists no samples.")))
        self.errors.sort(key=lambda error: error.row or 0)

    def as_json(self) -> dict[str, Any]:
        return {
            "samples": [sample.as_json() for sample in self.samples],
            "notes": [str(note) for note in self.notes],
            "errors": [error.as_json() for error in self.errors],
        }


def some(items: Sequence[object], most: int = 12) -> str:
    """
    >>> some([1, 2]), some([1, 2, 3, 4], most=2)
    ('1, 2', '1, 2… (+2)')
    """
    shown = ", ".join(str(item) for item in items[:most])
    return shown if len(items) <= most else f"{shown}… (+{len(items) - most})"


def shortened(text: str, most: int = 60) -> str:
    return text if len(text) <= most else f"{text[:most]}…"
