"""The names under which people signed."""

from collections.abc import Mapping
from datetime import datetime

from labsite.models import Event, User

SIGNED_AT = {
    "tested_by": "submitted_at",
    "entered_by": "submitted_at",
    "checked_by": "checked_at",
    "approved_by": "approved_at",
}


def names_from_history(signatures: Mapping[str, tuple[int, datetime]]) -> dict[str, str]:
    """For each role whose user was renamed after signing, the name that they had then."""
    if not signatures:
        return {}
    users = {user for user, _ in signatures.values()}
    since = min(at for _, at in signatures.values())
    events = Event.objects.filter(subject_type=User._meta.label_lower, subject_id__in=users, at__gt=since)
    names: dict[str, str] = {}
    for renamed, at, changes in events.exclude(changes=[]).values_list("subject_id", "at", "changes"):
        former = next((old for field, old, _ in changes if field == "full_name"), "")
        for role, (user, signed_at) in signatures.items():
            if former and user == renamed and signed_at < at:
                names.setdefault(role, former)
    return names
