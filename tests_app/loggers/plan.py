"""What a logger's file would put on a sheet: the preview shows it, and the service saves it. Nothing here writes."""

from collections.abc import Container, Mapping
from dataclasses import dataclass, field
from decimal import Context, Decimal
from itertools import pairwise
from typing import Any

from labsite.numbers import NotANumber
from labsite.tables import Book, Unreadable, Value, column_letters
from labsite.text import Text
from tests_app.methods.core import series
from tests_app.methods.core.fields import Number, Numeric
from tests_app.methods.core.readings import Typed

from . import gds, headings, numbers
from .table import Log, find_log, read
from .target import Target

CONVERTED = Context(prec=10)  # more digits than any transducer has


@dataclass
class Source:
    """Where one of the series' fields comes from. A `column` of 0 leaves it blank."""

    field: Numeric[Any]
    column: int
    unit: str
    units: list[str]
    from_zero: bool = False
    reversed: bool = False

    @property
    def recipe(self) -> str:
        signs = "−" * self.reversed + "Δ" * self.from_zero
        return f"{self.field.label} ← {signs}{column_letters(self.column)} ({self.unit})"


@dataclass
class Plan:
    target: Target
    worksheets: list[str] = field(default_factory=list)
    worksheet: int = 0
    log: Log | None = None
    stage: str = ""
    sources: list[Source] = field(default_factory=list)
    rows: list[Typed] = field(default_factory=list)
    beside: dict[str, str] = field(default_factory=dict)  # the row's other cells that the file can fill
    fills_beside: bool = True
    notes: list[Text] = field(default_factory=list)
    error: Text | None = None

    @property
    def values(self) -> dict[str, Any]:
        """By path."""
        values: dict[str, Any] = {self.target.path: self.rows}
        for each in self.sources:
            values |= self.target.pinned(each.field, each.unit) if each.column else {}
        return values | (self.beside if self.fills_beside else {})

    @property
    def recipe(self) -> str:
        """For the history: which columns were taken, and how."""
        return "; ".join(each.recipe for each in self.sources if each.column)


def plan_import(content: bytes, target: Target, chosen: Mapping[str, str] | None = None) -> Plan:
    """`chosen` is the preview's form. What it does not say is taken from the headings."""
    plan = Plan(target)
    try:
        book = read(content)
        plan.notes += [] if book.separator else book.notes  # a text file's encoding changes no number
        _fill(plan, book, chosen or {})
    except Unreadable as error:
        plan.error, plan.rows = error.message, []
    return plan


def _fill(plan: Plan, book: Book, chosen: Mapping[str, str]) -> None:
    logs = [log for sheet in book.sheets if not sheet.hidden and (log := find_log(sheet))]
    if not logs:
        raise Unreadable(Text("No columns of numbers were found. A series needs two or more, side by side."))
    plan.worksheets = [log.sheet.name for log in logs]
    likeliest = max(range(len(logs)), key=lambda at: sum(map(headings.is_heading, logs[at].headings.values())))
    plan.worksheet = _index(chosen.get("worksheet"), range(len(logs)), likeliest)
    if chosen.get("shown") != str(plan.worksheet):
        chosen = {}  # choices made for one worksheet say nothing of another
    plan.log = log = logs[plan.worksheet]
    plan.sources = _sources(plan.target, log, chosen)
    plan.stage = chosen["stage"] if chosen.get("stage") in log.stages else _likeliest_stage(plan, log)
    rows = log.stages.get(plan.stage, log.rows)
    plan.fills_beside = not chosen or "beside" in chosen
    _require_choices(plan)
    rows = _without_remarks(plan, log, rows)
    plan.beside = plan.target.beside(gds.specimen(log, rows))
    if unnamed := [
        each.field.label for each in plan.sources if each.column and not headings.unit_in(log.headings[each.column])
    ]:
        plan.notes.append(Text("The file names no unit for: {columns}. Check the unit chosen above.", columns=unnamed))
    if len(rows) > series.MOST_ROWS:
        message = Text("There are {rows} rows, and the limit is {most}.", rows=len(rows), most=series.MOST_ROWS)
        raise Unreadable(message)
    _require_even_lines(log, rows)
    taken = [each for each in plan.sources if each.column]
    marks = numbers.decimal_marks(log.sheet.value(row, each.column) for each in taken for row in rows)
    columns = {each.field.name: _column(plan.target, log, rows, each, marks) for each in taken}
    plan.rows = [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]
    _require_in_range(plan, rows)


def _index(given: str | None, among: Container[int], otherwise: int) -> int:
    return int(given) if given and given.isdecimal() and len(given) < 5 and int(given) in among else otherwise


def _sources(target: Target, log: Log, chosen: Mapping[str, str]) -> list[Source]:
    sources, free = [], dict(log.headings)
    for name, declared in target.series.columns.items():
        next_in_line = next((column for column in log.numeric_columns if column in free), None)
        guess = headings.best_column(name, free) if log.has_headings else next_in_line
        column = _index(chosen.get(f"column-{name}"), {0, *log.headings}, guess or 0)
        free.pop(column, None)
        units = target.units_for(declared)
        # A unit that was chosen for one column says nothing of another.
        unit = chosen.get(f"unit-{name}") if chosen.get(f"shown-{name}") == str(column) else None
        unit = unit or headings.unit_in(log.headings.get(column, "")) or units[0]
        options = (f"zero-{name}" in chosen, f"reversed-{name}" in chosen)
        sources.append(Source(declared, column, unit if unit in units else "", units, *options))
    return sources


def _likeliest_stage(plan: Plan, log: Log) -> str:
    """Against time, a step takes the stage of its own number. Otherwise shear is the last stage that moves."""
    along, stages = plan.sources[0], list(log.stages)
    if not stages:
        return ""
    if along.field.unit == "s":
        number = plan.target.row_path.rpartition(".")[2]
        return stages[min(int(number or 0), len(stages) - 1)]

    def travel(stage: str) -> Decimal:
        ends = [log.sheet.value(log.stages[stage][end], along.column) for end in (0, -1)]
        try:
            return numbers.number(ends[1], set()) - numbers.number(ends[0], set())
        except NotANumber:
            return Decimal(0)

    return max(reversed(stages), key=lambda stage: abs(travel(stage)))


def _require_choices(plan: Plan) -> None:
    for each in plan.sources:
        what = each.field.label
        if not each.column and isinstance(each.field, Number) and each.field.default is None:
            raise Unreadable(Text("Choose the column that holds “{what}”.", what=what))
        if each.column and sum(other.column == each.column for other in plan.sources) > 1:
            raise Unreadable(Text("Column {column} is chosen twice.", column=column_letters(each.column)))
        if each.column and not each.unit and each.units != [""]:
            raise Unreadable(Text("Choose the unit of “{what}”: that of its heading does not fit.", what=what))


def _without_remarks(plan: Plan, log: Log, rows: list[int]) -> list[int]:
    """Lines of words alone, such as “End of test”, hold no reading."""
    columns = [each.column for each in plan.sources if each.column]
    filled = [row for row in rows if any(column in log.sheet.rows[row] for column in columns)]
    words = {row for row in filled if not any(numbers.is_number(log.sheet.value(row, at)) for at in columns)}
    words = {row for row in words if len(log.sheet.rows[row]) == 1 or row == filled[-1]}
    if words:
        plan.notes.append(Text("These lines hold no reading, and were left out: {lines}.", lines=sorted(words)[:20]))
    if not (kept := [row for row in filled if row not in words]):
        raise Unreadable(Text("The columns chosen hold no numbers."))
    return kept


def _require_even_lines(log: Log, rows: list[int]) -> None:
    """A decimal comma that is also the separator moves every later value one column to the right."""
    widths = log.sheet.widths
    width = widths.get(log.heading_row or rows[0], 0)
    if uneven := next((row for row in rows if width and max(log.sheet.rows[row]) > width), None):
        raise _at(uneven, 0, Text("This line has more fields than there are headings."))


def _at(row: int, column: int, message: Text) -> Unreadable:
    if not column:
        return Unreadable(Text("Line {row}: {message}", row=row, message=message), row)
    return Unreadable(Text("Line {row}, column {at}: {message}", row=row, at=column_letters(column), message=message))


def _column(target: Target, log: Log, rows: list[int], source: Source, marks: set[str]) -> list[str]:
    multiplier = target.multiplier(source.field, source.unit)
    if multiplier is None:
        message = Text(
            "“{what}” is kept in divisions, and the sheet does not say how much one is. Type its factor there first.",
            what=source.field.label,
        )
        raise Unreadable(message)
    cells = {row: log.sheet.value(row, source.column) for row in rows}
    if source.field.unit == "s" and numbers.seconds(cells[rows[0]]) is not None:
        values, multiplier = _clock(cells, source), Decimal(1)
    else:
        _require_one_meaning(cells, source.column, marks)
        values = [_number(row, source.column, value, marks) for row, value in cells.items()]
    zero = next((value for value in values if value is not None), 0) if source.from_zero else 0
    multiplier = -multiplier if source.reversed else multiplier
    return ["" if value is None else _digits(value - zero, multiplier) for value in values]


def _number(row: int, column: int, value: Value, marks: set[str]) -> Decimal | None:
    try:
        return None if value == "" else numbers.number(value, marks)
    except NotANumber as error:
        raise _at(row, column, error.message) from None


def _clock(cells: Mapping[int, Value], source: Source) -> list[Decimal | None]:
    times = {row: numbers.seconds(value) for row, value in cells.items()}
    if bad := next((row for row, at in times.items() if at is None), None):
        raise _at(bad, source.column, Text("This is not a time, as the lines above it are."))
    # Only a stopwatch reads so little at the first row. Anything else is the time of day.
    source.from_zero |= (next(iter(times.values())) or 0) > 600
    known = [(row, at) for row, at in times.items() if at is not None]
    if back := next((row for (_, before), (row, at) in pairwise(known) if at < before), None):
        raise _at(back, source.column, Text("The clock goes back here. Use a column of elapsed time."))
    return list(times.values())


def _require_one_meaning(cells: Mapping[int, Value], column: int, marks: set[str]) -> None:
    """950 followed by 1,020, in a file that nowhere shows its decimal mark."""
    if len(marks) == 1:
        return
    hundreds = any(isinstance(value, str) and value.isdecimal() and len(value) == 3 for value in cells.values())
    if hundreds and (row := next((row for row, value in cells.items() if numbers.may_be_thousands(value)), None)):
        message = Text("“{typed}” may be a decimal or thousands. Save the file without separators.", typed=cells[row])
        raise _at(row, column, message)


def _digits(value: Decimal, multiplier: Decimal) -> str:
    converted = value if multiplier == 1 else CONVERTED.multiply(value, multiplier).normalize()
    return f"{converted + 0:f}"


def _require_in_range(plan: Plan, rows: list[int]) -> None:
    problems = plan.target.problems_of(plan.rows)
    if not problems:
        return
    index, _, name = problems[0].field.partition(".")
    if not index.isdecimal():
        raise Unreadable(problems[0].message)
    column = next((each.column for each in plan.sources if each.field.name == name), 0)
    raise _at(rows[int(index)], column, problems[0].message)
