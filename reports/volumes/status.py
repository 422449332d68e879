"""How an issued summary table or volume compares with the project today."""

from dataclasses import dataclass

from labsite.text import Text
from reports import changes
from reports.models import Job, Kind, Report
from samples.models import Project
from tests_app.models import Record, Revision

from . import jobs
from .issuing import OTHER_CONTENTS, has_other_contents
from .plan import Plan, Section, current

ISSUE_PAGES = {Kind.SUMMARY.value: "summary-issue", Kind.VOLUME.value: "volume-issue"}


@dataclass(frozen=True)
class Standing:
    """`job` is under way, or is the last attempt, which failed."""

    kind: Kind
    report: Report | None
    later: int
    job: Job | None

    @classmethod
    def of(cls, project: Project, kind: Kind) -> "Standing":
        report, job = current(project, kind), project.jobs.filter(kind=kind).first()
        telling = job and job.report_id is None and job.replacing_id == (report and report.pk)
        return cls(kind, report, later_results(report) if report else 0, job if telling else None)

    @property
    def under_way(self) -> bool:
        return self.job is not None and self.job.is_open and not jobs.abandoned(self.job)

    @property
    def wanted(self) -> bool:
        return self.report is None or self.report.outdated or bool(self.later)

    @property
    def issue_page(self) -> str:
        return ISSUE_PAGES[self.kind]


def later_results(report: Report) -> int:
    """Tests first approved after it was issued. Lacking them does not make it wrong."""
    since = Record.objects.filter(project=report.project_id, approved__approved_at__gt=report.issued_at)
    return since.exclude(pk__in=report.inclusions.values("revision__record")).count()


def changes_on_reissue(plan: Plan, report: Report) -> list[Text]:
    if report.kind == Kind.SUMMARY:
        wanted = [revision.pk for revision in plan.table.revisions]
    else:
        wanted = [record.approved_id for record in plan.records if record.approved_id]
    found = Revision.objects.select_related("record__sample__borehole", "record__sample__layer").in_bulk(wanted)
    listed = changes.since(report, plan.project, [found[pk] for pk in wanted])
    if report.kind == Kind.VOLUME and has_other_contents(report, plan):
        listed.append(OTHER_CONTENTS)
    if not listed and plan.summary is None and (report.kind == Kind.SUMMARY or Section.SUMMARY in plan.sections):
        return [Text("The summary table's samples, layers or columns have changed")]
    return listed
