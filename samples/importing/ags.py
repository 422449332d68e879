"""Boreholes and samples from AGS4. Real files break its rules, so only what would lose or shift a value is refused."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

from labsite.numbers import NotANumber, parse_number
from labsite.tables import MOST_ROWS, Book, Sheet, Unreadable
from labsite.tables.decoding import decode
from labsite.tables.grid import as_text, tidy
from labsite.text import Text
from samples.importing import spelling, values, vocabulary
from samples.importing.dates import DateReader
from samples.importing.listing import ListedBorehole, ListedSample, Listing, Options, Problem, some
from samples.importing.rows import unknown_types
from samples.importing.values import BadValue

GROUPS = ("PROJ", "ABBR", "LOCA", "SAMP")
LARGEST = {"LOCA_GL": 9000, "SAMP_BASE": values.DEEPEST}

Record = dict[str, str]

_AGS4 = re.compile(rb'(?:^|[\r\n])\W{0,6}GROUP"? ?, ?"?\w{3,4}"?[ ,"]*[\r\n]+\W{0,3}HEADING', re.IGNORECASE)
_AGS3 = re.compile(rb'(?:^|[\r\n])\W{0,6}\*\*\??[A-Z]{3,4}"?[ ,"]*[\r\n]+\W{0,3}\*')
_DESCRIPTOR = re.compile(r'\s*"?(GROUP|HEADING|UNIT|TYPE|DATA)"? ?,', re.IGNORECASE)


def is_ags(content: bytes) -> bool:
    start = content[:8000].replace(b"\0", b"")
    if _AGS3.search(start):
        raise Unreadable(Text("This is an AGS3 file. Only AGS4 can be read: ask the sender for it, or convert it."))
    return bool(_AGS4.search(start))


def read(content: bytes, options: Options) -> Listing:
    text, notes = decode(content, options.encoding, "cp1252")
    reader = _Reader(Listing(notes=notes, is_ags=True))
    reader.parse(text)
    return _listing(reader, options)


def is_ags_book(book: Book) -> bool:
    """AGS4 that was saved as a workbook, with a sheet for each group or all on one."""
    rows = (cells for sheet in book.sheets for cells in sheet.rows.values())
    return any(cells.get(1) == "HEADING" and "SAMP_TOP" in cells.values() for cells in rows)


def read_book(book: Book, options: Options) -> Listing:
    book.raise_refusal()
    reader = _Reader(Listing(notes=book.notes, is_ags=True))
    for sheet in book.sheets:
        reader.parse_sheet(sheet)
    if not reader.groups["SAMP"]:  # each group of results names its samples too
        tested = next((rows for rows in reader.groups.values() if rows and "SAMP_TOP" in rows[0][1]), [])
        reader.groups["SAMP"] = tested
    return _listing(reader, options)


def _cells(sheet: Sheet, row: int) -> list[str]:
    return [sheet.text(row, column) for column in range(1, max(sheet.rows[row]) + 1)]


def _listing(reader: "_Reader", options: Options) -> Listing:
    reader.restore_spellings()
    for _, project in reader.groups["PROJ"][:1]:
        name = " ".join(filter(None, (project.get("PROJ_ID"), project.get("PROJ_NAME"))))
        reader.listing.notes.append(Text("The file is AGS4, from the project “{name}”.", name=name[:200]))
    reader.read_boreholes()
    reader.read_samples(options.date_order)
    return reader.listing


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """Each record with its line number. A line with no descriptor is the rest of a value that held a line break."""
    start, parts = 0, [""]
    for number, line in enumerate(io.StringIO(text, newline=None), 1):
        if _DESCRIPTOR.match(line):
            yield start, " ".join(parts).strip()
            start, parts = number, [line.strip()]
        elif line.strip(' ,"\n') or not parts[-1].rstrip(",").endswith('"'):
            parts.append(line.strip())
    yield start, " ".join(parts).strip()


def _fields(line: str, expected: int) -> list[str]:
    # Splitting on "," forgives quotation marks that were not doubled, as in 6" casing.
    plain = [field.replace('""', '"') for field in line[1:-1].split('","')]
    if len(plain) == expected and line.startswith('"') and line.endswith('"'):
        return plain
    try:
        return next(csv.reader([line], skipinitialspace=True))
    except csv.Error:
        return plain


class _Reader:
    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        self.groups: dict[str, list[tuple[int, Record]]] = defaultdict(list)
        self.units: Record = {}
        self.first_records: dict[tuple[str, str, Decimal], Record] = {}
        self.mended: dict[str, list[int]] = defaultdict(list)

    def parse(self, text: str) -> None:
        group = ""
        headings: list[str] = []
        for number, line in _lines(text):
            descriptor = found[1].upper() if (found := _DESCRIPTOR.match(line)) else ""
            if descriptor != "GROUP" and (group not in GROUPS or not descriptor):
                continue
            fields = [as_text(tidy(field)) for field in _fields(line, len(headings) + 1)[1:]]
            if descriptor == "GROUP":
                group, headings = "".join(fields[:1]).upper(), []
            elif descriptor == "HEADING":
                headings = [field.upper() for field in fields if field]
            elif descriptor == "UNIT":
                self.units |= dict(zip(headings, fields, strict=False))
            elif descriptor == "DATA" and any(fields):
                self._add(group, number, line, headings, fields)

    def parse_sheet(self, sheet: Sheet) -> None:
        group = sheet.name.strip().upper()
        headings: list[str] = []
        for row in sheet.rows:
            descriptor, *fields = _cells(sheet, row)
            match descriptor.upper():
                case "GROUP":
                    group = "".join(fields[:1]).upper()
                case "HEADING":
                    headings = [field.upper() for field in fields]
                case "UNIT":
                    self.units |= {name: unit for name, unit in zip(headings, fields, strict=False) if unit}
                case "DATA" if any(fields):
                    self._add(group, row, "", headings, fields)

    def _add(self, group: str, number: int, line: str, headings: list[str], fields: list[str]) -> None:
        cut_off = len(fields) < len(headings) and (line.count('"') % 2 or line.endswith(","))
        if group in ("LOCA", "SAMP") and (cut_off or any(fields[len(headings) :])):
            message = Text(
                "This line has {count} fields, but its group has {width} headings.",
                count=len(fields),
                width=len(headings),
            )
            self.listing.errors.append(Problem(message, number, group))
        elif len(self.groups[group]) == MOST_ROWS:
            raise Unreadable(Text("Group {group} is over the limit of {most} rows.", group=group, most=MOST_ROWS))
        else:
            self.groups[group].append((number, {name: at for name, at in zip(headings, fields, strict=False) if at}))

    def restore_spellings(self) -> None:
        names = {record.get("LOCA_ID"): spelling.restored(record, "LOCA_ID") for _, record in self.groups["LOCA"]}
        for _, record in (*self.groups["LOCA"], *self.groups["SAMP"]):
            true = {heading: spelling.restored(record, heading) for heading in ("SAMP_REF", "SAMP_DESC")}
            true["LOCA_ID"] = names.get(record.get("LOCA_ID"), "")
            record.update({heading: tidy(text) for heading, text in true.items() if text})

    def read_boreholes(self) -> None:
        for number, record in self.groups["LOCA"]:
            try:
                name = values.name_of(record.get("LOCA_ID", ""))
            except BadValue as error:
                self.listing.errors.append(Problem(error.message, number, "LOCA_ID"))
                continue
            figures = [self._metres(number, record, heading) for heading in ("LOCA_NATE", "LOCA_NATN", "LOCA_GL")]
            if name:
                is_pit = record.get("LOCA_TYPE", "").upper() in ("TP", "IP", "HP", "HDP", "OP", "TT")
                self.listing.boreholes.append(ListedBorehole(number, name, is_pit, *figures))

    def _metres(self, number: int, record: Record, heading: str) -> Decimal | None:
        if heading not in record:
            return None
        with suppress(NotANumber):
            metres = parse_number(record[heading]) * values.METRES_IN[self._unit(heading)]
            if abs(metres) < LARGEST.get(heading, 10**9):
                return metres if metres == round(metres, 3) else round(metres, 3)
        self.mended[heading].append(number)
        return None

    def _unit(self, heading: str) -> str:
        return vocabulary.unit_in(self.units.get(heading, "")) or "m"

    def read_samples(self, date_order: str) -> None:
        records = self.groups["SAMP"]
        read_date = DateReader((record.get("SAMP_DTIM", "") for _, record in records), date_order)
        kinds = self._types()
        unnamed, renamed, depthless = [], [], []
        for number, record in records:
            if "SAMP_TOP" not in record:
                depthless.append(number)
            elif sample := self._sample(number, record, kinds.get(record.get("SAMP_TYPE", ""), ""), read_date):
                if "SAMP_REF" not in record:
                    unnamed.append(number)
                # AGS4 also tells samples apart by type and identifier; here only the name can.
                if mark := self._distinction(sample, record):
                    suffix = f" ({mark[:40]})"
                    sample = replace(sample, sample=sample.sample[: values.LONGEST_NAME - len(suffix)] + suffix)
                    renamed.append(number)
                self.listing.add(sample, "SAMP_REF")
        notes = self.listing.notes
        notes += read_date.notes
        if depthless:
            notes.append(Text("Samples with no depth (SAMP_TOP) were left out: lines {rows}.", rows=some(depthless)))
        if unnamed:
            note = Text("Samples with no SAMP_REF are named by SAMP_ID, or by type: lines {rows}.", rows=some(unnamed))
            notes.append(note)
        if renamed:
            note = Text(
                "Samples that share a name and depth got their type or ID added: lines {rows}.", rows=some(renamed)
            )
            notes.append(note)
        for heading, lines in self.mended.items():
            notes.append(
                Text("{name} cannot be right, and was left empty: lines {rows}.", name=heading, rows=some(lines))
            )
        if unknown := [code for code, kind in kinds.items() if not kind]:
            notes.append(unknown_types(unknown))
        if not records:
            notes.append(Text("The file lists no samples."))

    def _distinction(self, sample: ListedSample, record: Record) -> str:
        """What sets this record apart from an earlier one of the same name and depth; "" if there is none."""
        first = self.first_records.setdefault(sample.identity, record)
        differing = [key for key in ("SAMP_TYPE", "SAMP_ID") if record.get(key) != first.get(key)]
        return " ".join(record.get(key, "-") for key in differing)

    def _types(self) -> dict[str, str]:
        """Each code that is used, by the file's own explanation of it or else by its usual meaning."""
        explained = {
            record.get("ABBR_CODE"): record.get("ABBR_DESC", "").lower()
            for _, record in self.groups["ABBR"]
            if record.get("ABBR_HDNG") == "SAMP_TYPE"
        }
        kinds = {}
        for code in dict.fromkeys(record["SAMP_TYPE"] for _, record in self.groups["SAMP"] if "SAMP_TYPE" in record):
            said = re.search("(un)?disturbed", explained.get(code, ""))
            kinds[code] = vocabulary.type_of(said[0] if said else code)
        return kinds

    def _sample(self, number: int, record: Record, kind: str, read_date: DateReader) -> ListedSample | None:
        heading = "LOCA_ID"
        try:
            if not (borehole := values.name_of(record.get(heading, ""))):
                raise BadValue(Text("The borehole is missing."))
            heading = "SAMP_TOP"
            top = values.depths_of(record[heading], self._unit(heading))[0]
            heading = "SAMP_REF"
            name = values.name_of(record.get(heading) or record.get("SAMP_ID") or record.get("SAMP_TYPE", "-"))
            heading = "SAMP_DESC"
            description = values.text_of(record.get(heading, ""), values.LONGEST_DESCRIPTION)
        except BadValue as error:
            self.listing.errors.append(Problem(error.message, number, heading))
            return None
        bottom = self._metres(number, record, "SAMP_BASE")
        if bottom is not None and bottom < top:
            self.mended["SAMP_BASE"].append(number)
            bottom = None
        try:
            sampled_on = read_date(record["SAMP_DTIM"]) if "SAMP_DTIM" in record else None
        except BadValue:
            self.mended["SAMP_DTIM"].append(number)
            sampled_on = None
        return ListedSample(number, borehole, name, top, bottom, kind, sampled_on, description)
