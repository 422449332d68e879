"""What a replacement says has changed since the report that it replaces."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from textwrap import shorten

from labsite.history import recorder
from labsite.services import LONGEST_PROSE
from labsite.text import Text
from samples.models import Project
from tests_app.methods.core import units
from tests_app.methods.core.figures import Figure
from tests_app.models import Revision
from tests_app.ordering.receivers import CARD_CORRECTED
from tests_app.sheets.borrowed import kept_copies

from . import details
from .models import Report, Status
from .models.flags import copies_by_revision, kept


def since(report: Report, project: Project, revisions: Sequence[Revision]) -> list[Text]:
    """`revisions` are those that the replacement would print."""
    found = list(details.differences(report.project_details, details.today(project, report.project_details)))
    printed = {each.revision.record_id: each for each in report.inclusions.select_related("revision")}
    added, copies = [], copies_by_revision([revision.pk for revision in revisions if report.sample_id])
    for revision in revisions:
        if (before := printed.pop(revision.record_id, None)) is None:
            added.append(revision)
            continue
        sample = revision.record.sample
        lines = [
            *details.differences(before.sample_details, details.of_sample(sample)),
            *_of_test(before.revision, revision),
        ]
        was_kept = kept(copies[revision.pk]) != before.kept_copies if report.sample_id else before.outdated
        if was_kept and not lines:
            lines = kept_copies([revision]).get(revision.pk, [])
        found += (
            lines if report.sample_id else [Text("{sample}, {change}", sample=sample, change=each) for each in lines]
        )
    if not report.sample_id:
        found += _lapsed_parts(report)
        if gone := len(set(report.sample_ids) - set(project.samples.values_list("pk", flat=True))):
            found.append(Text("Samples left out: {count}", count=gone))
    found += _come_and_gone(report, added, [each.revision for each in printed.values()])
    return list({each.in_language("vi"): each for each in found}.values())


def _come_and_gone(report: Report, added: list[Revision], left_out: list[Revision]) -> Iterator[Text]:
    """A sample's few tests are named, and a project's are counted."""
    if report.sample_id:
        yield from (Text("Test added: {test}", test=each.method.test.name) for each in added)
        yield from (Text("Test left out: {test}", test=each.method.test.name) for each in left_out)
        return
    if added:
        yield Text("Tests added: {count}", count=len(added))
    if left_out:
        yield Text("Tests left out: {count}", count=len(left_out))


def amendment_reasons(report: Report, revisions: Sequence[Revision]) -> str:
    """The reasons already given for amending its tests since, and for correcting a sheet's sample card."""
    printed = dict(report.inclusions.values_list("revision__record", "revision__number"))
    reasons = [
        amendment.amendment_reason
        for revision in revisions
        if revision.number > printed.get(revision.record_id, revision.number)
        for amendment in revision.record.revisions.filter(
            number__gt=printed[revision.record_id], number__lte=revision.number, approved_at__isnull=False
        )
    ]
    if report.sample_id and report.issued_at:
        histories = (recorder.history_of(revision.record) for revision in revisions)
        later = (event for history in histories for event in history if event.at > report.issued_at)
        reasons += [event.note for event in later if event.action == CARD_CORRECTED.code]
    return shorten("; ".join(dict.fromkeys(reasons)), LONGEST_PROSE, placeholder="…")


def _lapsed_parts(volume: Report) -> Iterator[Text]:
    for part in volume.parts.exclude(state=Status.ISSUED).select_related("replacement").order_by("pk"):
        if part.state == Status.REPLACED:
            yield Text("{old} was replaced by {new}", old=part, new=part.replacement)
        else:
            yield Text("{number} was withdrawn", number=part)


def _of_test(old: Revision, new: Revision) -> Iterator[Text]:
    if old.pk == new.pk:
        return
    if (old.method_id, old.method.standard) != (new.method_id, new.method.standard):
        yield details.change(Text("Method"), _method(old), _method(new))
    if old.tester_name != new.tester_name:
        yield details.change(Text("Tested by"), old.tester_name, new.tester_name)
    if old.tested_on != new.tested_on:
        yield details.change(Text("Date tested"), details.day(old.tested_on), details.day(new.tested_on))
    yield Text("Readings corrected") if old.readings != new.readings else Text("Test reviewed and approved again")
    for figure in new.method.figures:
        if old.reported.get(figure.name) != new.reported.get(figure.name):
            yield details.change(figure.label, _amount(old, figure), _amount(new, figure))


def _method(revision: Revision) -> Text:
    return Text("{standard}, {name}", standard=revision.method.standard, name=revision.method.name)


def _amount(revision: Revision, figure: Figure) -> Text | None:
    if (printed := revision.reported.get(figure.name)) is None:
        return None
    headed = figure.in_unit(units.of(revision.readings))
    return Text(
        "{value}{unit}", value=headed.rounding.written(Decimal(printed)), unit=headed.unit and f" {headed.unit}"
    )
