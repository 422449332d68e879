"""What a project's summary table and volume would hold today, and what stands in their way."""

from collections.abc import Iterable, Iterator
from functools import cached_property

from django.db.models import F

from labsite.services import Refused
from labsite.text import Text
from reports.desk.lots import holds_on
from reports.models import Inclusion, Kind, Report, Status
from reports.summary import printing
from reports.summary.building import table_of
from samples.models import Project
from tests_app.models import Record, State
from tests_app.properties.derived import derive
from tests_app.properties.layers import samples_of

MOST_NAMED = 20


def current(project: Project, kind: str) -> Report | None:
    return next(iter(project.reports.current().filter(record=None, kind=kind).order_by()), None)


def named(things: Iterable[object]) -> list[object]:
    listed = list(dict.fromkeys(things))
    more = [Text("and {count} more", count=len(listed) - MOST_NAMED)] if len(listed) > MOST_NAMED else []
    return [*listed[:MOST_NAMED], *more]


class Plan:
    def __init__(self, project: Project) -> None:
        self.project = Project.objects.select_related("client").get(pk=project.pk)
        self.samples = derive(samples_of(self.project), approved_only=True)
        self.table = table_of(self.project, self.samples, approved_only=True)
        self._counting = {revision.record_id for revision in self.table.revisions}

    @cached_property
    def fingerprint(self) -> str:
        return printing.fingerprint(self.table)

    @cached_property
    def summary(self) -> Report | None:
        """The issued one, if it is up to date."""
        report = current(self.project, Kind.SUMMARY)
        if report is None or report.outdated or report.fingerprint != self.fingerprint:
            return None
        printed = set(report.inclusions.values_list("revision", flat=True))
        return report if printed == {revision.pk for revision in self.table.revisions} else None

    @cached_property
    def sheets(self) -> dict[int, Report]:
        """The current ones, by record."""
        return {report.record_id: report for report in self.project.reports.current() if report.record_id}

    @cached_property
    def records(self) -> list[Record]:
        """Those of a volume, in its order. A repeat that does not count is left out, unless it was issued."""
        samples = {derived.sample.pk: (place, derived.sample) for place, derived in enumerate(self.samples)}
        approved = Record.objects.filter(project=self.project, approved__isnull=False)
        found = [
            record
            for record in approved.select_related("current").defer("current__typed", "current__readings")
            if record.sample_id in samples
            and (
                record.pk in self._counting
                or record.pk in self.sheets
                or (record.pair_id in self._counting and record.pk not in self._withdrawn)
            )
        ]
        for record in found:
            record.sample = samples[record.sample_id][1]
        return sorted(found, key=lambda each: (samples[each.sample_id][0], each.revision.method.test.position, each.pk))

    @cached_property
    def to_issue(self) -> list[Record]:
        """Those whose sheet is missing or outdated."""
        return [record for record in self.records if record.pk not in self.sheets or self.sheets[record.pk].outdated]

    @cached_property
    def unfinished(self) -> int:
        return Record.objects.filter(project=self.project, approved=None).exclude(state=State.CANCELLED).count()

    def obstacles(self, kind: str) -> Iterator[Text]:
        if awaiting := self.table.awaiting_choice:
            yield Text("Choose which of the repeated tests counts for: {samples}.", samples=named(awaiting))
        elif not self.table.revisions:
            yield Text("The project has no approved results yet.")
        if withdrawn := self._withdrawn & self._counting:
            yield Text(
                "These results count, but their sheets were withdrawn. Amend them or issue them again: {records}.",
                records=named(record for record in self.records if record.pk in withdrawn),
            )
        if kind == Kind.VOLUME and self.to_issue:
            if amending := [record for record in self.to_issue if record.state != State.APPROVED]:
                yield Text("These need a sheet, but an amendment is open: {records}.", records=named(amending))
            holds = holds_on([record for record in self.to_issue if record.pk in self._counting])
            if held := [record for record in self.to_issue if holds.get(record.pk)]:
                yield Text(
                    "A calibration or a borrowed value has changed. Open these and issue them one by one: {records}.",
                    records=named(held),
                )

    def require_clear(self, kind: str) -> None:
        if obstacle := next(self.obstacles(kind), None):
            raise Refused(obstacle)

    @cached_property
    def _withdrawn(self) -> set[int]:
        """Records whose approved revision lost its sheet, and has had none since."""
        lost = Inclusion.objects.filter(
            report__project=self.project, report__state=Status.WITHDRAWN, report__record__approved=F("revision")
        )
        return set(lost.values_list("revision__record", flat=True)) - set(self.sheets)
