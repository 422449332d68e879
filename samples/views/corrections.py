"""The ways back from a mistake: correcting many cards, voiding, restoring and moving."""

from collections.abc import Sequence
from copy import copy
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from labsite.access import STAFF, SUPERVISORS, Request, allow
from labsite.services import require
from labsite.text import Text
from labsite.web.pages import form_page, posted
from samples import custody, moving, services, voiding
from samples.correction_forms import CardsForm, DeliveryCorrectionForm, MoveForm, ReasonForm
from samples.models import Delivery, Project, Sample, SampleImport
from samples.voiding import Entry, owner_of, samples_in

from .selection import MOST_TICKED, none_ticked, ticked, way_back


@allow(SUPERVISORS)
def void(request: Request, model: type[Entry], pk: int | None = None) -> HttpResponse:
    if not (entries := _entries(request, model, pk)):
        return none_ticked(request)

    def save(form: ReasonForm) -> str:
        voiding.void(request.user, entries, form.cleaned_data["reason"])
        return voiding.stored(entries[0]).get_absolute_url() if pk else owner_of(entries[0]).get_absolute_url()

    introduction = Text(
        "Voided samples leave every list, table and count, and their tests go with them. Their issued sheets are "
        "withdrawn. Nothing is deleted, and a supervisor can restore them."
    )
    return _page(
        request,
        entries,
        ReasonForm(**posted(request)),
        save,
        title=Text("Void {name}", name=entries[0]) if len(entries) == 1 else Text("Void samples"),
        introduction=introduction,
        button=Text("Yes, void it"),
        danger=True,
        done=Text("Voided."),
    )


@allow(SUPERVISORS)
def move(request: Request, model: type[Entry], pk: int | None = None) -> HttpResponse:
    if not (entries := _entries(request, model, pk)):
        return none_ticked(request)

    def save(form: MoveForm) -> str:
        moving.move(request.user, entries, form.cleaned_data["project"], form.cleaned_data["reason"])
        return form.cleaned_data["project"].get_absolute_url()

    return _page(
        request,
        entries,
        MoveForm(request.user, owner_of(entries[0]), **posted(request)),
        save,
        title=Text("Move to another project"),
        introduction=Text(
            "These samples keep their numbers and tests, and go into boreholes of the same names. They leave their "
            "layers. A sample cannot move once anything of it is issued."
        ),
        button=Text("Move"),
        done=Text("Moved."),
    )


@allow(STAFF)
def voided(request: Request, model: type[Entry], pk: int) -> HttpResponse:
    """Who voided it and why, with the way back."""
    entry: Any = get_object_or_404(model.with_voided.visible_to(request.user), pk=pk)
    if not entry.voided:
        return redirect(entry)
    if request.method == "POST":
        require(SUPERVISORS, request.user)

    def save(form: ReasonForm) -> str:
        voiding.restore(request.user, entry, form.cleaned_data["reason"])
        return voiding.stored(entry).get_absolute_url()

    samples = samples_in(entry).filter(voided_at=entry.voided_at)
    return form_page(
        request,
        ReasonForm(**posted(request)),
        save,
        title=f"{model._meta.verbose_name} {entry}",
        back="",
        done=Text("Restored."),
        template="samples/voided.html",
        entry=entry,
        project=owner_of(entry),
        samples=samples[:MOST_TICKED],
        count=samples.count(),
    )


@allow(STAFF)
def correct_cards(request: Request, model: type[Sample] | type[SampleImport], pk: int | None = None) -> HttpResponse:
    if not (entries := _entries(request, model, pk)):
        return none_ticked(request)
    samples = _samples(entries)

    def save(form: CardsForm) -> str:
        services.correct_cards(request.user, samples, form.cleaned_data["reason"], **form.corrections())
        return _back(request, entries)

    form = CardsForm(samples, **posted(request))
    return _page(request, entries, form, save, title=Text("Correct the cards"), introduction=CardsForm.ADVICE)


@allow(STAFF)
def correct_delivery(request: Request, pk: int) -> HttpResponse:
    delivery = get_object_or_404(Delivery.objects.visible_to(request.user), pk=pk)

    def save(form: DeliveryCorrectionForm) -> str:
        custody.correct_delivery(request.user, form.instance, form.cleaned_data["reason"], **form.corrections())
        return delivery.get_absolute_url()

    form = DeliveryCorrectionForm(_samples([delivery]), instance=copy(delivery), **posted(request))
    title = Text("Correct receipt {number}", number=delivery)
    return _page(request, [delivery], form, save, title=title, introduction=CardsForm.ADVICE)


def _entries(request: Request, model: type[Entry], pk: int | None) -> Sequence[Entry]:
    """The one that the address names, or else the ticked samples."""
    if pk is None:
        return ticked(request)
    entry: Any = get_object_or_404(model.objects.visible_to(request.user), pk=pk)
    return [entry]


def _samples(entries: Sequence[Entry]) -> list[Sample]:
    if isinstance(entries[0], Sample):
        return [entry for entry in entries if isinstance(entry, Sample)]
    return list(samples_in(entries[0]).filter(voided_at=None))


def _back(request: Request, entries: Sequence[Entry]) -> str:
    first = entries[0]
    if isinstance(first, Sample):
        return way_back(request, _samples(entries))
    return reverse("project-edit", args=[first.pk]) if isinstance(first, Project) else first.get_absolute_url()


def _page(request: Request, entries: Sequence[Entry], form: Any, save: Any, **options: Any) -> HttpResponse:
    samples = _samples(entries)
    return form_page(
        request,
        form,
        save,
        back=_back(request, entries),
        template="samples/correction_form.html",
        project=owner_of(entries[0]),
        samples=samples[:MOST_TICKED],
        count=len(samples),
        **options,
    )
