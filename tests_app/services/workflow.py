"""The one table of transitions, and moving a record along it."""

from collections.abc import Callable
from dataclasses import dataclass

from django.db.models import Max
from django.utils import timezone

from labsite.access import STAFF, SUPERVISORS, Audience
from labsite.history import recorder
from labsite.history.recorder import Action, Change
from labsite.models import Laboratory, User
from labsite.services import Refused, prose, require, service
from labsite.text import Text
from tests_app.models import Borrowing, ItemUse, Record, Revision, State
from tests_app.models.records import EDITABLE, IN_REVIEW
from tests_app.sheets import pairs, paths
from tests_app.sheets.assessment import storage_checks_hold

from .storing import compare_again, copies_of, finish, fresh, recalculate

FINGERPRINT = "fingerprint"


@dataclass(frozen=True)
class Transition:
    """`guard` says why this user may not make it now. `effect` does what it means beyond the change of state."""

    label: Text
    logged_as: Action
    sources: tuple[State, ...]
    target: State
    audience: Audience
    needs_reason: bool = False
    applies: Callable[[Record], bool] = lambda record: True
    guard: Callable[[User, Record], Text | None] = lambda actor, record: None
    effect: Callable[[User, Record, str], None] = lambda actor, record, reason: None

    def open_to(self, record: Record) -> bool:
        return record.state in self.sources and self.applies(record)


def _submit(actor: User, record: Record, reason: str) -> None:
    revision = record.revision
    revision.tested_on = revision.tested_on or timezone.localdate()
    if revision.authors.contains(actor):
        revision.tested_by = actor
    revision.submitted_at, revision.checked_by, revision.checked_at = timezone.now(), None, None
    if problems := recalculate(actor, record, copies_of(revision)).problems:
        places = paths.describe_problems(revision.method.readings, problems)
        raise Refused(Text("The sheet is not complete. {places}", places=places))
    if revision.tested_by is None or not (revision.failures or _gives_anything(revision)):
        raise Refused(Text("The sheet has no readings yet."))
    if revision.failures and not reason:
        raise Refused(Text("A check failed. Repeat the test, or give a reason, which the report will print."))
    revision.deviation_reason = reason if revision.failures else ""
    revision.save()


def _gives_anything(revision: Revision) -> bool:
    """On some sheets every reading is optional."""
    values = (revision.results[name] for name in map(revision.result_for, revision.method.gives) if name)
    return any(value is not False for value in values)


def _second_person(actor: User, record: Record) -> Text | None:
    revision = record.revision
    if revision.authors.contains(actor):
        return Text("You entered or changed readings on this sheet, so someone else must review it.")
    if revision.checked_by_id == actor.pk:
        return Text("You checked this sheet, so someone else must approve it.")
    if revision.results is None:
        return Text("The sheet has an error. Correct it, or return the sheet.")
    if outdated := pairs.outdated_verdict(record):
        return outdated
    if revision.failures and not revision.deviation_reason:
        return Text("A check failed, and no reason was given. Return the sheet.")
    return None


def _awaits_check(record: Record) -> bool:
    return record.state == State.SUBMITTED and Laboratory.current().two_step_review


def _check(actor: User, record: Record, reason: str) -> None:
    record.revision.checked_by, record.revision.checked_at = actor, timezone.now()
    record.revision.save()


def _approve(actor: User, record: Record, reason: str) -> None:
    record.revision.approved_by, record.revision.approved_at = actor, timezone.now()
    record.revision.save()
    record.approved, record.return_reason = record.revision, ""


def _return(actor: User, record: Record, reason: str) -> None:
    record.return_reason = reason


def _amend(actor: User, record: Record, reason: str) -> None:
    old = record.revision
    copied = ("method_id", "tested_on", "typed", "readings", "results", "reported", "checks", "calculation_version")
    record.current = Revision.objects.create(
        record=record,
        number=record.revisions.aggregate(last=Max("number"))["last"] + 1,
        amendment_reason=reason,
        deviation_reason=old.deviation_reason,
        tested_by=old.tested_by,
        **{name: getattr(old, name) for name in copied},
    )
    record.revision.authors.set(old.authors.all())
    sources: list[ItemUse | Borrowing] = [*old.item_uses.all(), *old.borrowings.all()]
    for source in sources:
        source.pk, source.revision = None, record.revision
        source.save()


def _card_unchanged(actor: User, record: Record) -> Text | None:
    if record.approved and not storage_checks_hold(record.sample, record.approved):
        return Text("The sample's card has changed the storage checks since the approval. Finish the amendment.")
    return None


def _abandon(actor: User, record: Record, reason: str) -> None:
    record.revision.item_uses.update(busy=False)
    record.current, record.return_reason = record.approved, ""
    record.reshaped_version = record.version + 1


def _cancel(actor: User, record: Record, reason: str) -> None:
    """Its partner becomes free to pair with a retest."""
    if partner := record.pair:
        Record.objects.filter(pk=partner.pk).update(pair=None)
        record.pair = None
        compare_again(actor, partner)


TRANSITIONS = {
    "submit": Transition(
        Text("Submit"), Action("record.submitted", Text("Submitted")), EDITABLE, State.SUBMITTED, STAFF, effect=_submit
    ),
    "recall": Transition(
        Text("Take back"),
        Action("record.recalled", Text("Taken back")),
        (State.SUBMITTED,),
        State.DRAFT,
        STAFF,
        guard=lambda actor, record: (
            None if record.revision.authors.contains(actor) else Text("Only its authors can take a sheet back.")
        ),
    ),
    "check": Transition(
        Text("Mark as checked"),
        Action("record.checked", Text("Checked")),
        (State.SUBMITTED,),
        State.CHECKED,
        SUPERVISORS,
        applies=_awaits_check,
        guard=_second_person,
        effect=_check,
    ),
    "approve": Transition(
        Text("Approve"),
        Action("record.approved", Text("Approved")),
        IN_REVIEW,
        State.APPROVED,
        SUPERVISORS,
        applies=lambda record: not _awaits_check(record),
        guard=_second_person,
        effect=_approve,
    ),
    "return": Transition(
        Text("Return"),
        Action("record.returned", Text("Returned")),
        IN_REVIEW,
        State.RETURNED,
        SUPERVISORS,
        needs_reason=True,
        effect=_return,
    ),
    "amend": Transition(
        Text("Amend"),
        Action("record.amended", Text("Amendment opened")),
        (State.APPROVED,),
        State.DRAFT,
        SUPERVISORS,
        needs_reason=True,
        effect=_amend,
    ),
    "abandon": Transition(
        Text("Abandon the amendment"),
        Action("record.abandoned", Text("Amendment abandoned")),
        EDITABLE,
        State.APPROVED,
        SUPERVISORS,
        needs_reason=True,
        applies=lambda record: record.approved_id is not None,
        guard=_card_unchanged,
        effect=_abandon,
    ),
    "cancel": Transition(
        Text("Cancel the test"),
        Action("record.cancelled", Text("Cancelled")),
        EDITABLE,
        State.CANCELLED,
        SUPERVISORS,
        needs_reason=True,
        applies=lambda record: record.approved_id is None,
        effect=_cancel,
    ),
}


@service(STAFF)
def move(actor: User, record: Record, name: str, version: int, reason: str = "") -> Record:
    """Make a transition on the version that the user saw, and never on a later one."""
    if name not in TRANSITIONS:
        raise Refused(Text("Choose one of: {values}.", values=list(TRANSITIONS)))
    transition = TRANSITIONS[name]
    require(transition.audience, actor)
    record, reason = fresh(record, version), prose(reason)
    if not transition.open_to(record):
        state = record.get_state_display()
        raise Refused(Text("“{action}” is not possible in the state “{state}”.", action=transition.label, state=state))
    if objection := transition.guard(actor, record):
        raise Refused(objection)
    if transition.needs_reason and not reason:
        raise Refused(Text("Give a reason."))
    transition.effect(actor, record, reason)
    changes = [Change("state", record.state, transition.target.value)]
    if transition.effect is _approve:
        changes.append(Change(FINGERPRINT, "", record.revision.fingerprint()))
    record.state, record.state_since = transition.target.value, timezone.now()
    recorder.log(actor, transition.logged_as, record, changes, reason)
    return finish(actor, record)
