"""Finds the heading rows of a sheet, and what each column holds."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import islice

from labsite.tables import Sheet, Value, as_text
from labsite.text import Text
from samples.importing import columns, values, vocabulary
from samples.importing.keywords import VAGUE, Key, keys_in, role_of
from samples.importing.listing import Column, Problem, shortened
from samples.importing.numbering import is_numbering as is_numbering
from samples.importing.vocabulary import DEPTHS, ROLES

ROWS_SEARCHED = 100
MOST_TRIED = 12
TALLEST = 12  # tiers of headings, with the rows of symbols, units and numbers
ROWS_SAMPLED = 60
WIDEST_GROUP = 3

_IDENTITY = ("borehole", "sample", *DEPTHS)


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
    for row in islice((row for row in islice(sheet.rows, ROWS_SEARCHED) if _may_head(sheet, row)), MOST_TRIED):
        header = header_at(sheet, row)
        if not header.missing and not _is_title(sheet, row):
            return header
        under_a_title = best is not None and row in best.rows and _is_title(sheet, best.rows[0])
        if _found(header) + under_a_title > (_found(best) if best else 1):
            best = header
    return best


def _found(header: Header) -> int:
    return len(header.by_role) + 10 * (not header.missing)


def _may_head(sheet: Sheet, row: int) -> bool:
    texts = [value for value in sheet.rows[row].values() if isinstance(value, str)]
    roles = [role_of(text)[0] for text in texts if vocabulary.is_heading(text) or not re.search(r"\d", text)]
    return any(roles) and (len(sheet.rows[row]) > 1 or (roles == ["depth"] and ":" not in texts[0]))


def _is_title(sheet: Sheet, row: int) -> bool:
    """Such as "Project: … | Date: …", which may stand directly on the headings."""
    return any(re.search(r"[^\W\d] ?:( |$)", as_text(value)) for value in sheet.rows[row].values())


def header_at(sheet: Sheet, top: int) -> Header:
    rows = [top] if top in sheet.rows else []
    while rows and len(rows) < TALLEST and _continues(sheet, rows, below := _next_row(sheet, rows)):
        rows.append(below)
    named = [row for row in rows if not is_numbering(sheet, row)]
    start = max(rows, default=top) + 1
    body = [row for row in range(start, start + 500) if row in sheet.rows]
    cells: defaultdict[int, dict[int, Value]] = defaultdict(dict)
    for row in _without_labels(sheet, body):
        for number, value in sheet.rows[row].items():
            if len(cells[number]) < ROWS_SAMPLED:
                cells[number][row] = value
    evidence = []
    for number in sorted({number for row in (*rows, *body) for number in sheet.rows[row]}):
        labels = _labels(sheet, named, number)
        heading = " ".join(" ".join(labels).split())
        examples = [shortened(as_text(value)) for value in islice(cells[number].values(), 3)]
        column = Column(number, shortened(heading), "", vocabulary.unit_in(heading), examples)
        evidence.append(columns.Evidence(column, labels, cells[number]))
    rivals = columns.assign(evidence)
    return Header(rows, {each.column.number: each.column for each in evidence}, rivals)


def _without_labels(sheet: Sheet, body: list[int]) -> list[int]:
    """The rows that say what a column holds: not a layer's title or its statistics, and not a signature."""

    def is_label(row: int) -> bool:
        first = [value for _, value in sorted(sheet.rows[row].items())[:2] if isinstance(value, str)]
        tests = (vocabulary.is_statistic, vocabulary.is_signature, vocabulary.is_total)
        return len(sheet.rows[row]) == 1 or any(test(text) for text in first for test in tests)

    return [row for row in body if not is_label(row)] or body


def _next_row(sheet: Sheet, rows: list[int]) -> int:
    """Across one empty row, which some programs put after each line, or across all that tall headings leave."""
    gap = TALLEST // 2 if _identity_headings(sheet, rows) > 1 else 1
    return next((row for row in range(rows[-1] + 1, rows[-1] + 2 + gap) if row in sheet.rows), rows[-1] + 1)


def _continues(sheet: Sheet, rows: list[int], below: int) -> bool:
    """Whether this row is one more tier of the headings."""
    if below not in sheet.rows:
        return False
    if is_numbering(sheet, below):
        return True
    named = [row for row in rows if not is_numbering(sheet, row)]
    texts = {number: as_text(value) for number, value in sheet.rows[below].items()}
    roles = {number: _role(_labels(sheet, named, number)) for number in texts}
    identity = [text for number, text in texts.items() if roles[number] in _IDENTITY]
    if any(re.search(r"\d", text) for text in identity):  # a sample, unless they are symbols such as h1
        return sum(map(vocabulary.is_heading, identity)) > 1 and not any(map(values.is_depth, identity))
    if any(vocabulary.is_unit(text) and roles[at] in DEPTHS for at, text in texts.items()):
        return True
    if any(vocabulary.is_heading(text) and roles[at] != "description" for at, text in texts.items()):
        return True
    if _hangs_from_above(sheet, rows, below):
        return True
    if identity:  # the rest of a heading that was typed over several rows, or else a sample with a bad depth
        return all(Key.UNKNOWN not in keys_in(text) for text in identity) and any(map(keys_in, identity))
    # Nothing under the borehole, the sample and the depth: it heads other columns, unless it starts the list.
    starts = min(texts) <= min(sheet.rows[rows[0]]) and not keys_in(texts[min(texts)]) <= {Key.NAME, Key.SERIAL}
    dated = any(roles[at] == "sampled_on" and re.search(r"\d", text) for at, text in texts.items())
    titled = any(vocabulary.borehole_named_in(text) or vocabulary.is_layer_line(text) for text in texts.values())
    return not (starts or dated or titled) and _identity_headings(sheet, named) > 0


def _hangs_from_above(sheet: Sheet, rows: list[int], below: int) -> bool:
    """Whether the heading of the borehole, the sample or the depth is merged down into this row."""
    firsts = (sheet.merged_into.get((below, number)) for row in rows for number in sheet.rows[row])
    return any(first and first[0] in rows and role_of(sheet.text(*first))[0] in _IDENTITY for first in firsts)


def _identity_headings(sheet: Sheet, rows: list[int]) -> int:
    texts = (as_text(value) for row in rows for value in sheet.rows[row].values())
    return sum(role_of(text)[0] in _IDENTITY for text in texts)


def _labels(sheet: Sheet, rows: list[int], number: int) -> list[str]:
    """A column's headings from the top down."""
    labels: list[str] = []
    for at, row in enumerate(rows):
        label = sheet.text(row, number) or _inherited(sheet, rows[:at], row, rows[at + 1 :], number)
        if label and label not in labels:
            labels.append(label)
    return labels


def _inherited(sheet: Sheet, above: list[int], row: int, below: list[int], number: int) -> str:
    """CSV loses merges: a heading then stands over the first of its sub-headings only."""

    def filled(rows: list[int], column: int) -> bool:
        return any(sheet.value(other, column) != "" for other in rows)

    for left in range(number - 1, number - 1 - WIDEST_GROUP, -1) if filled(below, number) else ():
        if any(other in sheet.rows and left + 1 in sheet.rows[other] for other in above):
            break  # another group starts here
        if label := sheet.text(row, left):
            merged = (row, left) in sheet.merged_into or (row + 1, left) in sheet.merged_into
            return label if filled(below, left) and not merged else ""
    return ""


def _role(labels: list[str]) -> str:
    return next((role for role, rank in columns.readings(labels) if rank > VAGUE), "")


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
