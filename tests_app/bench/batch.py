"""Many records in one grid. Each is drawn from its method's `Batch`, and saves itself as a single sheet does."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from labsite.access import STAFF
from labsite.models import User
from labsite.services import Refused, service
from labsite.text import Text
from tests_app import methods
from tests_app.methods.core.fields import Item
from tests_app.methods.core.layout import Batch, Entries, Section
from tests_app.methods.core.method import Method
from tests_app.models import Record
from tests_app.records import record_history
from tests_app.records.sheet import calculated_view, stored_state
from tests_app.services import workflow
from tests_app.services.storing import fresh
from tests_app.sheets import grid, offers
from tests_app.sheets.assessment import Assessment, standing

NOT_ON_THE_BENCH = ("summary", "tabulations", "chart")


def batch_methods() -> dict[str, Method]:
    return {method.id: method for method in methods.methods().values() if method.batch}


def bench_state(record: Record, assessment: Assessment) -> dict[str, Any]:
    """What `bench.js` holds of a stored sheet."""
    view = {name: part for name, part in calculated_view(assessment).items() if name not in NOT_ON_THE_BENCH}
    return view | stored_state(record, record.revision)


@dataclass(frozen=True)
class Column:
    declared: Any
    weighing: str  # first or second; blank for a cell that is seldom typed

    @property
    def busy_until(self) -> str:
        return self.declared.busy_until if isinstance(self.declared, Item) else ""


@dataclass
class Member:
    """One record of a batch. `siblings` are the other tests of its sample."""

    record: Record
    batch: Batch
    siblings: list[Record]

    @cached_property
    def assessment(self) -> Assessment:
        return standing(self.record)

    @cached_property
    def _section(self) -> grid.Section:
        revision = self.record.revision
        part = Section(revision.method.name, self.batch.table, Entries(*self.batch.entries))
        narrowed = replace(revision.method, layout=(part,))
        return grid.fill(narrowed, revision.typed, self.assessment.readings, self.assessment.outcome.work).sections[0]

    @property
    def table(self) -> grid.Table:
        table = self._section.blocks[0]
        assert isinstance(table, grid.Table)
        return table

    @cached_property
    def columns(self) -> list[Column]:
        tabled = [Column(each, self._weighing(each)) for each in self.table.columns]
        return [*tabled, *(Column(each, "") for each in self.batch.entries)]

    @cached_property
    def lines(self) -> list[list[tuple[grid.Cell, int, Column]]]:
        """Each cell with its column. The entries stand on the first line, and span them all."""
        lines = [line for row in self.table.rows for line in row.lines]
        entries = self._section.cells[len(self.table.cells) :]
        lines[0] = [*lines[0], *(replace(cell, rowspan=len(lines)) for cell in entries)]
        places = {id(column.declared): (index, column) for index, column in enumerate(self.columns)}
        return [[(cell, *places[id(cell.declared)]) for cell in line] for line in lines]

    @property
    def offers(self) -> dict[str, offers.Offer]:
        wanting = [each for each in self.batch.entries if each.offered and self.record.editable]
        return {each.name: offer for each in wanting if (offer := offers.best_offer(self.siblings, each.offered))}

    @property
    def state(self) -> dict[str, Any]:
        return bench_state(self.record, self.assessment)

    def _weighing(self, declared: Any) -> str:
        if getattr(declared, "default", None) is not None:
            return ""
        return "second" if declared in self.batch.later else "first"


def members_of(records: Sequence[Record]) -> dict[str, list[Member]]:
    """By method. A record whose method has no batch is left out."""
    by_sample = defaultdict(list)
    for other in Record.objects.filter(sample__in={each.sample_id for each in records}).select_related("current"):
        by_sample[other.sample_id].append(other)
    found = defaultdict(list)
    for record in records:
        if batch := record.revision.method.batch:
            siblings = [other for other in by_sample[record.sample_id] if other != record]
            found[record.revision.method_id].append(Member(record, batch, siblings))
    return {method_id: found[method_id] for method_id in batch_methods() if method_id in found}


@service(STAFF)
def submit_if_clean(actor: User, record: Record, version: int) -> Record:
    """Judged on the calculation that submitting makes, since the register may have changed under the page."""
    if record_history.awaits_correction(fresh(record, version)):
        raise Refused(Text("No reading was changed since it was returned or amended. Open it, and submit it there."))
    submitted = workflow.move(actor, record, "submit", version)
    if any(check["level"] != "note" for check in submitted.revision.checks):
        raise Refused(Text("This sheet has a warning. Open it, and submit it there."))
    return submitted
