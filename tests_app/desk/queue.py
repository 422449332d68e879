"""What awaits a reviewer."""

from django.db.models import QuerySet

from labsite.models import User
from tests_app.models import Record
from tests_app.models.records import IN_REVIEW


def queue_of(user: User) -> QuerySet[Record]:
    """The records that this user may review, the doubtful first."""
    waiting = Record.objects.visible_to(user).filter(state__in=IN_REVIEW)
    others = waiting.exclude(current__authors=user).exclude(current__checked_by=user)
    return others.order_by("-doubt", "state_since", "pk")
