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
from tests_app.scope.rules import awaits_adoption
from tests_app.sheets import pairs, paths
from tests_app.sheets.assessment import corrected_since, storage_checks_hold

from . import reviewers, voiding
from .storing import compare_again, copies_of, finish, fresh, recalculate, record_voided

FINGERPRINT = "fingerprint"
SELF_APPROVAL = "self_approval"
OWN_WORK_NEEDS_REASON = Text(
    "No second person is left to review this sheet. Open it and give a reason, which the report will print."
)


@dataclass(frozen=True)
class Transition:
    """
    `guard` says why this user may not make it now. `effect` does what it means beyond the change of state.
    One that `signs` the sheet is a second person's. `resumes` finds the state to go to, where it is not `target`.
    """

    label: Text
    logged_as: Action
    sources: tuple[State, ...]
    target: State
    audience: Audience
    needs_reason: bool = False
    applies: Callable[[Record], bool] = lambda record: True
    guard: Callable[[User, Record], Text | None] = lambda actor, record: None
    effect: Callable[[User, Record, str], None] = lambda actor, record, reason: None
    signs: bool = False
    resumes: Callable[[Record], State] | None = None

    def open_to(self, record: Record) -> bool:
        return record.state in self.sources and self.applies(record)

    def is_self_approval(self, actor: User, record: Record) -> bool:
        return self.signs and reviewers.involvement(actor, record.revision) is not None


def _submit(actor: User, record: Record, reason: str) -> None:
    revision = record.revision
    revision.tested_on = revision.tested_on or timezone.localdate()
    revision.submitted_at, revision.checked_by, revision.checked_at = timezone.now(), None, None
    revision.self_approval_reason, revision.signed_names = "", _names_at_submission(record)
    if problems := recalculate(actor, record, copies_of(revision)).problems:
        places = paths.describe_problems(revision.method.readings, problems)
        raise Refused(Text("The sheet is not complete. {places}", places=places))
    if not revision.authors.exists() or not (revision.failures or _gives_anything(revision)):
        raise Refused(Text("The sheet has no readings yet."))
    if revision.failures and not reason:
        raise Refused(Text("A check failed. Repeat the test, or give a reason, which the report will print."))
    revision.deviation_reason = reason if revision.failures else ""
    revision.save()


def _names_at_submission(record: Record) -> dict[str, str]:
    """An amendment names those who did the work as they were named when they did it."""
    names = {}
    for role in ("tested_by", "entered_by"):
        if user := getattr(record.revision, role):
            before = record.approved if record.approved and getattr(record.approved, role) == user else None
            names[role] = before.name_as_signed(role) if before else str(user)
    return names


def _gives_anything(revision: Revision) -> bool:
    """On some sheets every reading is optional."""
    values = (revision.results[name] for name in map(revision.result_for, revision.method.gives) if name)
    return any(value is not False for value in values)


def _second_person(actor: User, record: Record) -> Text | None:
    revision = record.revision
    if involved := reviewers.objection(actor, revision):
        return involved
    if awaits_adoption(revision):
        return Text(
            "{standard} cannot be approved until a manager has adopted it, under Methods and scope.",
            standard=revision.method.standard or revision.method.title,
        )
    if corrected_since(revision):
        return Text("The calculation has been corrected since this sheet was submitted. Return the sheet.")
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
    revision = record.revision
    revision.checked_by, revision.checked_at = actor, timezone.now()
    revision.signed_names["checked_by"] = str(actor)
    revision.save()


def _approve(actor: User, record: Record, reason: str) -> None:
    revision = record.revision
    revision.approved_by, revision.approved_at = actor, timezone.now()
    revision.signed_names["approved_by"] = str(actor)
    revision.save()
    record.approved, record.return_reason = revision, ""


def _reopen(record: Record) -> None:
    """The signatures were for what may now change."""
    revision = record.revision
    revision.submitted_at, revision.checked_by, revision.checked_at = None, None, None
    revision.self_approval_reason, revision.signed_names = "", {}
    revision.save()


def _not_its_author(actor: User, record: Record) -> Text | None:
    own = record.revision.tested_by_id == actor.pk or record.revision.authors.contains(actor)
    return None if own else Text("Only its authors can take a sheet back.")


def _return(actor: User, record: Record, reason: str) -> None:
    record.return_reason = reason
    _reopen(record)


def _amend(actor: User, record: Record, reason: str) -> None:
    old = record.revision
    copied = (
        *("method_id", "adoption", "designation", "form_code", "tested_on", "tested_by", "entered_by"),
        *("typed", "readings", "results", "reported", "checks", "calculation_version"),
    )
    record.current = Revision.objects.create(
        record=record,
        number=record.revisions.aggregate(last=Max("number"))["last"] + 1,
        amendment_reason=reason,
        deviation_reason=old.deviation_reason,
        tester_named=True,  # correcting a sheet is not doing its test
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


def _void(actor: User, record: Record, reason: str) -> None:
    voiding.strike_out(record, reason)
    record.chosen = False
    _cancel(actor, record, reason)


def _sample_stands(actor: User, record: Record) -> Text | None:
    return Text("Its sample is voided. Restore the sample first.") if record.sample.voided else None


TRANSITIONS: dict[str, Transition] = {
    "submit": Transition(
        Text("Submit"), Action("record.submitted", Text("Submitted")), EDITABLE, State.SUBMITTED, STAFF, effect=_submit
    ),
    "recall": Transition(
        Text("Take back"),
        Action("record.recalled", Text("Taken back")),
        (State.SUBMITTED,),
        State.DRAFT,
        STAFF,
        guard=_not_its_author,
        effect=lambda actor, record, reason: _reopen(record),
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
        signs=True,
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
        signs=True,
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
    "void": Transition(
        Text("Void the test"),
        voiding.VOIDED,
        (*EDITABLE, *IN_REVIEW, State.APPROVED),
        State.VOIDED,
        SUPERVISORS,
        needs_reason=True,
        applies=lambda record: not TRANSITIONS["cancel"].open_to(record),
        effect=_void,
    ),
    "reinstate": Transition(
        Text("Reinstate the test"),
        voiding.REINSTATED,
        (State.VOIDED,),
        State.APPROVED,
        SUPERVISORS,
        needs_reason=True,
        guard=_sample_stands,
        effect=lambda actor, record, reason: voiding.put_back(record),
        resumes=voiding.state_before_voiding,
    ),
}


@service(STAFF)
def move(actor: User, record: Record, name: str, version: int, reason: str = "", *, allow_own: bool = True) -> Record:
    """
    Make a transition on the version that the user saw, and never on a later one.
    Without `allow_own`, the reason is never taken as one for approving one's own work.
    """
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
    target = transition.resumes(record) if transition.resumes else transition.target
    changes = [Change("state", record.state, target.value)]
    if transition.is_self_approval(actor, record):
        if not (reason and allow_own):
            raise Refused(OWN_WORK_NEEDS_REASON)
        record.revision.self_approval_reason = reason
        changes.append(Change(SELF_APPROVAL, "", "true"))
    transition.effect(actor, record, reason)
    if transition.effect is _approve:
        changes.append(Change(FINGERPRINT, "", record.revision.fingerprint()))
    record.state, record.state_since = target.value, timezone.now()
    recorder.log(actor, transition.logged_as, record, changes, reason)
    finish(actor, record)
    if target == State.VOIDED:
        record_voided.send(Record, actor=actor, record=record, reason=reason)
    return record
