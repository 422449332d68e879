"""Pages that act on the samples ticked in a list. The address carries their ids, and the list to go back to."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme

from labsite.access import Request
from labsite.text import Text
from labsite.web.pages import form_page
from samples.models import Sample

F = TypeVar("F", bound=forms.BaseForm)

MOST_TICKED = 200
"""Lists with tick boxes hold no more, which keeps the address within what servers accept."""


def ids_in(query: QueryDict, name: str) -> list[int]:
    return [int(typed) for typed in query.getlist(name) if typed.isdecimal() and len(typed) < 18]


def ticked(request: Request, among: QuerySet[Sample] | None = None) -> list[Sample]:
    visible = Sample.objects.visible_to(request.user)
    samples = visible if among is None else visible & among
    return list(samples.filter(pk__in=ids_in(request.GET, "id")).select_related("project", "borehole"))


def way_back(request: Request, samples: Sequence[Sample]) -> str:
    asked = request.GET.get("next", "")
    if asked.startswith("/") and asked.isprintable() and url_has_allowed_host_and_scheme(asked, None):
        return asked
    return samples[0].get_absolute_url() if len(samples) == 1 else reverse("samples")


def none_ticked(request: Request) -> HttpResponse:
    messages.warning(request, str(Text("Tick at least one sample first.")))
    return redirect(way_back(request, []))


def selection_page(
    request: Request, samples: Sequence[Sample], form: F, act: Callable[[F], None], **options: Any
) -> HttpResponse:
    if not samples:
        return none_ticked(request)
    back = way_back(request, samples)

    def save(form: F) -> str:
        act(form)
        return back

    options.setdefault("template", "samples/selection_form.html")
    return form_page(request, form, save, back=back, samples=samples, **options)
