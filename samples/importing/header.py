"""Finds the heading rows of a sheet, and what each column holds."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import islice

from labsite.tables import Sheet, as_text
from labsite.text import Text
from samples.importing import vocabulary
from samples.importing.listing import Column, Problem, shortened
from samples.importing.vocabulary import DEPTHS, POSSIBLE, ROLES, role_of

ROWS_SEARCHED = 100
TALLEST = 4

# Over "from" and "to", these say that the pair is not the sample's depth.
_NOT_DEPTH = re.compile("cao(do|trinh)|elev|level|ngay|date|thoigian|time|lop|layer|lytrinh|chainage")
_NUMBERING = re.compile(r"[-(\[]?(\d{1,3})[)\]]?")


@dataclass
class Header:
    """`rows` is empty for a list without headings."""

    rows: list[int]
    columns: dict[int, Column]
    rivals: list[tuple[Column, Column]] = field(default_factory=list)  # the one taken, and one as good

    @property
    def last_row(self) -> int:
        return max(self.rows, default=0)

    @property
    def by_role(self) -> dict[str, Column]:
        return {column.role: column for column in self.columns.values() if column.role}

    @property
    def missing(self) -> list[str]:
        found = {"depth" if role == "depth_from" else role for role in self.by_role}
        return [role for role in ("borehole", "sample", "depth") if role not in found]


def find_header(sheet: Sheet) -> Header | None:
    """The first rows that name all three required columns, or else those that come nearest."""
    best = None
    for row in islice(sheet.rows, ROWS_SEARCHED):
        roles = [role_of(value)[0] for value in sheet.rows[row].values() if isinstance(value, str)]
        if not any(roles) or (len(sheet.rows[row]) == 1 and roles != ["depth"]):
            continue
        header = header_at(sheet, row)
        if not header.missing:
            return header
        if len(header.by_role) > (len(best.by_role) if best else 1):
            best = header
    return best


def header_at(sheet: Sheet, top: int) -> Header:
    rows = [top] if top in sheet.rows else []
    while rows and len(rows) < TALLEST and _continues(sheet, rows, below := _next_row(sheet, rows[-1])):
        rows.append(below)
    named = [row for row in rows if not is_numbering(sheet, row)]
    start = max(rows, default=top) + 1
    body = [sheet.rows[row] for row in range(start, start + 500) if row in sheet.rows]
    numbers = sorted({number for cells in (*body, *(sheet.rows[row] for row in rows)) for number in cells})
    header, candidates = Header(rows, {}), []
    for number in numbers:
        labels = _labels(sheet, named, number)
        heading = " ".join(" ".join(labels).split())
        examples = [as_text(cells[number]) for cells in body if number in cells][:3]
        column = Column(number, shortened(heading), "", vocabulary.unit_in(heading), [*map(shortened, examples)])
        header.columns[number] = column
        role, rank = _role(labels)
        if role:
            candidates.append(((bool(examples), rank), role, column))
    _assign(header, candidates)
    _pair_depths(header)
    return header


def is_numbering(sheet: Sheet, row: int) -> bool:
    """The row of (1) (2) (3) that forms put under their headings."""
    found = [_NUMBERING.fullmatch(as_text(value)) for value in sheet.rows[row].values()]
    numbers = [int(match[1]) for match in found if match]
    if len(numbers) < max(3, len(found)) or numbers != list(range(1, len(numbers) + 1)):
        return False
    # Borehole 1, sample 2 at 3 m is a sample, and so is a row 1 that a row 2 follows.
    first = min(sheet.rows[row])
    return not sheet.text(row, first).isdigit() or (len(numbers) > 3 and sheet.text(row + 1, first) != "2")


def _next_row(sheet: Sheet, row: int) -> int:
    """Across one empty row, since some programs put one after every line."""
    return row + 1 if row + 1 in sheet.rows else row + 2


def _continues(sheet: Sheet, rows: list[int], below: int) -> bool:
    if below not in sheet.rows:
        return False
    if is_numbering(sheet, below):
        return True
    texts = {number: as_text(value) for number, value in sheet.rows[below].items()}
    roles = {number: _role(_labels(sheet, rows, number))[0] for number in texts}
    if any(re.search(r"\d", text) and roles[at] in ("borehole", "sample", *DEPTHS) for at, text in texts.items()):
        return False
    if any(vocabulary.is_unit(text) and roles[at] in DEPTHS for at, text in texts.items()):
        return True
    if any(vocabulary.is_heading(text) for text in texts.values()):
        return True
    joined = (f"{sheet.text(rows[-1], number)} {text}" for number, text in texts.items() if len(text) > 1)
    return any(role_of(heading)[0] in ("depth_from", "depth_to", "sample", "borehole") for heading in joined)


def _labels(sheet: Sheet, rows: list[int], number: int) -> list[str]:
    """A column's headings from the top down."""
    labels: list[str] = []
    for row in rows:
        below = _next_row(sheet, row)
        value = sheet.value(row, number)
        left = number
        # CSV loses merges: a heading then stands over the first of its sub-headings only.
        while value == "" and row != rows[-1] and left > number - 3 and sheet.value(below, left) != "":
            left -= 1
            value = sheet.value(row, left) if sheet.value(below, left) != "" else ""
        label = value if isinstance(value, str) else as_text(value)
        if label and label not in labels:
            labels.append(label)
    return labels


def _role(labels: list[str]) -> tuple[str, int]:
    labels = [label for label in labels if not vocabulary.is_unit(label)]
    if len(labels) < 2:
        return role_of(labels[0]) if labels else ("", 0)
    upper, lower = " ".join(labels[:-1]), labels[-1]
    alone = [role_of(label) for label in labels]
    if alone[0][0] == "depth" and alone[-1][0] in ("depth_from", "depth_to"):
        return alone[-1][0], vocabulary.SURE
    for joined in (f"{upper} {lower}", f"{lower} {upper}"):
        if role_of(joined)[0]:
            return role_of(joined)
    role = alone[-1][0]
    if role in DEPTHS and _NOT_DEPTH.search(vocabulary.squashed(upper)):
        return "", 0
    if role:
        return role, max(rank for same, rank in alone if same == role)
    return next(((role, POSSIBLE) for role, rank in alone if rank > POSSIBLE), ("", 0))


def _assign(header: Header, candidates: list[tuple[tuple[bool, int], str, Column]]) -> None:
    """Each role goes to the column with data and the surest heading; of equals, to the first."""
    taken: dict[str, tuple[tuple[bool, int], Column]] = {}
    for merit, role, column in sorted(candidates, key=lambda candidate: candidate[0], reverse=True):
        if role not in taken:
            column.role = role
            taken[role] = merit, column
        elif merit == taken[role][0] and column.examples:
            header.rivals.append((taken[role][1], column))


def _pair_depths(header: Header) -> None:
    roles = header.by_role
    if "depth_from" in roles and "depth" in roles:
        # Beside a top and a bottom, a plain "depth" is the borehole's or the middle of the sample.
        ranges = any(re.search(r"\d ?m? ?[-–÷~] ?\d", example) for example in roles["depth"].examples)
        vague = not roles["depth_from"].examples or (ranges and role_of(roles["depth_from"].heading)[1] == POSSIBLE)
        roles["depth_from" if vague else "depth"].role = ""
    elif (top := roles.get("depth")) and "depth_to" not in roles:
        # One heading over two columns of figures, perhaps with a column of dashes between.
        for number in (top.number + 1, top.number + 2):
            beside = header.columns.get(number)
            if not beside or beside.heading not in ("", top.heading) or not beside.examples:
                break
            if all(re.fullmatch(r"[\d.,]+", example) for example in (top.examples[:1] + beside.examples[:1])):
                top.role, beside.role = "depth_from", "depth_to"
                header.rivals = [pair for pair in header.rivals if pair[0] is not top]
                break
    depths = [column for column in header.columns.values() if column.role in DEPTHS]
    shared = next((column.unit for column in depths if column.unit), "m")
    for column in depths:
        column.unit = column.unit or shared


def apply_choices(header: Header, chosen: Mapping[int, str]) -> list[Problem]:
    """Let the user's choices overrule the headings, and say what is still in doubt."""
    wanted = {"depth_from" if role == "depth" else role for role in chosen.values() if role}
    for column in header.columns.values():
        if ("depth_from" if column.role == "depth" else column.role) in wanted:
            column.role = ""
    problems = []
    holders: dict[str, Column] = {}
    for number, role in sorted(chosen.items()):
        column = header.columns.setdefault(number, Column(number))
        column.role, column.unit = role, column.unit or "m"
        if role and (first := holders.setdefault("depth_from" if role == "depth" else role, column)) is not column:
            problems.append(_contested(header, first, column))
    header.rivals = [(first, other) for first, other in header.rivals if first.role and first.number not in chosen]
    header.rivals = [(first, other) for first, other in header.rivals if other.number not in chosen]
    # Under two different headings the first is taken, with a note; under the same one, nothing tells them apart.
    return problems + [
        _contested(header, first, other)
        for first, other in header.rivals
        if vocabulary.squashed(first.heading) == vocabulary.squashed(other.heading)
    ]


def _contested(header: Header, first: Column, other: Column) -> Problem:
    message = Text(
        "Columns {first} and {second} both hold “{role}”. Choose one of them.",
        first=first.letters,
        second=other.letters,
        role=ROLES[first.role],
    )
    return Problem(message, header.rows[0] if header.rows else None, other.letters)
