"""Issuing and previewing a record's result sheet."""

from labsite import pdf
from labsite.access import SUPERVISORS
from labsite.models import Laboratory, User
from labsite.services import Refused, require
from labsite.text import Text
from reports.models import Kind, Report
from reports.printing import sheet
from reports.printing.frame import Frame
from tests_app.models import Record, State
from tests_app.services.storing import fresh
from tests_app.sheets.assessment import replay

from . import issuing


def issue_sheet(
    actor: User, record: Record, reason: str = "", *, version: int | None = None, replacing: Report | None = None
) -> Report:
    """
    Replaces the record's current sheet, if it has one. Give the record's `version` that the user saw.
    Do not call it inside a transaction, which would hold the write lock while it renders.
    """
    return prepare_sheet(actor, record, reason, version=version, replacing=replacing).issue()


def prepare_sheet(
    actor: User, record: Record, reason: str = "", *, version: int | None = None, replacing: Report | None = None
) -> issuing.Prepared:
    require(SUPERVISORS, actor)
    record = fresh(record, version)
    if record.state != State.APPROVED:
        raise Refused(Text("{record} is not approved, so it cannot be issued.", record=record))
    assessment = issuing.verified(record.revision)
    draft = issuing.begin(actor, Kind.SHEET, record.project, [record.revision], reason=reason, replacing=replacing)
    [assessment.revision] = draft.revisions
    frame = Frame(draft.laboratory, draft.report.project, draft.report)
    return issuing.Prepared(actor, draft, sheet.html(frame, assessment))


def preview(record: Record) -> bytes:
    """The sheet as it stands, in any state, marked as a draft."""
    return pdf.render(sheet.html(Frame(Laboratory.current(), record.project, kind=Kind.SHEET), replay(record.revision)))
