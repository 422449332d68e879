"""After a value was corrected: bringing the sheets that had copied it up to date, through the usual approval."""

from dataclasses import dataclass, field

from labsite.access import SUPERVISORS
from labsite.models import User
from labsite.services import Refused, prose, service, writing
from labsite.text import Text
from samples.models import Sample
from tests_app.models import Record, State
from tests_app.sheets import borrowed

from . import workflow
from .storing import fresh


@dataclass
class Updated:
    submitted: list[Record] = field(default_factory=list)
    left_open: list[tuple[Record, Text | str]] = field(default_factory=list)  # with what keeps each from review


@service(SUPERVISORS)
def update_dependants(actor: User, sample: Sample, reason: str = "") -> Updated:
    """
    Each submitted or approved sheet of the sample that holds an outdated copy is reopened, takes the new value, and
    is submitted again. So are those that copied from it in turn. The actor types nothing, and so may approve them.
    """
    reason, done = prose(reason), Updated()
    for _ in range(sample.records.count() ** 2):  # far more than any chain of copies needs
        if not (behind := borrowed.outdated_on(sample)):
            break
        record, copies = behind[0]
        why = reason or " ".join(each.change.in_language("vi") for each in copies)
        _resubmit(actor, fresh(record), why, done)
    if not (done.submitted or done.left_open):
        raise Refused(Text("Every copied value on this sample is up to date."))
    return done


def _resubmit(actor: User, record: Record, why: str, done: Updated) -> None:
    failed_before = {check["code"] for check in record.revision.failures}
    record = workflow.move(actor, record, "amend" if record.state == State.APPROVED else "return", record.version, why)
    # The reason given for one deviation does not excuse another.
    excused = {check["code"] for check in record.revision.failures} <= failed_before
    done.submitted = [each for each in done.submitted if each != record]
    try:
        with writing():
            reason = record.revision.deviation_reason if excused else ""
            done.submitted.append(workflow.move(actor, record, "submit", record.version, reason))
    except Refused as refusal:
        done.left_open.append((record, refusal.message))
