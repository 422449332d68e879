"""
Issuing a report of any kind takes three steps, so that the slow one holds no lock:

    draft = begin(actor, kind, project, revisions)   # takes a number, and notes all that will be printed
    pages = ...                                      # an unsealed PDF, drawn from the draft
    report = complete(actor, draft, pages)           # seals and stores it, if nothing has changed meanwhile

A draft that is never completed leaves only its number, which the next attempt uses. So the numbers have no gaps, and
of two people who issue the same thing at once, only the first succeeds.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone

from labsite import pdf
from labsite.access import SUPERVISORS
from labsite.bulk import batches
from labsite.history import recorder
from labsite.history.recorder import Action, Change
from labsite.models import Counter, Laboratory, User
from labsite.services import Refused, Stale, prose, require, writing
from labsite.text import Text
from reports import changes, details, files, tasks
from reports.models import Inclusion, Kind, Report, Status, Unissued
from reports.models.flags import copies_by_revision, counting_revisions, kept, review_samples
from reports.sealing import Signer, seal
from reports.withdrawing import log
from samples.models import Project
from tests_app.models import Record, Revision, State
from tests_app.sheets.assessment import Assessment, replay

from . import keys
from .obstacles import objection

# Kết quả, phiếu mẫu, tổng hợp, báo cáo.
SERIES = {Kind.SHEET: "KQ", Kind.SAMPLE: "PM", Kind.SUMMARY: "TH", Kind.VOLUME: "BC"}
PROJECT_DETAILS: dict[Kind, Callable[[Project], details.Details]] = {
    Kind.SHEET: details.of_project,
    Kind.SAMPLE: details.of_values,
}
UPDATED = Text("Information updated")

ISSUED = Action("report.issued", Text("Report issued"))
REPLACED = Action("report.replaced", Text("Report replaced"))


@dataclass(frozen=True)
class Draft:
    """Print from these objects, and load no others like them: these are what `complete` checks."""

    report: Report  # as it will be stored, but for its files
    revisions: list[Revision]  # each with its record and sample
    laboratory: Laboratory
    signer: Signer
    kept_copies: Mapping[int, list[list[str]]] = field(default_factory=dict)  # by revision


def begin(
    actor: User,
    kind: Kind,
    project: Project,
    revisions: Iterable[Revision],
    *,
    reason: str = "",
    replacing: Report | None = None,
) -> Draft:
    """
    The new report will replace the current one of its record, its sample, or its project and kind. That needs a change
    or a `reason`. Give as `replacing` the report that the user saw, if they chose to replace one.
    """
    require(SUPERVISORS, actor)
    laboratory, reason = Laboratory.current(), prose(reason)
    if not laboratory.site_url:
        raise Refused(Text("A report's QR code needs this site's address. The manager must enter it under Laboratory."))
    signer = keys.signer()
    project, included = _as_stored(project, revisions)
    _require_issuable(kind, project, included)
    record = included[0].record if kind == Kind.SHEET else None
    sample = included[0].record.sample if kind in (Kind.SHEET, Kind.SAMPLE) else None
    report = Report(kind=kind, project=project, record=record, sample=sample, reason=reason)
    series = _series(report)
    report.replaces = _one(series, Status.ISSUED)
    if replacing and replacing != report.replaces:
        raise no_longer_current(replacing)
    if report.replaces:
        _explain(report, report.replaces, included)
    with writing():
        if _one(series, Status.ISSUED) != report.replaces:
            raise overtaken()
        reserved = _one(series, Status.RESERVED) or Report.objects.create(
            kind=kind, project=project, record=record, sample=sample, number=Counter.take(SERIES[kind])[0]
        )
    report.pk, report.number, report.token = reserved.pk, reserved.number, reserved.token
    report.issued_by, report.issuer_name, report.issued_at = actor, str(actor), timezone.now()
    report.project_code = project.code
    report.project_details = PROJECT_DETAILS.get(kind, details.of_table)(project)
    report.sample_ids = [] if sample else list(project.samples.values_list("pk", flat=True))
    report.sample_details = details.of_sample(sample, with_layer=False) if sample else {}
    report.self_signed = signer.certificate.self_signed
    return Draft(report, included, laboratory, signer, _kept_copies(included))


@dataclass(frozen=True)
class Prepared:
    """A report of one document, between `begin` and `complete`. Rendering its `html` needs no database."""

    actor: User
    draft: Draft
    html: str

    def complete(self, pages: bytes) -> Report:
        return complete(self.actor, self.draft, pages)

    def issue(self) -> Report:
        return self.complete(pdf.render(self.html))


def verified(revision: Revision) -> Assessment:
    """A revision's worked sheet, if today's calculation still gives the figures that were approved."""
    assessment = replay(revision)
    if assessment.problems or not assessment.agrees_with_stored:
        raise Refused(
            Text(
                "{record} no longer calculates to the figures that were approved. Amend it, and approve it again.",
                record=revision.record,
            )
        )
    return assessment


def complete(actor: User, draft: Draft, pages: bytes, parts: Sequence[Report] = ()) -> Report:
    """`parts` are the reports that are bound in `pages`."""
    require(SUPERVISORS, actor)
    report = draft.report
    with keys.refusing():
        sealed = seal(pages, draft.signer, timestamp_url=draft.laboratory.timestamp_url or None)
    inclusions = [_inclusion(draft, revision) for revision in draft.revisions]
    with files.stored(report.number, sealed, pages) as (sealed_file, pages_file), writing():
        _require_unchanged(report, inclusions)
        _require_current(report, parts)
        _require_issuable(report.kind, report.project, draft.revisions)
        if _kept_copies(draft.revisions) != draft.kept_copies:
            raise changed_meanwhile(report.sample or report.project)
        if report.replaces:
            Report.objects.filter(pk=report.replaces.pk).update(
                state=Status.REPLACED, outdated=False, carries_withdrawn=False
            )
            recorder.log(actor, REPLACED, report.replaces, note=report.number)
        report.sealed, report.sha256 = sealed_file
        report.unsealed, report.unsealed_sha256 = pages_file
        report.state, report.to_announce = Status.ISSUED, settings.MAIL_IS_SET_UP
        report.save(force_update=True)
        Inclusion.objects.bulk_create(inclusions, batch_size=500)
        report.parts.add(*parts)
        log(actor, ISSUED, report, report.reason, [Change("sha256", "", report.sha256)])
        if report.sample:
            Unissued.objects.filter(record__in=[revision.record_id for revision in draft.revisions]).delete()
            if report.sample.reports.filter(state=Status.WITHDRAWN).exists():  # its figures may stand again
                review_samples([report.sample])
        if report.to_announce:
            tasks.announce_soon(report)
    return report


def _series(report: Report) -> QuerySet[Report]:
    """Those of which one at most is current."""
    if report.record:
        return Report.objects.filter(record=report.record)
    return (report.sample or report.project).reports.filter(kind=report.kind)


def _one(series: QuerySet[Report], state: Status) -> Report | None:
    return next(iter(series.filter(state=state).order_by()), None)


def _as_stored(project: Project, revisions: Iterable[Revision]) -> tuple[Project, list[Revision]]:
    wanted = list(dict.fromkeys(revision.pk for revision in revisions))
    related = ("record__sample__borehole", "record__sample__layer", "tested_by", "checked_by", "approved_by")
    found = Revision.objects.select_related(*related).in_bulk(wanted)
    if not wanted or any(revision.record.project_id != project.pk for revision in found.values()):
        raise Refused(Text("A report needs approved tests of its own project."))
    for revision in found.values():
        if revision.record.approved_id != revision.pk:
            raise Stale(Text("{record} has changed since you opened it. Look at it again.", record=revision.record))
    return Project.with_voided.select_related("client").get(pk=project.pk), [found[pk] for pk in wanted]


def _explain(report: Report, old: Report, revisions: list[Revision]) -> None:
    found = changes.since(old, report.project, revisions)
    if not found and not report.reason:
        raise Refused(Text("{number} is already issued and up to date. To replace it, give a reason.", number=old))
    report.changes = [each.in_every_language() for each in found]
    report.reason = report.reason or changes.amendment_reasons(old, revisions) or UPDATED.in_language("vi")


def _require_issuable(kind: str, project: Project, revisions: Sequence[Revision]) -> None:
    if problem := objection(kind, project.pk, revisions):
        raise Refused(problem)


def _kept_copies(revisions: Sequence[Revision]) -> dict[int, list[list[str]]]:
    found: dict[int, list[list[str]]] = {}
    for some in batches(revisions):
        found |= {pk: kept(copies) for pk, copies in copies_by_revision(some).items()}
    return found


def _inclusion(draft: Draft, revision: Revision) -> Inclusion:
    report, kept_copies = draft.report, draft.kept_copies.get(revision.pk, [])
    printed = details.of_sample(revision.record.sample, with_layer=report.sample is None)
    return Inclusion(report_id=report.pk, revision=revision, sample_details=printed, kept_copies=kept_copies)


def _require_unchanged(report: Report, inclusions: list[Inclusion]) -> None:
    if not Report.objects.filter(pk=report.pk, state=Status.RESERVED).exists():
        raise overtaken()
    if report.replaces and not Report.objects.current().filter(pk=report.replaces.pk).exists():
        raise no_longer_current(report.replaces)
    project = Project.with_voided.select_related("client").get(pk=report.project_id)
    gone = report.sample_ids and set(report.sample_ids) - set(project.samples.values_list("pk", flat=True))
    if gone or any(details.differences(report.project_details, details.today(project, report.project_details))):
        raise changed_meanwhile(project)
    records = Record.objects.select_related("sample__borehole", "sample__layer").in_bulk(
        [each.revision.record_id for each in inclusions]
    )
    for each in inclusions:
        record = records[each.revision.record_id]
        being_amended = report.kind == Kind.SHEET and record.state != State.APPROVED
        relabelled = any(details.differences(each.sample_details, details.of_sample(record.sample)))
        if being_amended or relabelled or record.approved_id != each.revision_id or record.project_id != project.pk:
            raise changed_meanwhile(record)
    if report.kind == Kind.SAMPLE and report.sample:
        printed = {each.revision_id for each in inclusions}
        if counting_revisions([report.sample])[report.sample.pk] != printed:
            raise changed_meanwhile(report.sample)


def _require_current(report: Report, parts: Sequence[Report]) -> None:
    if parts:
        sound = Report.objects.current().filter(project=report.project_id, outdated=False)
        ids = set(sound.values_list("pk", flat=True))
        if lapsed := next((part for part in parts if part.pk not in ids), None):
            raise changed_meanwhile(lapsed)


def no_longer_current(report: Report) -> Stale:
    return Stale(Text("{number} is no longer the current report.", number=report))


def overtaken() -> Stale:
    return Stale(Text("Someone else has just issued or withdrawn this report. Look at it again."))


def changed_meanwhile(subject: object) -> Stale:
    return Stale(Text("{subject} changed while the report was being made, so nothing was issued.", subject=subject))
