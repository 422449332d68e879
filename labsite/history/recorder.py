"""Writing and checking the history. Call the writers inside a service."""

import hashlib
import json
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, ClassVar, NamedTuple, TypeVar

from django.db import models
from django.utils import timezone

from labsite import bulk
from labsite.models import Event, User
from labsite.text import Text

M = TypeVar("M", bound=models.Model)

SECRET_FIELDS = {"password"}


class Change(NamedTuple):
    field: str
    old: str
    new: str


@dataclass(frozen=True)
class Action:
    """The code is stored, and so never changes."""

    known: ClassVar[dict[str, "Action"]] = {}

    code: str
    label: Text

    def __post_init__(self) -> None:
        self.known[self.code] = self


CREATED = Action("created", Text("Created"))
CHANGED = Action("changed", Text("Changed"))
DELETED = Action("deleted", Text("Deleted"))


def log(
    actor: User | None, action: Action, subject: models.Model, changes: Iterable[Change] = (), note: str = ""
) -> None:
    log_many(actor, action, [(subject, changes)], note)


def log_many(
    actor: User | None, action: Action, subjects: Iterable[tuple[models.Model, Iterable[Change]]], note: str = ""
) -> None:
    position, previous = Event.objects.values_list("position", "hash").last() or (0, "")
    events, actor_id, actor_name = [], actor.pk if actor else None, str(actor or "")
    for subject, changes in subjects:
        position += 1
        event = Event(
            position=position,
            at=timezone.now(),
            actor_id=actor_id,
            actor_name=actor_name,
            action=action.code,
            subject_type=subject._meta.label_lower,
            subject_id=subject.pk,
            changes=[list(change) for change in changes],
            note=note,
        )
        event.hash = previous = event.hash_after(previous)
        events.append(event)
    bulk.create(Event, events)


def save(actor: User | None, instance: M, note: str = "") -> M:
    """Validate and save a new or changed row, and log what changed."""
    instance.full_clean()
    stored = type(instance)._base_manager.filter(pk=instance.pk).first() if instance.pk else None
    instance.save()
    if changes := differences(stored, instance):
        log(actor, CHANGED if stored else CREATED, instance, changes, note)
    return instance


def differences(old: M | None, new: M, only: Container[str] | None = None) -> list[Change]:
    changes = []
    for field in new._meta.fields:
        if only is not None and field.name not in only:
            continue
        before, after = field.value_from_object(old) if old else None, field.value_from_object(new)
        if field.primary_key or _as_text(before) == _as_text(after):
            continue
        if field.name in SECRET_FIELDS:
            before, after = "", "•••"
        elif field.is_relation:
            before, after = getattr(old, field.name, None), getattr(new, field.name)
        changes.append(Change(field.name, _as_text(before), _as_text(after)))
    return changes


def _as_text(value: Any) -> str:
    if value is None or isinstance(value, str):
        return str(value or "")
    if isinstance(value, Decimal):
        return f"{value.normalize():f}"
    if isinstance(value, bytes | memoryview):
        return hashlib.sha256(value).hexdigest()[:12] if value else ""
    if isinstance(value, bool | dict | list):
        return json.dumps(value, ensure_ascii=False, sort_keys=True) if value else ""
    return str(value)


def history_of(subject: models.Model) -> Sequence[Event]:
    return list(Event.objects.filter(subject_type=subject._meta.label_lower, subject_id=subject.pk))


def broken_links() -> Iterator[Event]:
    """Each entry that was altered, or that follows one that was removed."""
    previous = ""
    for event in Event.objects.iterator(chunk_size=2000):
        if event.hash != event.hash_after(previous):
            yield event
        previous = event.hash
