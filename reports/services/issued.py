"""What can still happen to a report once it is issued."""

from labsite.access import SUPERVISORS
from labsite.history.recorder import Action, Change
from labsite.models import User
from labsite.services import Refused, Stale, prose, require, service, writing
from labsite.text import Text
from reports import files
from reports.models import Report
from reports.sealing import check_countersigned
from reports.withdrawing import WITHDRAWN, log, strike

from . import keys
from .issuing import no_longer_current

__all__ = ["COUNTERSIGNED", "WITHDRAWN", "countersign", "withdraw"]

COUNTERSIGNED = Action("report.countersigned", Text("Signed copy uploaded"))


@service(SUPERVISORS)
def withdraw(actor: User, report: Report, reason: str) -> Report:
    report, reason = _still_current(report), prose(reason)
    if not reason:
        raise Refused(Text("Give a reason."))
    strike(actor, report, reason)
    return report


def countersign(actor: User, report: Report, uploaded: bytes) -> Report:
    """Keep a copy signed with a USB token. A second signer signs the first one's copy, so no signature is lost."""
    require(SUPERVISORS, actor)
    seen = _still_current(report)
    if seen.countersigned and not uploaded.startswith(files.delivered(seen)):
        raise Refused(
            Text("This report is already signed. To add a signature, download the signed copy and sign that.")
        )
    with keys.refusing():
        signers = ", ".join(each.name for each in check_countersigned(files.sealed(seen), uploaded))
    with files.stored(seen.number, uploaded) as [copy], writing():
        report = _still_current(seen)
        if report.countersigned_sha256 != seen.countersigned_sha256:
            raise Stale(Text("Someone else has just signed this report. Download it again, and sign that copy."))
        if copy.sha256 == report.countersigned_sha256:
            raise Refused(Text("This file has no new signature. Sign the report, then upload the signed file."))
        report.countersigned, report.countersigned_sha256 = copy
        report.countersigners = signers
        report.save()
        log(actor, COUNTERSIGNED, report, signers, [Change("countersigned_sha256", "", copy.sha256)])
    return report


def _still_current(report: Report) -> Report:
    report = Report.objects.get(pk=report.pk)
    if not report.is_current:
        raise no_longer_current(report)
    return report
