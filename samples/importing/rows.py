"""Walks the rows under a header. A row is a sample, an error, or named in a note: none is dropped in silence."""

import re
from collections.abc import Callable
from decimal import Decimal
from itertools import pairwise
from typing import TypeVar

from labsite.tables import Sheet, Value, as_text, column_letters
from labsite.tables.delimited import ALIGNED
from labsite.text import Text
from samples.importing import values, vocabulary
from samples.importing.dates import DateReader
from samples.importing.header import Header, header_at, is_numbering
from samples.importing.listing import ListedSample, Listing, Problem, shortened, some
from samples.importing.numbering import numbers_columns
from samples.importing.values import BadValue
from samples.importing.vocabulary import is_code

T = TypeVar("T")
Cells = dict[str, Value]


class RowReader:
    """`borehole` is the one named above the header, if any; `separator` is that of a text file."""

    def __init__(
        self, sheet: Sheet, header: Header, listing: Listing, *, borehole: str, date_order: str, separator: str
    ) -> None:
        self.sheet, self.header, self.listing, self.separator = sheet, header, listing, separator
        self.columns = {"top" if role in ("depth", "depth_from") else role: at for role, at in header.by_role.items()}
        self.body = [row for row in sheet.rows if row > header.last_row]
        self.read_date = DateReader((self._cell(row, "sampled_on") for row in self.body), date_order)
        self.borehole: Value = borehole
        self.above: Cells = {}
        self.signed = False
        self.heading_until = 0
        self.filled: list[int] = []
        self.dittos: list[int] = []
        self.skipped: list[str] = []
        self.unknown_types: dict[str, None] = {}

    def read(self) -> None:
        for row in self.body:
            cells = {role: self._cell(row, role) for role in self.columns}
            if row <= self.heading_until or self._repeats_header(row, cells) or self._only_continues(row):
                continue
            if self._is_about_a_layer(row, cells) or self._numbers_columns(row, cells):
                self._leave_out(row)
            elif self._is_sample(row, cells):
                self._read_sample(row, cells)
            else:
                self._pass_over(row, cells)
        self._write_notes()

    def _cell(self, row: int, role: str) -> Value:
        """A cell merged downwards holds for each of its rows; one merged across, for one role only."""
        if role not in self.columns:
            return ""
        number = self.columns[role].number
        left = self.sheet.merged_into.get((row, number), (row, number))[1]
        if left != number and any(left <= other.number < number for other in self.columns.values()):
            return ""
        return self.sheet.value(row, number)

    def _only_continues(self, row: int) -> bool:
        """The lower part of a sample whose cells are merged over several rows."""
        merged = all((row, self.columns[role].number) in self.sheet.merged_into for role in ("sample", "top"))
        own = any(column.number in self.sheet.rows[row] for column in self.columns.values())
        return merged and not own and self._cell(row, "top") != ""

    def _repeats_header(self, row: int, cells: Cells) -> bool:
        if _has_digit(cells["top"]):
            return self.header.last_row > 0 and row == self.heading_until + 1 and is_numbering(self.sheet, row)
        if sum(vocabulary.is_heading(as_text(value)) for value in self.sheet.rows[row].values()) < 2:
            return False
        ours = self.header.rows
        if ours and all(self.sheet.rows.get(row + top - ours[0]) == self.sheet.rows[top] for top in ours):
            self.heading_until = row + ours[-1] - ours[0]
            return True
        again = header_at(self.sheet, row)
        if len(again.missing) > 1:
            return False
        self.heading_until = again.last_row
        roles = self.header.by_role
        for role, column in again.by_role.items():
            if role in roles and (roles[role].number != column.number or column.unit not in ("", roles[role].unit)):
                message = Text("A second table with other columns starts here. Move it to a sheet of its own.")
                self._fail(message, row, column.letters)
                self.heading_until = self.body[-1]
                break
        return True

    def _numbers_columns(self, row: int, cells: Cells) -> bool:
        short = all(len(as_text(cells[role])) < 6 for role in ("sample", "top"))
        return short and not _is_lettered(as_text(cells["sample"])) and numbers_columns(self.sheet, row)

    def _is_about_a_layer(self, row: int, cells: Cells) -> bool:
        """Its title, or a statistic of its samples. Neither ends a borehole's group."""
        borehole, sample, top = (as_text(cells.get(role, "")) for role in ("borehole", "sample", "top"))

        def is_label(text: str) -> bool:
            symbol = not top and vocabulary.is_statistic_symbol(text)
            return symbol or vocabulary.is_statistic(text) or vocabulary.is_layer_line(text)

        # A column of layers may say "Lớp 1" beside each sample, and a sample may be called TB.
        if values.is_depth(top) and sample and not is_label(borehole) and (borehole or not is_label(sample)):
            return False
        first = [as_text(value) for _, value in sorted(self.sheet.rows[row].items())[:2]]
        if _is_lettered(sample) and not is_label(sample) and not is_label(borehole):
            return False
        return any(map(is_label, (*first, borehole, sample, top)))

    def _leave_out(self, row: int) -> None:
        self.skipped.append(f"{row} ({shortened(as_text(min(self.sheet.rows[row].items())[1]), 30)})")

    def _is_sample(self, row: int, cells: Cells) -> bool:
        """Whether the row is meant as a sample, though it may have errors."""
        borehole, sample, top = (as_text(cells.get(role, "")) for role in ("borehole", "sample", "top"))
        texts = [as_text(value) for _, value in sorted(self.sheet.rows[row].items())]
        if any(vocabulary.is_total(text) for text in {texts[0], borehole, sample}):
            return False
        if values.is_depth(values.one_end(top)) and (sample or not self.signed):
            return True
        if any(vocabulary.is_signature(text) for text in {texts[0], borehole, sample, top}):
            return False
        if len(texts) == 1 and (vocabulary.borehole_named_in(texts[0]) or " " in texts[0]):
            return False
        if is_code(borehole) and (sample or top):
            return True
        if self.signed:
            return is_code(sample) and is_code(top)
        if vocabulary.type_of(as_text(cells.get("type", ""))) or is_code(sample):
            return True
        if is_code(borehole) and cells.get("sampled_on"):
            return True
        numbered = texts[0].isdigit() and bool(sample or top or cells.get("description"))
        return numbered or bool(re.fullmatch(r"\w\S*", sample))

    def _pass_over(self, row: int, cells: Cells) -> None:
        texts = [as_text(value) for _, value in sorted(self.sheet.rows[row].items())]
        words = [text for text in texts if re.search(r"\w", text)]
        in_its_column = as_text(cells.get("borehole", ""))
        if not words or (len(words) == 1 and words[0].isdigit() and not in_its_column):
            return  # a ruled line, or a row numbered in advance
        if any(vocabulary.is_signature(text) or vocabulary.is_total(text) for text in texts):
            self.signed = True
        elif named := borehole_in(texts) or (in_its_column if is_code(in_its_column) else ""):
            self.borehole, self.signed = named, False
            self.skipped.append(f"{row} ({shortened(words[0], 30)})")
            return
        # An unknown line may start another borehole's group, so the last name must not run on past it.
        only_results = min(self.sheet.rows[row]) > max(self.columns[role].number for role in ("sample", "top"))
        if in_its_column or not (only_results or (len(texts) == 1 and cells.get("description"))):
            self.borehole = ""
        self.skipped.append(f"{row} ({shortened(words[0], 30)})")

    def _read_sample(self, row: int, cells: Cells) -> None:
        self.signed = False
        errors_before = len(self.listing.errors)
        self._fill_in(row, cells)
        if not self._fits_header(row):
            return

        def read(role: str, parse: Callable[[Value], T], required: Text | None = None) -> T | None:
            value = cells.get(role, "")
            try:
                if required and not as_text(value).strip("-–—?"):
                    raise BadValue(required)
                if value == "" or (role in ("depth_to", "type", "sampled_on") and _is_blank(value)):
                    return None
                return parse(value)
            except BadValue as error:
                self._fail(error.message, row, self.columns[role].letters if role in self.columns else "")
                return None

        borehole = read("borehole", values.name_of, Text("The borehole is missing."))
        sample = read("sample", values.name_of, Text("The sample's field number is missing."))
        depths = read("top", lambda value: self._depths(value, "top"), Text("The depth is missing."))
        bottom = read("depth_to", lambda value: self._bottom(value, depths))
        kind = read("type", self._type)
        sampled_on = read("sampled_on", self.read_date)
        description = read("description", lambda value: values.text_of(value, values.LONGEST_DESCRIPTION))
        if borehole and sample and depths and len(self.listing.errors) == errors_before:
            bottom = depths[1] if bottom is None else bottom
            listed = ListedSample(row, borehole, sample, depths[0], bottom, kind or "", sampled_on, description or "")
            self.listing.add(listed, self.columns["sample"].letters)

    def _fill_in(self, row: int, cells: Cells) -> None:
        for role in ("borehole", "type", "sampled_on", "description"):
            text = as_text(cells.get(role, ""))
            # As a type, NT is "nguyên trạng" and not "như trên".
            if vocabulary.is_ditto(text) and role in self.above and text != "NT":
                cells[role] = "" if role == "borehole" else self.above[role]
                self.dittos.append(row)
        if cells.get("borehole", "") == "" and self.borehole != "":
            cells["borehole"] = self.borehole
            self.filled.append(row)
        self.borehole, self.above = cells.get("borehole", ""), cells

    def _fits_header(self, row: int) -> bool:
        """In a text file, one separator too many or too few moves every later value into the wrong column."""
        if not (self.separator and self.header.rows):
            return True
        width, last = max(self.sheet.widths[top] for top in self.header.rows), max(self.sheet.rows[row])
        # Decimal commas without quotation marks may spill into columns that were empty.
        after_depths = self.columns.get("depth_to", self.columns["top"]).number + 1
        if self.separator == "," and self.sheet.widths[row] > width and self.sheet.text(row, after_depths).isdigit():
            last = self.sheet.widths[row]
        if last > width or (self.separator in (ALIGNED, " ") and last != width):
            message = Text(
                "This row has {count} fields, but the header has {width}. "
                "Put values that contain the separator “{separator}” in quotation marks, or save as .xlsx.",
                count=last,
                width=width,
                separator=self.separator.replace("\t", "Tab"),
            )
            self._fail(message, row, column_letters(last))
            return False
        return True

    def _depths(self, value: Value, role: str) -> tuple[Decimal, Decimal | None]:
        if "depth_to" in self.columns and isinstance(value, str) and len(value) < 60:
            value = values.one_end(value)
        top, bottom = values.depths_of(value, self.columns[role].unit or "m")
        _check_order(top, bottom)
        return top, bottom

    def _bottom(self, value: Value, depths: tuple[Decimal, Decimal | None] | None) -> Decimal:
        bottom, further = self._depths(value, "depth_to")
        if further is not None or (depths and depths[1] not in (None, bottom)):
            raise BadValue(Text("This row gives two different bottom depths. Keep one."))
        if depths:
            _check_order(depths[0], bottom)
        return bottom

    def _type(self, value: Value) -> str:
        text = values.text_of(value, values.LONGEST_DESCRIPTION)
        if not (kind := vocabulary.type_of(text)):
            self.unknown_types[shortened(text, 30)] = None
        return kind

    def _fail(self, message: Text, row: int, column: str) -> None:
        self.listing.errors.append(Problem(message, row, column))

    def _write_notes(self) -> None:
        notes = self.listing.notes
        notes += self.read_date.notes
        if self.filled:
            notes.append(Text("Rows without a borehole take the one written above: {rows}.", rows=some(self.filled)))
        if dittos := sorted(set(self.dittos)):
            notes.append(Text("Ditto marks take the value of the row above: {rows}.", rows=some(dittos)))
        if self.skipped:
            notes.append(Text("Rows that are not samples were left out: {rows}.", rows=some(self.skipped, 40)))
        if hidden := [sample.row for sample in self.listing.samples if sample.row in self.sheet.hidden_rows]:
            notes.append(Text("Hidden rows were read too: {rows}.", rows=some(hidden)))
        if self.unknown_types:
            notes.append(unknown_types(list(self.unknown_types)))


def unknown_types(typed: list[str]) -> Text:
    return Text("These types are neither undisturbed nor disturbed, and were left empty: {types}.", types=some(typed))


def borehole_in(texts: list[str]) -> str:
    """The borehole that a line such as "Hố khoan: HK1" names, in one cell or in two."""
    pairs = [f"{label} {name}" for label, name in pairwise(texts) if vocabulary.is_heading(label)]
    named = {name for line in texts + pairs if (name := vocabulary.borehole_named_in(line))}
    return named.pop() if len(named) == 1 else ""


def _check_order(top: Decimal, bottom: Decimal | None) -> None:
    if bottom is not None and bottom < top:
        raise BadValue(Text("The bottom ({bottom} m) is above the top ({top} m).", top=top, bottom=bottom))


def _has_digit(value: Value) -> bool:
    return bool(re.search(r"\d", as_text(value)))


def _is_lettered(text: str) -> bool:
    return is_code(text) and bool(re.search(r"[^\W\d]", text))


def _is_blank(value: Value) -> bool:
    return isinstance(value, str) and vocabulary.means_nothing(value)
