"""Works out which current reports no longer match the laboratory's records. Call these inside a write."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.db.models import Exists, F, OuterRef, Q, QuerySet

from reports import details
from samples.models import Project, Sample
from tests_app.models import Borrowing, Record
from tests_app.properties.derived import derive

from .reports import Inclusion, Kind, Report, Status
from .withdrawals import records_by_withdrawn_revision

WITH_SAMPLE = ("revision__record__sample__borehole", "revision__record__sample__layer")
# Excluding the other states keeps the database from starting at every current report.
LAPSED = (Status.REPLACED, Status.WITHDRAWN, Status.RESERVED)


def review_samples(samples: Iterable[Sample | int]) -> None:
    """Every current report that prints a result of these samples."""
    inclusions = Inclusion.objects.filter(revision__record__sample__in=samples).exclude(report__state__in=LAPSED)
    if inclusions.exists():  # seldom, and the review is dear
        _review_inclusions(inclusions)
        _review_sample_sheets(Report.objects.filter(sample__in=samples, kind=Kind.SAMPLE).exclude(state__in=LAPSED))


def review_project(project_id: int) -> None:
    """What its reports print of the project itself, and which samples its table lists."""
    project = Project.with_voided.select_related("client").get(pk=project_id)
    reports = Report.objects.current().filter(project=project_id)
    printed = list(reports.only("project", "project_details", "project_changed"))
    now = details.today(project, {name for each in printed for name in each.project_details})
    _turn("project_changed", {each: any(details.differences(each.project_details, now)) for each in printed})
    if whole := list(reports.of_whole_projects()):
        samples = set(project.samples.values_list("pk", flat=True))
        _turn("contents_changed", {each: not samples.issuperset(each.sample_ids) for each in whole})


def review_tables(project_id: int) -> None:
    """`review_project`, for a change that only a table or a volume prints."""
    if Report.objects.current().of_whole_projects().filter(project=project_id).exists():
        review_project(project_id)


def counting_revisions(samples: Iterable[Sample]) -> dict[int, set[int]]:
    """What each one's sample sheet would print today."""
    derived = derive(list(samples), approved_only=True)
    return {each.sample.pk: {source.revision.pk for source in each.count.counting} for each in derived}


def kept(copies: Iterable[Borrowing]) -> list[list[str]]:
    """A stored format: the copies that a report says were kept."""
    return [[copy.path, copy.source_value, copy.kept_reason] for copy in copies if copy.kept_reason]


def copies_by_revision(revisions: Any) -> defaultdict[int, list[Borrowing]]:
    found = defaultdict(list)
    for copy in Borrowing.objects.filter(revision__in=revisions).select_related("source"):
        found[copy.revision_id].append(copy)
    return found


def _review_inclusions(inclusions: QuerySet[Inclusion]) -> None:
    listed = list(inclusions.select_related(*WITH_SAMPLE).annotate(set_aside=_set_aside(), of=F("report__project")))
    copies, turned = copies_by_revision(inclusions.values("revision")), []
    lost = {project: records_by_withdrawn_revision(project) for project in {each.of for each in listed}}
    for each in listed:
        record, own = each.revision.record, copies[each.revision_id]
        stale = any(copy.source_changed for copy in own) or kept(own) != each.kept_copies
        withdrawn = each.revision_id in lost[each.of] or any(
            copy.source.approved_id in lost[each.of] or (stale and copy.source_id in lost[each.of].values())
            for copy in own
        )
        relabelled = any(details.differences(each.sample_details, details.of_sample(record.sample)))
        outdated = withdrawn or stale or relabelled or each.set_aside or record.approved_id != each.revision_id
        if (each.outdated, each.withdrawn) != (outdated, withdrawn):
            each.outdated, each.withdrawn = outdated, withdrawn
            turned.append(each)
    if turned:
        Inclusion.objects.bulk_update(turned, ["outdated", "withdrawn"], batch_size=500)
        _flag(Report.objects.filter(pk__in={each.report_id for each in turned}))


def _set_aside() -> Exists:
    """Whether it is in a summary table, and a repeat that the table lacks has since been chosen over it."""
    chosen = Record.objects.filter(
        sample=OuterRef("revision__record__sample"), test=OuterRef("revision__record__test"), chosen=True
    )
    printed = Inclusion.objects.filter(report=OuterRef(OuterRef("report")), revision__record=OuterRef("pk"))
    in_a_table = Report.objects.filter(pk=OuterRef(OuterRef("report")), kind=Kind.SUMMARY)
    return Exists(chosen.filter(Exists(in_a_table), ~Exists(printed)).exclude(approved=None))


def _review_sample_sheets(sheets: QuerySet[Report]) -> None:
    """A sample has one sheet, so a test that is approved later belongs on it too."""
    listed = list(sheets.select_related("sample").prefetch_related("inclusions"))
    counting = counting_revisions(sheet.sample for sheet in listed if sheet.sample) if listed else {}
    printed = {sheet: {each.revision_id for each in sheet.inclusions.all()} for sheet in listed}
    _turn("contents_changed", {sheet: printed[sheet] != counting[sheet.sample_id or 0] for sheet in listed})


def _turn(flag: str, wanted: dict[Report, bool]) -> None:
    turned = [report for report, value in wanted.items() if getattr(report, flag) != value]
    for report in turned:
        setattr(report, flag, wanted[report])
    if turned:
        Report.objects.bulk_update(turned, [flag], batch_size=500)
        _flag(Report.objects.current().filter(project__in={report.project_id for report in turned}))


def _flag(reports: QuerySet[Report]) -> None:
    own = Inclusion.objects.filter(report=OuterRef("pk"), outdated=True)
    parts = Report.parts.through.objects.filter(from_report=OuterRef("pk"))
    lapsed = parts.exclude(to_report__state=Status.ISSUED, to_report__outdated=False)
    flags = {
        "outdated": Q(project_changed=True) | Q(contents_changed=True) | Exists(own) | Exists(lapsed),
        "carries_withdrawn": Exists(own.filter(withdrawn=True)),
    }
    reports.update(**flags)
    # Then the volumes, which follow their parts.
    Report.objects.current().filter(project__in=reports.values("project"), kind=Kind.VOLUME).update(**flags)
