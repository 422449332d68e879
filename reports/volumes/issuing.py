"""
Issuing a project's summary table and its volume. Both are slow, so pages ask the worker, through `jobs`.
Do not call them inside a transaction, which would hold the write lock while they render.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from labsite import pdf
from labsite.access import SUPERVISORS
from labsite.bulk import batches
from labsite.models import Laboratory, User
from labsite.services import Refused, require, writing
from labsite.text import Text
from reports import changes, details
from reports.models import Kind, Report, Stage, review_samples
from reports.models.jobs import Contents
from reports.printing import sheet
from reports.printing.frame import Frame
from reports.printing.renderers import Renderers
from reports.services import issuing, sample_sheets
from reports.services.sheets import prepare_sheet
from reports.summary import printing
from reports.summary.building import build
from samples.models import Project, Sample
from tests_app.models import Record, Revision
from tests_app.sheets.assessment import replay

from .assembly import Progress, Sheet, Volume, bind, subjects, unwatched
from .plan import Plan, Section, current, named, sections_of

__all__ = ["issue_summary", "issue_volume", "preview_summary", "preview_volume", "unwatched"]

SHEETS_PREVIEWED = 3
OTHER_CONTENTS = Text("The volume's contents were chosen anew")


def preview_summary(project: Project) -> bytes:
    return printing.render(Frame(Laboratory.current(), project, kind=Kind.SUMMARY), build(project, approved_only=True))


def preview_volume(plan: Plan) -> bytes:
    """The start of each of its parts, marked as a draft. It takes no number, and issues nothing."""
    plan.require_clear(Kind.VOLUME)
    frame = partial(Frame, Laboratory.current(), plan.project)

    def drawn(sample: Sample, record: Record | None) -> bytes:
        if record is None:
            return pdf.render(sample_sheets.preview_html(sample))
        return pdf.render(sheet.html(frame(kind=Kind.SHEET), replay(Revision.objects.get(pk=record.approved_id or 0))))

    table = "", partial(printing.render, frame(kind=Kind.SUMMARY), plan.table)
    sheets = [Sheet(*each, "", partial(drawn, *each)) for each in subjects(plan)[:SHEETS_PREVIEWED]]
    volume = Volume(frame(kind=Kind.VOLUME), plan, (), Renderers(0))
    return volume.joined(table if Section.SUMMARY in plan.sections else None, sheets)


def issue_summary(
    actor: User, project: Project, reason: str = "", *, replacing: Report | None = None, progress: Progress = unwatched
) -> Report:
    """Replaces the project's current summary table, if it has one."""
    require(SUPERVISORS, actor)
    progress(Stage.CHECKING, 0, 1)
    plan = Plan(project)
    plan.require_clear(Kind.SUMMARY)
    with Renderers(_work_in_table(plan) if len(plan.samples) > printing.ROWS_A_PART else 0) as renderers:
        return _start_summary(actor, plan, reason, replacing, renderers)(progress)


def issue_volume(
    actor: User,
    project: Project,
    reason: str = "",
    *,
    replacing: Report | None = None,
    progress: Progress = unwatched,
    contents: str = Contents.TESTS,
    sections: Sequence[str] | None = None,
) -> Report:
    """
    A volume binds issued reports only. So it first issues each sheet, and the table, that is missing or outdated.
    `sections` are what it holds before its sheets, if not the usual ones.
    """
    require(SUPERVISORS, actor)
    progress(Stage.CHECKING, 0, 1)
    plan = Plan(project, contents, sections)
    plan.require_clear(Kind.VOLUME)
    with_table = Section.SUMMARY in plan.sections
    summary = plan.summary_to_bind if with_table else None
    _require_same_figures([record.approved_id for record in plan.to_issue])
    with Renderers(len(plan.to_issue) + len(plan.samples_to_issue) + _work_in_table(plan)) as renderers:
        # The table is begun first, so that one core lays it out while the others make sheets.
        finish = _start_summary(actor, plan, "", None, renderers) if with_table and not summary else None
        sheets = _issue_sheets(actor, plan, renderers, progress)
        summary = finish(progress) if finish else summary
        if not reason and (old := current(project, Kind.VOLUME)) and has_other_contents(old, plan):
            reason = OTHER_CONTENTS.in_language("vi")
        revisions = [Revision(pk=record.approved_id) for record in plan.records]
        draft = issuing.begin(actor, Kind.VOLUME, plan.project, revisions, reason=reason, replacing=replacing)
        _require_as_planned(plan, draft)
        if Section.CHARTS in plan.sections:
            draft.report.project_details |= details.of_ranges(plan.project)
        pages = bind(draft, plan, summary, sheets, progress, renderers)
    progress(Stage.SEALING, 0, 1)
    return issuing.complete(actor, draft, pages, [*([summary] if summary else []), *sheets])


def contents_of(volume: Report) -> tuple[str, list[str]]:
    """The contents and sections with which it was issued."""
    contents = Contents.SAMPLES if volume.parts.filter(kind=Kind.SAMPLE).exists() else Contents.TESTS
    job = volume.project.jobs.filter(report=volume).first()
    return contents.value, sections_of(contents, job.sections if job else None)


def has_other_contents(volume: Report, plan: Plan) -> bool:
    return contents_of(volume) != (plan.contents, plan.sections)


def _work_in_table(plan: Plan) -> int:
    """In sheets, of which each takes as long as about five rows."""
    return len(plan.samples) // 5


def _issue_sheets(actor: User, plan: Plan, renderers: Renderers, progress: Progress) -> list[Report]:
    """Returns all the volume's sheets, in its order."""
    sheets = dict(plan.sample_sheets if plan.by_sample else plan.sheets)

    def prepared() -> Iterator[tuple[int, issuing.Prepared]]:
        for record in plan.to_issue:
            yield record.pk, prepare_sheet(actor, record, version=record.version, replacing=sheets.get(record.pk))
        for sample in (derived.sample for derived in plan.samples_to_issue):
            yield sample.pk, sample_sheets.prepare_sample_sheet(actor, sample, replacing=sheets.get(sample.pk))

    for done, ((key, each), pages) in enumerate(renderers.each(prepared(), lambda pair: pair[1].html)):
        progress(Stage.SHEETS, done, len(plan.to_issue) + len(plan.samples_to_issue))
        # Read again, so that a thousand drafts with all their readings need not stay in memory.
        sheets[key] = Report.objects.get(pk=each.complete(pages()).pk)
    return [sheets[(record or sample).pk] for sample, record in subjects(plan)]


def _start_summary(
    actor: User, plan: Plan, reason: str, replacing: Report | None, renderers: Renderers
) -> Callable[[Progress], Report]:
    """Hands its pages to the renderers. Call the answer to wait for them, and issue it."""
    revisions = plan.table.revisions
    _require_same_figures([revision.pk for revision in revisions])
    if not reason and not plan.summary_to_bind and (old := current(plan.project, Kind.SUMMARY)):
        # A new or changed row with no results changes no record, and is reason enough.
        reason = changes.amendment_reasons(old, revisions) or issuing.UPDATED.in_language("vi")
    draft = issuing.begin(actor, Kind.SUMMARY, plan.project, revisions, reason=reason, replacing=replacing)
    _require_as_planned(plan, draft)
    draft.report.fingerprint = plan.fingerprint
    draft.report.project_details |= details.of_rows(each.sample for each in plan.samples if not each.count.counting)
    frame = Frame(draft.laboratory, draft.report.project, draft.report)
    parts = [renderers.start(html) for html in printing.documents(frame, plan.table, revisions=draft.revisions)]

    def finish(progress: Progress) -> Report:
        report = issuing.complete(actor, draft, printing.joined(frame, parts, partial(progress, Stage.TABLE)))
        with writing():  # another repeat may have been chosen while it was printed
            review_samples(plan.project.samples.filter(records__chosen=True))
        return report

    return finish


def _require_same_figures(revision_ids: Sequence[int | None]) -> None:
    known = batches(filter(None, revision_ids))
    loaded = (Revision.objects.filter(pk__in=some).select_related("record__sample") for some in known)
    replayed = (replay(revision) for revisions in loaded for revision in revisions)
    if differing := [each.revision.record for each in replayed if each.problems or not each.agrees_with_stored]:
        raise Refused(
            Text(
                "These no longer calculate to the figures that were approved. Amend them: {records}.",
                records=named(differing),
            )
        )


def _require_as_planned(plan: Plan, draft: issuing.Draft) -> None:
    """`complete` vouches for the draft's details, but the pages are drawn from the plan's, which were read earlier."""
    layers = [block.layer for block in plan.table.blocks if block.layer]
    seen = details.of_table(plan.project, layers) | {"table_settings": str(plan.table.settings.number)}
    if any(details.differences(seen, draft.report.project_details)):
        raise issuing.changed_meanwhile(plan.project)
    planned = {derived.sample.pk: details.of_sample(derived.sample) for derived in plan.samples}
    for sample in {revision.record.sample for revision in draft.revisions}:
        if details.of_sample(sample) != planned[sample.pk]:
            raise issuing.changed_meanwhile(sample)
