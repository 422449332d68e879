"""Issuing and previewing a sample's sheet."""

from collections.abc import Collection, Sequence

from labsite import pdf
from labsite.access import SUPERVISORS
from labsite.models import Laboratory, User
from labsite.services import Refused, Stale, require
from labsite.text import Text
from reports.models import Kind, Report, withdrawn_revisions
from reports.printing import sample_sheet
from reports.printing.frame import Frame
from samples.models import Project, Sample
from tests_app.models import Borrowing, Revision
from tests_app.properties.derived import Derived, derive_one
from tests_app.sheets.assessment import replay

from . import issuing
from .obstacles import objection


def issue_sample_sheet(
    actor: User,
    sample: Sample,
    reason: str = "",
    *,
    replacing: Report | None = None,
    seen: Collection[int] | None = None,
) -> Report:
    """
    Prints the approved results that count, and replaces the sample's current sheet, if it has one.
    Give as `seen` the ids of the revisions that the user saw.
    Do not call it inside a transaction, which would hold the write lock while it renders.
    """
    return prepare_sample_sheet(actor, sample, reason, replacing=replacing, seen=seen).issue()


def prepare_sample_sheet(
    actor: User,
    sample: Sample,
    reason: str = "",
    *,
    replacing: Report | None = None,
    seen: Collection[int] | None = None,
) -> issuing.Prepared:
    require(SUPERVISORS, actor)
    derived = _derived(sample)
    if lack := _lack(derived):
        raise Refused(lack)
    revisions = _whole(derived)
    if seen is not None and set(seen) != {revision.pk for revision in revisions}:
        raise Stale(Text("{record} has changed since you opened it. Look at it again.", record=derived.sample))
    assessments = [issuing.verified(revision) for revision in revisions]
    draft = issuing.begin(actor, Kind.SAMPLE, derived.sample.project, revisions, reason=reason, replacing=replacing)
    assert draft.report.sample
    derived.sample = draft.report.sample
    derived.sample.project = draft.report.project
    frame = Frame(draft.laboratory, draft.report.project, draft.report)
    return issuing.Prepared(actor, draft, sample_sheet.html(frame, derived, assessments))


def preview_html(sample: Sample) -> str:
    """What would be issued now, marked as a draft."""
    derived = _derived(sample)
    frame = Frame(Laboratory.current(), derived.sample.project, kind=Kind.SAMPLE)
    return sample_sheet.html(frame, derived, [replay(revision) for revision in _whole(derived)])


def preview(sample: Sample) -> bytes:
    return pdf.render(preview_html(sample))


def current_sheets(project: Project) -> dict[int, Report]:
    """By their samples' ids."""
    return {each.sample_id: each for each in project.reports.current().filter(kind=Kind.SAMPLE) if each.sample_id}


def obstacles(samples: Sequence[Derived]) -> dict[int, Text]:
    """
    By sample's id, what keeps it out of a bulk issue or a volume. A sample with no approved result is not named.
    A withdrawn sample sheet is only ever issued again by itself.
    """
    withdrawn = {pk for project in {each.sample.project_id for each in samples} for pk in withdrawn_revisions(project)}
    stale, found = _with_stale_copies(samples), {}
    for derived in samples:
        sample, revisions = derived.sample, [source.revision for source in derived.count.counting]
        lost = any(revision.pk in withdrawn for revision in revisions)
        if derived.awaiting_choice:
            problem = _lack(derived)
        elif lost or sample.pk in stale:
            problem = objection(Kind.SAMPLE, sample.project_id, revisions)
        else:
            continue
        if lost and not problem:
            problem = Text("The sheet of {sample} was withdrawn. Open the sample to issue it again.", sample=sample)
        if problem:
            found[sample.pk] = problem
    return found


def nothing_approved(sample: Sample) -> Text:
    return Text("{sample} has no approved results yet.", sample=sample)


def standing(sample: Sample) -> tuple[list[Revision], Text | None]:
    """The revisions that its sheet would print now, and what stands in its way."""
    derived = _derived(sample)
    revisions = _whole(derived)
    if derived.awaiting_choice:
        return revisions, _lack(derived)
    return revisions, objection(Kind.SAMPLE, sample.project_id, revisions) if revisions else None


def _with_stale_copies(samples: Sequence[Derived]) -> set[int]:
    projects = {each.sample.project_id for each in samples}
    stale = Borrowing.objects.filter(source_changed=True, revision__record__project__in=projects)
    return set(stale.values_list("revision__record__sample", flat=True))


def _derived(sample: Sample) -> Derived:
    stored = Sample.with_voided.select_related("borehole", "layer", "project__client").get(pk=sample.pk)
    return derive_one(stored, approved_only=True)


def _lack(derived: Derived) -> Text | None:
    if derived.awaiting_choice:
        return Text("Choose which of the repeated tests counts for: {samples}.", samples=[derived.sample])
    return None if derived.count.counting else nothing_approved(derived.sample)


def _whole(derived: Derived) -> list[Revision]:
    """The revisions that count, with the parts that deriving leaves unread, in the order of their tests."""
    wanted = [source.revision.pk for source in derived.count.counting]
    revisions = Revision.objects.filter(pk__in=wanted).select_related("record__sample")
    return sorted(revisions, key=lambda revision: (revision.method.test.position, revision.pk))
