"""What awaits a reviewer."""

from collections.abc import Sequence

from django.db.models import Q, QuerySet

from labsite.models import User
from tests_app.models import Record
from tests_app.models.records import IN_REVIEW
from tests_app.services.reviewers import reviewable_by


def queue_of(user: User) -> QuerySet[Record]:
    """The records that this user may review, the doubtful first."""
    waiting = Record.objects.visible_to(user).filter(reviewable_by(user), state__in=IN_REVIEW)
    return waiting.order_by("-doubt", "state_since", "pk")


def own_work(user: User, records: Sequence[Record]) -> set[int]:
    """The ids of those that the user typed, did or checked."""
    involved = Q(current__authors=user) | Q(current__tested_by=user) | Q(current__checked_by=user)
    return set(Record.objects.filter(involved, pk__in=[record.pk for record in records]).values_list("pk", flat=True))
