"""Who may review a sheet: a second person, or, where the laboratory allows it and none is left, one who says why."""

from django.db.models import Exists, OuterRef, Q, QuerySet

from labsite.access import SUPERVISORS
from labsite.models import Laboratory, User
from labsite.text import Text
from tests_app.models import Record, Revision


def involvement(user: User, revision: Revision) -> Text | None:
    """Why this user is no second person for the sheet."""
    if revision.authors.contains(user):
        return Text("You entered or changed readings on this sheet, so someone else must review it.")
    if revision.tested_by_id == user.pk:
        return Text("You did this test, so someone else must review it.")
    if revision.checked_by_id == user.pk:
        return Text("You checked this sheet, so someone else must approve it.")
    return None


def second_persons(revision: Revision) -> list[User]:
    """The supervisors who had no hand in the sheet."""
    involved = [key for key in (revision.tested_by_id, revision.checked_by_id) if key]
    return list(_supervisors().exclude(pk__in=involved).exclude(pk__in=revision.authors.all()))


def objection(user: User, revision: Revision) -> Text | None:
    """Why this user may not review the sheet, even with a reason."""
    involved = involvement(user, revision)
    if involved is None or second_persons(revision):
        return involved
    if Laboratory.current().self_approval:
        return None
    return Text(
        "{why} No other supervisor is left. A manager can allow approval with a reason, in the laboratory's settings.",
        why=involved,
    )


def reviewable_by(user: User) -> Q:
    """`objection`, as a filter on records."""
    authored = Revision.authors.through.objects.filter(revision=OuterRef("current"))
    second_person = ~Exists(authored.filter(user=user)) & ~Q(current__tested_by=user) & ~Q(current__checked_by=user)
    if not Laboratory.current().self_approval:
        return second_person
    none_left = Q()
    for other in _supervisors().exclude(pk=user.pk):
        none_left &= Exists(authored.filter(user=other)) | Q(current__tested_by=other) | Q(current__checked_by=other)
    return second_person | none_left if none_left else Q()


def would_lose_review(user: User, record: Record) -> bool:
    """Whether changing this open sheet would take away the user's right to approve it."""
    return user.supervises and record.editable and involvement(user, record.revision) is None


def warning_before_edit(user: User, record: Record) -> Text | None:
    if not would_lose_review(user, record):
        return None
    if others := [other for other in second_persons(record.revision) if other != user]:
        return Text(
            "If you change anything here, even the date, you can no longer approve this sheet. {others} still can.",
            others=others,
        )
    if Laboratory.current().self_approval:
        return Text(
            "If you change anything here, even the date, no second person is left to approve this sheet. "
            "You will have to approve it with a reason, which the report prints."
        )
    return Text(
        "If you change anything here, even the date, no one is left who can approve this sheet. "
        "Ask the technician to make the change."
    )


def _supervisors() -> QuerySet[User]:
    return User.objects.filter(is_active=True, role__in=SUPERVISORS.roles)
