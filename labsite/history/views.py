"""The whole history, newest first."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from django.apps import apps
from django.db import models
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from labsite.access import MANAGERS, Request, allow
from labsite.history import describe_field
from labsite.history.recorder import Action, Change
from labsite.models import Event, User
from labsite.web.pages import page_of


@dataclass(frozen=True)
class Row:
    event: Event
    subject: models.Model | None  # none once it is deleted

    @property
    def action(self) -> str:
        known = Action.known.get(self.event.action)
        return str(known.label) if known else self.event.action

    @property
    def kind(self) -> str:
        model = _model(self.event.subject_type)
        return str(model._meta.verbose_name) if model else self.event.subject_type

    @property
    def changes(self) -> list[Change]:
        model = _model(self.event.subject_type)
        stored = [Change(*change) for change in self.event.changes]
        return [describe_field(model, change) for change in stored] if model else stored


@allow(MANAGERS)
def history(request: Request) -> HttpResponse:
    people = list(User.objects.all())
    chosen = next((person for person in people if str(person.pk) == request.GET.get("user")), None)
    events = Event.objects.filter(actor=chosen) if chosen else Event.objects.all()
    page = page_of(request, events.order_by("-position"))
    context = {"title": _("History"), "page": page, "rows": _rows(page.rows), "people": people, "chosen": chosen}
    return render(request, "accounts/history.html", context)


def _rows(events: Sequence[Event]) -> list[Row]:
    subjects = {}
    for label in {event.subject_type for event in events}:
        model = _model(label)
        wanted = [event.subject_id for event in events if event.subject_type == label]
        subjects[label] = model._base_manager.select_related().in_bulk(wanted) if model else {}
    return [Row(event, subjects[event.subject_type].get(event.subject_id)) for event in events]


def _model(label: str) -> type[models.Model] | None:
    with suppress(LookupError):
        return apps.get_model(label)
    return None
