"""The history as people read it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import singledispatch
from typing import NamedTuple

from django.core.exceptions import FieldDoesNotExist
from django.db import models

from labsite.models import Event
from labsite.text import Text, local_number

from .recorder import Action, Change, history_of

ONE_SITTING = timedelta(minutes=30)


class Line(NamedTuple):
    label: str
    old: str
    new: str
    at: datetime


@dataclass
class Entry:
    """Events of one kind that one person made in one sitting. Self-saving sheets make hundreds."""

    first: Event
    until: datetime
    lines: list[Line] = field(default_factory=list)

    @property
    def label(self) -> Text | str:
        action = Action.known.get(self.first.action)
        return action.label if action else self.first.action

    @property
    def entered(self) -> list[Line]:
        return [line for line in self.lines if line.new and not line.old]

    @property
    def corrected(self) -> list[Line]:
        return [line for line in self.lines if line.old]

    def continues_with(self, event: Event) -> bool:
        alike = (event.actor_id, event.action, event.note) == (self.first.actor_id, self.first.action, self.first.note)
        return alike and bool(event.changes) and event.at - self.until < ONE_SITTING


def entries(subject: models.Model, events: Iterable[Event]) -> list[Entry]:
    """Newest first."""
    found: list[Entry] = []
    for event in events:
        if not (found and found[-1].continues_with(event)):
            found.append(Entry(event, event.at))
        found[-1].until = event.at
        found[-1].lines += [Line(*describe(subject, Change(*change)), event.at) for change in event.changes]
    return found[::-1]


def entries_of(subject: models.Model) -> list[Entry]:
    return entries(subject, history_of(subject))


@singledispatch
def describe(subject: models.Model, change: Change) -> Change:
    """A stored change in the reader's words. An app that logs more than a model's fields registers its own."""
    return describe_field(subject._meta.model, change)


def describe_field(model: type[models.Model], change: Change) -> Change:
    try:
        declared = model._meta.get_field(change.field)
    except FieldDoesNotExist:
        return change
    words = {"true": "✓"} | dict(getattr(declared, "flatchoices", ()))
    show = SHOWN_BY.get(type(declared), lambda value: str(words.get(value, value)))
    old, new = show(change.old), show(change.new)
    return Change(str(getattr(declared, "verbose_name", change.field)), old, new)


def day_first(stored: str) -> str:
    """
    >>> day_first("2026-05-04"), day_first("")
    ('04/05/2026', '')
    """
    return "/".join(reversed(stored.split("-")))


SHOWN_BY: dict[type, Callable[[str], str]] = {models.DateField: day_first, models.DecimalField: local_number}
