"""A file's bytes to the samples that it lists. Needs no database."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from labsite.tables import Book, Sheet, Unreadable, as_text, legacy, read_book
from labsite.tables.grid import check_size
from labsite.text import Text, folded
from samples.importing import ags, vocabulary
from samples.importing.header import Header, apply_choices, find_header, header_at, is_numbering
from samples.importing.listing import Listing, Options, Problem, some
from samples.importing.rows import RowReader, borehole_in
from samples.importing.vocabulary import DEPTHS, ROLES

_LOST_LETTER = re.compile(r"[^\W\d]\?[^\W\d]|\ufffd")
_READ_IN_WRONG_ENCODING = re.compile("á[º»]|Ä[‘ƒ]|Æ[°¡]")


def read_listing(content: bytes, options: Options | None = None) -> Listing:
    """Never raises for a bad file: all that is wrong with it is in the result's `errors`."""
    options = options or Options()
    try:
        check_size(content)
        listing = ags.read(content, options) if ags.is_ags(content) else _read_table(content, options)
    except Unreadable as error:
        return Listing(errors=[Problem(error.message, error.row)])
    listing.finish()
    return listing


def _read_table(content: bytes, options: Options) -> Listing:
    book = _open(content, options)
    if ags.is_ags_book(book):
        return ags.read_book(book, options)
    listing = Listing(notes=book.notes, sheet_names=[sheet.name for sheet in book.sheets if sheet.name and sheet.rows])
    if not (sheet := _choose_sheet(book, options, listing)):
        return listing
    if sheet.refusal:
        raise sheet.refusal
    if not options.sheet and any(other.refusal for other in book.sheets) and not _is_sample_list(sheet):
        book.raise_refusal()  # the list may be on the sheet that is too large
    listing.notes += [
        Text("The sheet “{name}” was not read. {cause}", name=other.name, cause=other.refusal.message)
        for other in book.sheets
        if other.refusal
    ]
    listing.sheet = sheet.name
    header = find_header(sheet) if options.header_row is None else header_at(sheet, options.header_row)
    header = header or _unrecognised_header(sheet)
    listing.errors += apply_choices(header, options.columns)
    listing.columns = list(header.columns.values())
    borehole = "" if "borehole" in header.by_role else _borehole_above(sheet, header)
    if missing := [role for role in header.missing if role != "borehole" or not borehole]:
        listing.errors.append(_missing_columns(header, missing))
    _check_letters(content, options, book, sheet, listing)
    if not listing.errors:
        listing.notes += _notes_on(sheet, header)
        if borehole:
            note = Text(
                "There is no borehole column. “{name}” was taken from a title or the sheet's name.", name=borehole
            )
            listing.notes.append(note)
        reader = RowReader(
            sheet, header, listing, borehole=borehole, date_order=options.date_order, separator=book.separator
        )
        reader.read()
    return listing


def _open(content: bytes, options: Options) -> Book:
    return read_book(
        content,
        encoding=options.encoding,
        legacy_font=options.legacy_font,
        is_heading=vocabulary.is_heading,
        every_sheet=False,
    )


def _choose_sheet(book: Book, options: Options, listing: Listing) -> Sheet | None:
    sheets = sorted((sheet for sheet in book.sheets if sheet.rows), key=lambda sheet: sheet.hidden)
    if options.sheet and not book.separator:
        named = [sheet for sheet in book.sheets if sheet.name == options.sheet]
        named += [sheet for sheet in sheets if folded(sheet.name) == folded(options.sheet)]
        named += [sheet for number, sheet in enumerate(book.sheets, 1) if str(number) == options.sheet]
        if not named:
            message = Text(
                "There is no sheet “{name}”. The sheets are: {names}.",
                name=options.sheet,
                names=some(listing.sheet_names),
            )
            listing.errors.append(Problem(message))
        return named[0] if named else None
    if len(sheets) == 1:
        return sheets[0]
    lists = [sheet for sheet in sheets if _is_sample_list(sheet)]
    chosen = (lists or [sheet for sheet in sheets if find_header(sheet)] or sheets)[0]
    listing.notes.append(Text("Of the workbook's sheets, “{name}” was read.", name=chosen.name))
    if others := [sheet.name for sheet in lists[1:]]:
        note = Text(
            "Other sheets also list samples, and were not read: {names}. Import each in turn.", names=some(others)
        )
        listing.notes.append(note)
    return chosen


def _is_sample_list(sheet: Sheet) -> bool:
    header = find_header(sheet)
    if not header or header.last_row == max(sheet.rows):
        return False
    return not header.missing or (header.missing == ["borehole"] and bool(_borehole_above(sheet, header)))


def _unrecognised_header(sheet: Sheet) -> Header:
    """For the user to assign columns by hand: the first full row, which is data if it holds a figure."""
    first_rows = list(islice(sheet.rows, 20))
    row = next((row for row in first_rows if len(sheet.rows[row]) >= 3), first_rows[0] if first_rows else 0)
    if not any(re.fullmatch(r"[-\d.,÷ ]+", as_text(value)) for value in sheet.rows.get(row, {}).values()):
        return header_at(sheet, row)
    return header_at(sheet, 0)


def _borehole_above(sheet: Sheet, header: Header) -> str:
    """A list of one borehole names it in a title, in a line before its samples, or on the sheet's tab."""
    near = [row for row in sheet.rows if row < min(header.rows, default=0)]
    if len(sheet.rows.get(header.last_row + 1, ())) == 1:
        near.append(header.last_row + 1)
    named = (borehole_in([as_text(value) for value in sheet.rows[row].values()]) for row in reversed(near))
    return next(filter(None, named), vocabulary.borehole_named_in(sheet.name))


def _missing_columns(header: Header, missing: list[str]) -> Problem:
    message = Text(
        "No column was recognised for: {roles}. Choose the columns, or head them Borehole, Sample and Depth.",
        roles=[ROLES[role] for role in missing],
    )
    return Problem(message, header.rows[0] if header.rows else None)


def _check_letters(content: bytes, options: Options, book: Book, sheet: Sheet, listing: Listing) -> None:
    """Say so when the whole sheet looks garbled. Nothing is changed on such a guess."""
    texts = _first_texts(sheet)
    whole = "\n".join(texts)
    if len(_READ_IN_WRONG_ENCODING.findall(whole)) > 1 or len(_LOST_LETTER.findall(whole)) > 1:
        message = Text(
            "Vietnamese letters were lost when this file was saved. Save the original as .xlsx or CSV UTF-8."
        )
    elif options.legacy_font:
        return
    else:
        if book.separator and book.notes:  # a code page was assumed, which hides the signs
            texts = _first_texts(_open(content, replace(options, encoding="latin-1")).sheets[0])
            if re.search("[\u1ea0-\u1ef9]", whole) and not listing.errors:
                return
        if not (font := legacy.likely_encoding(texts)):
            return
        message = Text(
            "The text looks like {font}, but no font says so. To convert it, choose that old font (--legacy-font).",
            font=font.upper(),
        )
    if listing.errors:
        listing.errors.insert(0, Problem(message))
    else:
        listing.notes.append(message)


def _first_texts(sheet: Sheet) -> list[str]:
    return [value for cells in islice(sheet.rows.values(), 300) for value in cells.values() if isinstance(value, str)]


def _notes_on(sheet: Sheet, header: Header) -> Iterator[Text]:
    for row in header.rows:
        if is_numbering(sheet, row):
            yield Text("Row {row} numbers the columns, and was left out.", row=row)
    if header.rows and header.rows[0] > 1:
        yield Text("The headings are in row {row}; the rows above were left out.", row=header.rows[0])
    for taken, other in header.rivals:
        yield Text(
            "Columns {first} and {second} could both be “{role}”. The first was taken.",
            first=taken.letters,
            second=other.letters,
            role=ROLES[taken.role],
        )
    for column in header.columns.values():
        if column.role in DEPTHS and column.unit != "m":
            yield Text("Column {column} was converted from {unit} to m.", column=column.letters, unit=column.unit)
        plain_enough = vocabulary.POSSIBLE if column.role == "sample" else vocabulary.LIKELY
        if column.role and vocabulary.role_of(column.heading)[1] < plain_enough:
            name = f"{column.letters} {column.heading}".strip()
            yield Text("Column “{column}” was read as “{role}”.", column=name, role=ROLES[column.role])
    unused = [column for column in header.columns.values() if column.examples and not column.role]
    if unused:
        names = [f"{column.letters} ({column.heading})" if column.heading else column.letters for column in unused]
        yield Text("Columns that were not used: {columns}.", columns=some(names))
