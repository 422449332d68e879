"""What a project's summary table and volume would hold today, and what stands in their way."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from django.db.models import Q, TextChoices
from django.utils.translation import gettext_lazy as _

from labsite.models import Event
from labsite.services import Refused
from labsite.text import Text
from reports.desk.lots import holds_on
from reports.models import Kind, Report, withdrawn_revisions
from reports.models.jobs import Contents
from reports.services import sample_sheets
from reports.summary import printing
from reports.summary.building import table_of
from samples.models import Borehole, Project, Sample
from tests_app.models import Record, State
from tests_app.properties.derived import Derived, derive
from tests_app.properties.layers import samples_of
from tests_app.sheets.borrowed import stale_objection

MOST_NAMED = 20


class Section(TextChoices):
    """What a volume may hold before its sheets, in its order."""

    SUMMARY = "summary", _("Summary table")
    DESIGN = "design", _("Standard and design values")
    NAMES = "names", _("List of soil names")
    CHARTS = "charts", _("Charts")


USUAL_SECTIONS = {
    Contents.SAMPLES.value: (Section.SUMMARY, Section.DESIGN, Section.CHARTS),
    Contents.TESTS.value: (Section.SUMMARY, Section.NAMES, Section.CHARTS),
}


def current(project: Project, kind: str) -> Report | None:
    return next(iter(project.reports.current().of_whole_projects().filter(kind=kind).order_by()), None)


def named(things: Iterable[object]) -> list[object]:
    listed = list(dict.fromkeys(things))
    more = [Text("and {count} more", count=len(listed) - MOST_NAMED)] if len(listed) > MOST_NAMED else []
    return [*listed[:MOST_NAMED], *more]


def sections_of(contents: str, chosen: Sequence[str] | None) -> list[str]:
    return [each for each in Section.values if each in (USUAL_SECTIONS[contents] if chosen is None else chosen)]


class Plan:
    def __init__(self, project: Project, contents: str = Contents.TESTS, sections: Sequence[str] | None = None) -> None:
        self.project = Project.objects.select_related("client").get(pk=project.pk)
        self.contents, self.sections = contents, sections_of(contents, sections)
        self.samples = derive(samples_of(self.project), approved_only=True)
        self.table = table_of(self.project, self.samples, approved_only=True)
        self.counting = {revision.record_id for revision in self.table.revisions}

    @property
    def by_sample(self) -> bool:
        return self.contents == Contents.SAMPLES

    @cached_property
    def fingerprint(self) -> str:
        return printing.fingerprint(self.table)

    @cached_property
    def summary(self) -> Report | None:
        """The issued one, if it is up to date."""
        report = current(self.project, Kind.SUMMARY)
        if report is None or report.outdated:
            return None
        if not (
            self._untouched_since(report) if _has_fixed_columns(report) else report.fingerprint == self.fingerprint
        ):
            return None
        printed = set(report.inclusions.values_list("revision", flat=True))
        return report if printed == {revision.pk for revision in self.table.revisions} else None

    @cached_property
    def summary_to_bind(self) -> Report | None:
        """Sample sheets and design values print derived figures too, so their table must be worked as they are."""
        derives_too = self.by_sample or Section.DESIGN in self.sections
        return None if self.summary and derives_too and _has_fixed_columns(self.summary) else self.summary

    @cached_property
    def sheets(self) -> dict[int, Report]:
        """The current ones, by record."""
        return {report.record_id: report for report in self.project.reports.current() if report.record_id}

    @cached_property
    def records(self) -> list[Record]:
        """Those of a volume, in its order. A repeat that does not count is left out, unless its sheet can be bound."""
        samples = {derived.sample.pk: (place, derived.sample) for place, derived in enumerate(self.samples)}
        approved = Record.objects.filter(project=self.project, approved__isnull=False)
        found = [
            record
            for record in approved.select_related("current").defer("current__typed", "current__readings")
            if record.sample_id in samples and (record.pk in self.counting or self._bound_beside(record))
        ]
        for record in found:
            record.sample = samples[record.sample_id][1]
        return sorted(found, key=lambda each: (samples[each.sample_id][0], each.revision.method.test.position, each.pk))

    @cached_property
    def to_issue(self) -> list[Record]:
        """Those whose sheet is missing or outdated."""
        if self.by_sample:
            return []
        return [record for record in self.records if record.pk not in self.sheets or self.sheets[record.pk].outdated]

    @cached_property
    def tested(self) -> list[Derived]:
        return [derived for derived in self.samples if derived.count.counting]

    @cached_property
    def sample_sheets(self) -> dict[int, Report]:
        """The current ones, by sample."""
        return sample_sheets.current_sheets(self.project)

    @cached_property
    def samples_to_issue(self) -> list[Derived]:
        """Those whose sample sheet is missing or outdated."""
        fresh = {pk for pk, sheet in self.sample_sheets.items() if not sheet.outdated}
        return [derived for derived in self.tested if derived.sample.pk not in fresh] if self.by_sample else []

    @cached_property
    def unfinished(self) -> int:
        return Record.objects.filter(project=self.project, approved=None).live().count()

    def obstacles(self, kind: str) -> Iterator[Text]:
        found = False
        for obstacle in self._against_the_table():
            found = True
            yield obstacle
        if kind == Kind.VOLUME and not (found and self.by_sample):  # the sample sheets would only repeat them
            yield from self._against_the_sheets()

    def require_clear(self, kind: str) -> None:
        if obstacle := next(self.obstacles(kind), None):
            raise Refused(obstacle)

    def _against_the_table(self) -> Iterator[Text]:
        if awaiting := self.table.awaiting_choice:
            yield Text("Choose which of the repeated tests counts for: {samples}.", samples=named(awaiting))
        elif not self.table.revisions:
            yield Text("The project has no approved results yet.")
        if any(revision.pk in self._withdrawn for revision in self.table.revisions):
            yield Text(
                "These results count, but their sheets were withdrawn. Amend or void them, or issue them again: "
                "{records}.",
                records=named(record for record in self.records if record.approved_id in self._withdrawn),
            )
        if stale := stale_objection(self.table.revisions):
            yield stale

    def _against_the_sheets(self) -> Iterator[Text]:
        if self.samples_to_issue:
            yield from list(sample_sheets.obstacles(self.samples_to_issue).values())[:MOST_NAMED]
        if not self.by_sample:
            beside = [record.approved for record in self.records if record.pk not in self.counting and record.approved]
            if beside and (stale := stale_objection(beside)):
                yield stale
        if amending := [record for record in self.to_issue if record.state != State.APPROVED]:
            yield Text("These need a sheet, but an amendment is open: {records}.", records=named(amending))
        holds = holds_on([record for record in self.to_issue if record.pk in self.counting]) if self.to_issue else {}
        if held := [record for record in self.to_issue if holds.get(record.pk)]:
            yield Text(
                "A calibration or a borrowed value has changed. Open these and issue them one by one: {records}.",
                records=named(held),
            )

    def _bound_beside(self, record: Record) -> bool:
        """Whether a test that does not count still has its sheet in the volume."""
        wanted = not self.by_sample and (record.pk in self.sheets or record.pair_id in self.counting)
        return wanted and record.approved_id not in self._withdrawn

    @cached_property
    def _withdrawn(self) -> set[int]:
        return withdrawn_revisions(self.project)

    def _untouched_since(self, report: Report) -> bool:
        """Of what no flag follows. The history stands in for a fingerprint that cannot be made any more."""
        untested = Sample.with_voided.filter(project=self.project)
        untested = untested.exclude(pk__in=report.inclusions.values("revision__record__sample"))
        subjects = {Sample: untested, Borehole: untested.values("borehole"), Project: [self.project.pk]}
        about = Q()
        for model, rows in subjects.items():
            about |= Q(subject_type=model._meta.label_lower, subject_id__in=rows)
        return not Event.objects.filter(about, at__gt=report.issued_at).exists()


def _has_fixed_columns(summary: Report) -> bool:
    """Release 1.0 printed one set of columns, and its fingerprint is of those."""
    return "table_settings" not in summary.project_details
