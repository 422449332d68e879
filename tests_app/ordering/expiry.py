"""Samples whose storage time runs out before their testing has begun: 14 TCN 124-2002, 3.4.3."""

from datetime import timedelta

from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from labsite.models import User
from samples.models import Sample
from tests_app.models import Record

WARNING_DAYS = 7
REMEMBERED_DAYS = 30


def about_to_expire(user: User) -> QuerySet[Sample]:
    """Those whose last day is today or within a week, soonest first."""
    return _waiting(user, 0, WARNING_DAYS).order_by("storage_deadline", "pk")


def lately_expired(user: User) -> QuerySet[Sample]:
    return _waiting(user, -REMEMBERED_DAYS, -1).order_by("-storage_deadline", "pk")


def _waiting(user: User, first: int, last: int) -> QuerySet[Sample]:
    today = timezone.localdate()
    begun = Record.objects.filter(sample=OuterRef("pk"), current__tested_on__isnull=False)
    return Sample.objects.visible_to(user).filter(
        ~Exists(begun.live()),
        storage_deadline__range=(today + timedelta(first), today + timedelta(last)),
        disposed_on=None,
        project__archived_on=None,
    )
