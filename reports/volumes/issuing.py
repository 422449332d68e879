"""
Issuing a project's summary table and its volume. Both are slow, so pages ask the worker, through `jobs`.
Do not call them inside a transaction, which would hold the write lock while they render.
"""

from collections.abc import Iterator, Sequence
from functools import partial

from labsite.access import SUPERVISORS
from labsite.models import Laboratory, User
from labsite.services import Refused, require, writing
from labsite.text import Text
from reports import changes, details
from reports.models import Kind, Report, Stage, review_samples
from reports.printing.frame import Frame, Signature
from reports.services import issuing
from reports.services.sheets import issue_sheet
from reports.summary import printing
from reports.summary.building import build
from samples.models import Project
from tests_app.models import Revision
from tests_app.sheets.assessment import replay

from .assembly import Progress, bind
from .plan import Plan, current, named


def unwatched(stage: Stage, done: int, steps: int) -> None:
    pass


def preview_summary(project: Project) -> bytes:
    return printing.render(Frame(Laboratory.current(), project), build(project, approved_only=True))


def issue_summary(
    actor: User, project: Project, reason: str = "", *, replacing: Report | None = None, progress: Progress = unwatched
) -> Report:
    """Replaces the project's current summary table, if it has one."""
    require(SUPERVISORS, actor)
    progress(Stage.CHECKING, 0, 1)
    plan = Plan(project)
    plan.require_clear(Kind.SUMMARY)
    return _issue_summary(actor, plan, reason, replacing, progress)


def issue_volume(
    actor: User, project: Project, reason: str = "", *, replacing: Report | None = None, progress: Progress = unwatched
) -> Report:
    """A volume binds issued reports only. So it first issues each sheet, and the table, that is missing or outdated."""
    require(SUPERVISORS, actor)
    progress(Stage.CHECKING, 0, 1)
    plan = Plan(project)
    plan.require_clear(Kind.VOLUME)
    _require_same_figures([record.approved_id for record in plan.to_issue])
    sheets = dict(plan.sheets)
    for done, record in enumerate(plan.to_issue):
        progress(Stage.SHEETS, done, len(plan.to_issue))
        sheets[record.pk] = issue_sheet(actor, record, version=record.version, replacing=sheets.get(record.pk))
    summary = plan.summary or _issue_summary(actor, plan, "", None, progress)
    revisions = [Revision(pk=record.approved_id) for record in plan.records]
    draft = issuing.begin(actor, Kind.VOLUME, plan.project, revisions, reason=reason, replacing=replacing)
    _require_as_planned(plan, draft)
    bound = [sheets[record.pk] for record in plan.records]
    pages = bind(draft, plan, summary, bound, progress)
    progress(Stage.SEALING, 0, 1)
    return issuing.complete(actor, draft, pages, [summary, *bound])


def _issue_summary(actor: User, plan: Plan, reason: str, replacing: Report | None, progress: Progress) -> Report:
    revisions = plan.table.revisions
    _require_same_figures([revision.pk for revision in revisions])
    if not reason and not plan.summary and (old := current(plan.project, Kind.SUMMARY)):
        # A new or changed row with no results changes no record, and is reason enough.
        reason = changes.amendment_reasons(old, revisions) or issuing.UPDATED.in_language("vi")
    draft = issuing.begin(actor, Kind.SUMMARY, plan.project, revisions, reason=reason, replacing=replacing)
    _require_as_planned(plan, draft)
    draft.report.fingerprint = plan.fingerprint
    frame = Frame(draft.laboratory, draft.report.project, draft.report)
    pages = printing.render(frame, plan.table, list(_signatures(draft.revisions)), partial(progress, Stage.TABLE))
    report = issuing.complete(actor, draft, pages)
    with writing():  # another repeat may have been chosen while it was printed
        review_samples(plan.project.samples.filter(records__chosen=True))
    return report


def _require_same_figures(revision_ids: Sequence[int | None]) -> None:
    revisions = Revision.objects.select_related("record__sample").in_bulk(revision_ids).values()
    replayed = (replay(revision) for revision in revisions)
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
    if any(details.differences(details.of_table(plan.project, layers), draft.report.project_details)):
        raise issuing.changed_meanwhile(plan.project)
    planned = {derived.sample.pk: details.of_sample(derived.sample) for derived in plan.samples}
    for sample in {revision.record.sample for revision in draft.revisions}:
        if details.of_sample(sample) != planned[sample.pk]:
            raise issuing.changed_meanwhile(sample)


def _signatures(revisions: Sequence[Revision]) -> Iterator[Signature]:
    """Everyone who had the role, and the last day on which one did."""
    roles = {
        Text("Tested by"): [(each.tested_by, each.submitted_at) for each in revisions],
        Text("Approved by"): [(each.approved_by, each.approved_at) for each in revisions],
    }
    for role, acts in roles.items():
        people = sorted({str(person) for person, _at in acts if person})
        yield Signature(role, ", ".join(people), max((at for _person, at in acts if at), default=None))
