"""Recognising a worksheet: its method, its row of headings and what each column holds."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from labsite.tables import Sheet, Value, column_letters
from labsite.text import Text
from tests_app import methods
from tests_app.methods.core.method import Method
from tests_app.methods.core.units import KPA, StressUnit
from tests_app.scope import known_methods

from .columns import Column, bare, columns_of, known_headings

ROWS_SEARCHED = 30
MOST_COLUMNS_SHOWN = 100
LEFT_OUT = "-"


@dataclass(frozen=True)
class Chosen:
    """The user's word on one worksheet. A method of `LEFT_OUT`, or a column's key of "", leaves it out."""

    method_id: str = ""
    columns: Mapping[int, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Problem:
    message: Text
    sheet: str = ""
    row: int | None = None
    column: str = ""


@dataclass
class Found:
    """One of the file's columns."""

    number: int
    heading: str
    example: str
    column: Column | None

    @property
    def letters(self) -> str:
        return column_letters(self.number)


@dataclass
class Worksheet:
    """With no method it is not read. `candidates` are then the methods that its headings fit equally well."""

    index: int
    sheet: Sheet
    method: Method | None = None
    candidates: list[str] = field(default_factory=list)
    heading_row: int = 0
    found: list[Found] = field(default_factory=list)
    places: dict[Column, int] = field(default_factory=dict)

    @property
    def rows(self) -> list[int]:
        return [row for row in self.sheet.rows if row > self.heading_row]

    @property
    def in_use(self) -> list[Found]:
        """The columns that hold something, for the user to check."""
        return [each for each in self.found if each.example][:MOST_COLUMNS_SHOWN]

    @property
    def unread(self) -> list[Found]:
        return [each for each in self.found if each.example and not each.column]

    @cached_property
    def offered(self) -> list[tuple[str, str]]:
        unit = next(iter(self.stress_units.values()), KPA)
        return [(key, each.heading_in(unit)) for key, each in columns_of(self.method.id).items()] if self.method else []

    @cached_property
    def stress_units(self) -> dict[Column, StressUnit]:
        """Those that its headings name."""
        read = ((each.column, each.heading) for each in self.found if each.column and each.example)
        return {column: unit for column, heading in read if (unit := column.unit_named_by(heading))}

    def value(self, row: int, column: Column) -> Value:
        return self.sheet.value(row, self.places[column]) if column in self.places else ""

    def is_merged(self, row: int, column: Column) -> bool:
        return (row, self.places[column]) in self.sheet.merged_into

    def problem(self, message: Text, row: int | None = None, column: Column | None = None) -> Problem:
        place = self.places.get(column) if column else None
        return Problem(message, self.sheet.name, row, column_letters(place) if place else "")


def is_heading(text: str) -> bool:
    heading = bare(text)
    return any(heading in known_headings(method_id) for method_id in methods.methods())


def recognise(index: int, sheet: Sheet, expected: Collection[str], chosen: Chosen) -> Worksheet:
    """`expected` are the methods of the records that it may be meant for."""
    worksheet = Worksheet(index, sheet)
    if chosen.method_id == LEFT_OUT:
        return worksheet
    top = {row: [sheet.text(row, at) for at in sheet.rows[row]] for row in islice(sheet.rows, ROWS_SEARCHED)}
    headings = {row: {bare(text) for text in texts} for row, texts in top.items()}
    titled = (name for texts in top.values() for text in texts for name in re.findall(r"\[([\w.~-]+)\]", text))
    known = known_methods()
    named = next((name for name in (chosen.method_id, *titled) if name in known), None)
    fits = {
        method_id: max((len(found & known_headings(method_id).keys()), -row) for row, found in headings.items())
        for method_id in ([named] if named else expected)
    }
    best = max(fits.values(), default=(0, 0))
    if not named and best[0] < 2:
        return worksheet
    worksheet.candidates = [method_id for method_id, fit in fits.items() if fit == best]
    if len(worksheet.candidates) == 1:
        worksheet.method, worksheet.heading_row = known[worksheet.candidates[0]], -best[1]
        _place_columns(worksheet, worksheet.method.id, chosen.columns)
    return worksheet


def _place_columns(worksheet: Worksheet, method_id: str, chosen: Mapping[int, str]) -> None:
    sheet, examples = worksheet.sheet, {}
    for row in reversed(worksheet.rows):
        examples.update(dict.fromkeys(sheet.rows[row], row))
    for number in sorted({*sheet.rows[worksheet.heading_row], *examples}):
        heading = sheet.text(worksheet.heading_row, number)
        column = known_headings(method_id).get(bare(heading))
        if number in chosen:
            column = columns_of(method_id).get(chosen[number])
        example = sheet.text(examples[number], number) if number in examples else ""
        worksheet.found.append(Found(number, heading, example, column))
    for each in sorted(worksheet.found, key=lambda each: not each.example):
        if each.column:
            worksheet.places.setdefault(each.column, each.number)
