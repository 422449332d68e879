"""What a file would change. The preview shows this, and the service saves exactly this. Nothing here writes."""

import hashlib
from collections import defaultdict
from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from labsite.history.recorder import Change
from labsite.tables import Unreadable, read_book
from labsite.text import Text
from samples.importing.dates import DateReader
from samples.importing.listing import some
from samples.models import Project
from tests_app.methods.core import units
from tests_app.methods.core.readings import Typed
from tests_app.methods.core.work import Figure
from tests_app.models import Record
from tests_app.services.storing import cells_of, changes_between
from tests_app.sheets import paths
from tests_app.sheets.assessment import Assessment, assess
from tests_app.sheets.editing import storable

from .cells import Block, laid_over
from .columns import DATE
from .matching import Matcher
from .worksheets import Chosen, Problem, Worksheet, is_heading, recognise

MOST_RECORDS = 500  # they are saved under the one write lock
MOST_LINES = 10_000


class Overwritten(NamedTuple):
    place: str
    old: str
    new: str


@dataclass
class Entry:
    """A record as it stands, and as it would be."""

    record: Record
    row: int
    typed: Typed
    tested_on: date | None
    changes: list[Change]
    assessment: Assessment

    @property
    def added(self) -> int:
        return sum(not change.old for change in self.changes)

    @property
    def results(self) -> list[tuple[Figure, str]]:
        printed = self.assessment.reported
        return [(each, text) for each in self.record.revision.method.figures if (text := printed.get(each.name))]

    @property
    def overwritten(self) -> list[Overwritten]:
        sheet = self.record.revision.method.readings
        return [
            Overwritten(paths.describe(sheet, path), *(paths.describe_value(sheet, path, text) for text in (old, new)))
            for path, old, new in self.changes
            if old
        ]


@dataclass
class Plan:
    """`entries` are the records that would change."""

    worksheets: list[Worksheet] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    unchanged: list[Record] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    errors: list[Problem] = field(default_factory=list)

    @property
    def overwrites(self) -> int:
        return sum(len(entry.changes) - entry.added for entry in self.entries)

    @property
    def fingerprint(self) -> str:
        """Differs from the preview's if a sheet has changed since."""
        seen = [(entry.record.pk, entry.record.version, sorted(entry.changes)) for entry in self.entries]
        return hashlib.sha256(repr(seen).encode()).hexdigest()


def plan_import(
    content: bytes,
    project: Project,
    only: Record | None = None,
    chosen: Mapping[int, Chosen] | None = None,
    date_order: str = "",
) -> Plan:
    """For the project's records, or `only` one of them. `chosen` is by the worksheets' positions."""
    try:
        book = read_book(content, is_heading=is_heading)
    except Unreadable as error:
        return Plan(errors=[Problem(error.message, row=error.row)])
    if sum(len(sheet.rows) for sheet in book.sheets) > MOST_LINES:
        return Plan(errors=[Problem(Text("The file is over the limit of {most} rows. Split it.", most=MOST_LINES))])
    records = Record.objects.filter(pk=only.pk) if only else project.records.live()
    expected = sorted(records.order_by().values_list("current__method_id", flat=True).distinct())
    plan, matcher = Plan(notes=list(book.notes)), Matcher(project, only)
    seen: set[Record] = set()
    for index, sheet in enumerate(book.sheets):
        if sheet.rows and not sheet.hidden:
            plan.worksheets.append(recognise(index, sheet, expected, (chosen or {}).get(index, Chosen())))
            _read(plan, plan.worksheets[-1], matcher, date_order, seen)
    if len(plan.entries) > MOST_RECORDS:
        plan.errors.insert(0, Problem(Text("One file may change up to {most} tests. Split it.", most=MOST_RECORDS)))
    if not (seen or plan.errors):
        what = Text("The file has no lines for this test.") if only else Text("The file has no lines for any test.")
        plan.errors.append(Problem(Text("{message} {advice}", message=what, advice=Text("Start from the template."))))
    return plan


def _read(plan: Plan, worksheet: Worksheet, matcher: Matcher, date_order: str, seen: set[Record]) -> None:
    if worksheet.method is None:
        if worksheet.candidates:
            plan.errors.append(worksheet.problem(Text("These headings fit several methods. Choose one below.")))
        elif worksheet.sheet.name:
            plan.notes.append(Text("The worksheet “{name}” was left out.", name=worksheet.sheet.name))
        return
    errors = _check_columns(plan, worksheet)
    rows: defaultdict[Record, list[int]] = defaultdict(list)
    for record, row in matcher.lines(worksheet, errors):
        rows[record].append(row)
    if matcher.only and (others := [record for record in rows if record != matcher.only]):
        plan.notes.append(Text("Lines for other tests were left out: {tests}.", tests=some(others)))
        rows = defaultdict(list, {record: lines for record, lines in rows.items() if record == matcher.only})
    read_date = DateReader((worksheet.value(row, DATE) for row in worksheet.rows), date_order)
    for record, lines in rows.items():
        if record in seen:
            errors.append(worksheet.problem(Text("Another worksheet has this test too. Keep one of them."), lines[0]))
        elif len(plan.entries) <= MOST_RECORDS:
            block = Block(worksheet, worksheet.method, read_date)
            block.read(lines)
            _enter(plan, record, block, lines)
            errors += block.errors
    seen.update(rows)
    plan.notes += read_date.notes
    plan.errors += sorted(errors, key=lambda error: (error.row or 0, len(error.column), error.column))


def _check_columns(plan: Plan, worksheet: Worksheet) -> list[Problem]:
    name = worksheet.sheet.name or "CSV"
    if unread := [each.letters for each in worksheet.unread]:
        plan.notes.append(Text("In “{name}”, these columns were not read: {columns}.", name=name, columns=some(unread)))
    if hidden := [row for row in worksheet.rows if row in worksheet.sheet.hidden_rows]:
        plan.notes.append(Text("In “{name}”, hidden rows were read too: {rows}.", name=name, rows=some(hidden)))
    errors = [
        Problem(
            Text("Two columns hold “{what}”. Leave one out below.", what=each.column.heading),
            worksheet.sheet.name,
            worksheet.heading_row,
            each.letters,
        )
        for each in worksheet.found
        if each.column and each.example and worksheet.places[each.column] != each.number
    ]
    # A decimal comma that is also the separator moves every later value one column to the right.
    widths, too_long = worksheet.sheet.widths, Text("This line has more fields than there are headings.")
    width = widths.get(worksheet.heading_row, 0)
    return errors + [worksheet.problem(too_long, row) for row in worksheet.rows if widths.get(row, 0) > width]


def _enter(plan: Plan, record: Record, block: Block, rows: list[int]) -> None:
    revision, worksheet, row = record.revision, block.worksheet, rows[0]
    draft = copy(revision)
    draft.typed = storable(block.method, laid_over(block.method, revision.typed, block.given))
    draft.tested_on = block.tested_on or revision.tested_on
    if not (changes := changes_between(cells_of(revision), cells_of(draft))):
        plan.unchanged.append(record)
        return
    if not record.editable:
        message = Text("This sheet is locked: its state is “{state}”.", state=record.get_state_display())
        block.errors.append(worksheet.problem(message, row))
        return
    block.check_gaps(rows, revision.typed)
    _check_unit(block, units.of(draft.typed))
    trial = copy(record)
    trial.current = draft
    assessment = assess(trial)
    plan.entries.append(Entry(record, row, draft.typed, draft.tested_on, changes, assessment))
    if bad := [problem for problem in assessment.problems if problem.kind != "missing"]:
        # A slip that the sheet holds already is not the file's.
        known = {(problem.field, str(problem.message)) for problem in assess(record).problems}
        for problem in bad:
            if (problem.field, str(problem.message)) not in known:
                place = block.place_of(problem.field)
                block.errors.append(worksheet.problem(problem.message, *(place[1:] if place else (row, None))))


def _check_unit(block: Block, unit: units.StressUnit) -> None:
    """Stresses are taken as they stand, so they must be in the sheet's unit."""
    named = block.worksheet.stress_units
    if other := next((each for each in block.given.values() if named.get(each.column, unit) is not unit), None):
        message = Text(
            "This column is in {theirs}, but the sheet is in {ours}. Change one of them.",
            theirs=named[other.column].symbol(),
            ours=unit.symbol(),
        )
        block.errors.append(block.worksheet.problem(message, other.row, other.column))
