"""The signature boxes of the laboratory's form, filled from what people really did."""

from base64 import b64encode
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from typing import NamedTuple

from django.utils import timezone

from reports.models import Report, ReportForm, ScannedSignature
from reports.models.report_form import Signatory
from tests_app.models import Revision

from .languages import Words

MOST_SCANS = 3  # in one box


class Signature(NamedTuple):
    """One box. `scans` and `stamp` are data: URIs."""

    role: Words
    person: object
    at: date | None
    scans: Sequence[str] = ()
    stamp: str = ""
    by_hand: bool = False


class Act(NamedTuple):
    """`user_id` is None for a person whom someone else named, and who so signed nothing."""

    name: str
    at: date | None
    user_id: int | None


def picture_uri(png: bytes | memoryview) -> str:
    return f"data:image/png;base64,{b64encode(png).decode()}" if png else ""


def any_scans() -> bool:
    return ScannedSignature.objects.exclude(picture=b"").exists()


def boxes(form: ReportForm, revisions: Sequence[Revision], report: Report | None) -> list[Signature]:
    """A preview, which has no `report`, carries names but no scan and no stamp."""
    acts = {who: list(_acts(who, revisions, report)) for who in Signatory}
    signers = {act.user_id for done in acts.values() for act in done} if report else set()
    scans = {each.user_id: picture_uri(each.picture) for each in ScannedSignature.objects.filter(user__in=signers)}
    wanted = [box for box in form.boxes if revisions or box["who"] in (Signatory.ISSUER, Signatory.BY_HAND)]
    filled = [_box(box, acts[box["who"]], scans) for box in wanted]
    if report and filled:
        stamped = next((at for at, box in enumerate(wanted) if box["who"] == Signatory.ISSUER), -1)
        filled[stamped] = filled[stamped]._replace(stamp=picture_uri(form.stamp))
    return filled


def _box(box: dict[str, str], acts: list[Act], scans: dict[int, str]) -> Signature:
    """Everyone who had the role, and the last day on which one did."""
    acts = sorted(acts, key=lambda act: act.name)
    own = list(dict.fromkeys(filter(None, (scans.get(act.user_id or 0) for act in acts))))
    return Signature(
        {"vi": box["vi"], "en": box["en"] or box["vi"]},
        ", ".join(dict.fromkeys(act.name for act in acts)),
        max((act.at for act in acts if act.at), default=None),
        own if len(own) <= MOST_SCANS else (),
        by_hand=box["who"] == Signatory.BY_HAND,
    )


def _day(moment: datetime | None) -> date | None:
    return moment and timezone.localdate(moment, timezone.get_default_timezone())


def _acts(who: str, revisions: Iterable[Revision], report: Report | None) -> Iterator[Act]:
    if who == Signatory.ISSUER and report:
        yield Act(report.issuer_name, _day(report.issued_at), report.issued_by_id)
    for each in revisions:
        if who == Signatory.TESTER and each.submitted_at and each.tested_by_id:
            in_person = not each.tester_named or each.tested_by_id == each.entered_by_id
            # An amendment may be submitted by someone else, long after the tester's work.
            day = each.tested_on if each.number > 1 else _day(each.submitted_at)
            yield Act(each.tester_name, day, each.tested_by_id if in_person else None)
        elif who == Signatory.CHECKER and each.checked_by_id:
            yield Act(each.checker_name, _day(each.checked_at), each.checked_by_id)
        # Where review takes one step, the approver is who checked the sheet, unless it was their own.
        elif each.approved_by_id and (
            who == Signatory.APPROVER or (who == Signatory.CHECKER and not each.self_approval_reason)
        ):
            yield Act(each.approver_name, _day(each.approved_at), each.approved_by_id)
