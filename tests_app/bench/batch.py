"""Many records in one grid. Each is drawn from its method's `Batch`, and saves itself as a single sheet does."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import Any

from labsite.access import STAFF
from labsite.models import User
from labsite.services import Refused, service
from labsite.text import Text
from tests_app import methods
from tests_app.methods.core import units
from tests_app.methods.core.fields import Item
from tests_app.methods.core.layout import Batch, Entries, Presets, Section
from tests_app.methods.core.method import Method
from tests_app.methods.core.readings import Field
from tests_app.models import Record
from tests_app.records import record_history
from tests_app.records.sheet import calculated_view, stored_state
from tests_app.services import workflow
from tests_app.services.storing import fresh
from tests_app.sheets import grid, paths
from tests_app.sheets.assessment import Assessment, standing

NOT_ON_THE_BENCH = ("summary", "tabulations", "chart", "more_charts")


def batch_methods(among: Mapping[str, Method] | None = None) -> dict[str, Method]:
    return {method.id: method for method in (among or methods.methods()).values() if method.batch}


def bench_state(record: Record, assessment: Assessment) -> dict[str, Any]:
    """What `bench.js` holds of a stored sheet."""
    view = {name: part for name, part in calculated_view(assessment).items() if name not in NOT_ON_THE_BENCH}
    return view | stored_state(record, record.revision)


@dataclass(frozen=True, eq=False)
class Column:
    declared: Any
    weighing: str  # first or second; blank for a cell that is seldom typed
    over: str = ""  # the heading that it shares with its neighbours
    rows: str = ""  # the path of its table
    planned: bool = False  # a load that a preset has filled, in a table that runs across

    @property
    def busy_until(self) -> str:
        return self.declared.busy_until if isinstance(self.declared, Item) else ""


Line = list[tuple[grid.Cell, Column]]


@dataclass
class Member:
    """One record of a batch. A table that runs across shows at least `width` rows, as its neighbours do."""

    record: Record
    batch: Batch
    siblings: Sequence[Record] = ()
    width: int = 0

    @cached_property
    def assessment(self) -> Assessment:
        return standing(self.record)

    @property
    def rows_needed(self) -> int:
        rows = self.batch.table.rows
        return grid.rows_shown(rows, self.assessment.readings, rows.name)

    @cached_property
    def _grid(self) -> grid.Grid:
        revision, batch, readings = self.record.revision, self.batch, self.assessment.readings
        if self.width > self.rows_needed:
            readings = paths.with_values(readings, {f"{batch.table.rows.name}.{self.width - 1}": {}})
        shared = Entries(*(each for each in batch.shared if not isinstance(each, Presets)))
        part = Section(revision.method.name, batch.table, *batch.more, Entries(*batch.entries), shared)
        narrowed = replace(revision.method, layout=(part,), figures=batch.results)
        return grid.fill(narrowed, revision.typed, readings, self.assessment.outcome.work)

    @property
    def tables(self) -> list[grid.Table]:
        return [block for block in self._grid.sections[0].blocks if isinstance(block, grid.Table)]

    @property
    def table(self) -> grid.Table:
        return self.tables[0]

    def _entries(self) -> list[list[grid.Cell]]:
        return [block.cells for block in self._grid.sections[0].blocks if isinstance(block, grid.Entries)]

    @property
    def shared(self) -> list[grid.Cell]:
        return self._entries()[1]

    @property
    def presets(self) -> list[Presets]:
        return [each for each in self.batch.shared if isinstance(each, Presets)]

    @property
    def results(self) -> list[grid.Cell]:
        return self._grid.results

    @cached_property
    def _parts(self) -> list[list[Line]]:
        """The lines of each table, and then the one line of the entries."""
        lay_out = self._across if self.batch.across else self._down
        entries = [(cell, Column(cell.declared, "")) for cell in self._entries()[0]]
        return [*map(lay_out, self.tables), [entries]]

    @cached_property
    def columns(self) -> list[Column]:
        return [column for part in self._parts for _, column in part[0]]

    @property
    def headings(self) -> list[tuple[str, int]]:
        """The tier above the columns' own headings, if they have one: each heading with its span."""
        spans = [(over, len(list(under))) for over, under in groupby(column.over for column in self.columns)]
        return spans if any(over for over, _ in spans) else []

    @cached_property
    def lines(self) -> list[list[tuple[grid.Cell, int, Column]]]:
        """Each cell with its column. The tables stand side by side, and the entries span all their lines."""
        *tables, [entries] = self._parts
        height = max(map(len, tables))
        lines: list[Line] = [[] for _ in range(height)]
        for own in tables:
            gaps = [(grid.Cell("", column.declared, rowspan=height - len(own)), column) for _, column in own[0]]
            for line, cells in zip(lines, [*own, gaps], strict=False):
                line += cells
        lines[0] += [(replace(cell, rowspan=height), column) for cell, column in entries]
        places = {column: index for index, column in enumerate(self.columns)}
        return [[(cell, places[column], column) for cell, column in line] for line in lines]

    @property
    def state(self) -> dict[str, Any]:
        return bench_state(self.record, self.assessment)

    def _down(self, table: grid.Table) -> list[Line]:
        over = str(table.declared.label) if self.batch.more else ""
        columns = {id(each): Column(each, self._weighing(each), over, table.path) for each in table.columns}
        return [[(cell, columns[id(cell.declared)]) for cell in line] for row in table.rows for line in row.lines]

    def _across(self, table: grid.Table) -> list[Line]:
        def column(cell: grid.Cell, row: grid.Row) -> Column:
            planned = cell.declared.name in table.declared.prefilled
            weighing = "" if planned else self._weighing(cell.declared)
            return Column(cell.declared, weighing, f"{table.declared.label} {row.number}", table.path, planned)

        return [[(cell, column(cell, row)) for row in table.rows for cell in row.lines[0]]]

    def _weighing(self, declared: Any) -> str:
        if not isinstance(declared, Field) or declared.widget not in ("number", "item"):
            return ""
        if getattr(declared, "default", None) is not None or declared.passed or declared.usual:
            return ""
        return "second" if any(declared.name == each.name for each in self.batch.later) else "first"


def members_of(records: Sequence[Record]) -> dict[str, list[Member]]:
    """By method. A record whose method has no batch is left out."""
    found = defaultdict(list)
    for record in sorted(records, key=lambda record: record.revision.method.test.position):
        if batch := record.revision.method.batch:
            found[record.revision.method_id].append(Member(record, batch))
    return dict(found)


def groups_of(records: Sequence[Record]) -> list[list[Member]]:
    """Those that can stand under the same headings: of one method, and in one unit."""
    groups = defaultdict(list)
    for method_id, members in members_of(records).items():
        for member in members:
            groups[method_id, units.of(member.record.revision.typed)].append(member)
    for members in groups.values():
        width = max(member.rows_needed for member in members) if members[0].batch.across else 0
        for member in members:
            member.width = width
    return list(groups.values())


@service(STAFF)
def submit_if_clean(actor: User, record: Record, version: int) -> Record:
    """Judged on the calculation that submitting makes, since the register may have changed under the page."""
    if record_history.awaits_correction(fresh(record, version)):
        raise Refused(Text("No reading was changed since it was returned or amended. Open it, and submit it there."))
    submitted = workflow.move(actor, record, "submit", version)
    if any(check["level"] != "note" for check in submitted.revision.checks):
        raise Refused(Text("This sheet has a warning. Open it, and submit it there."))
    return submitted
