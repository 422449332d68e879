"""What many views share."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import pydantic
from django import forms
from django.contrib import messages
from django.core.exceptions import BadRequest, ValidationError
from django.db import models
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.functional import SimpleLazyObject
from django.utils.http import content_disposition_header, url_has_allowed_host_and_scheme

from labsite.history import describe_field
from labsite.history.recorder import Change, history_of
from labsite.models import Event, Laboratory
from labsite.services import Refused, Stale
from labsite.text import Text

F = TypeVar("F", bound=forms.BaseForm)
M = TypeVar("M", bound=models.Model)
S = TypeVar("S", bound=pydantic.BaseModel)

PAGE_SIZE = 50


def laboratory_context(request: HttpRequest) -> dict[str, Any]:
    return {"laboratory": SimpleLazyObject(Laboratory.current)}


def wants_json(request: HttpRequest) -> bool:
    return request.headers.get("Accept", "").startswith("application/json")


def json_body(request: HttpRequest, shape: type[S]) -> S:
    """What one of our own scripts sent. Anything else is a bad request."""
    if request.content_type != "application/json":
        raise BadRequest
    try:
        return shape.model_validate_json(request.body)
    except pydantic.ValidationError as error:
        raise BadRequest from error


def came_from(request: HttpRequest) -> str | None:
    page = request.headers.get("Referer")
    return page if url_has_allowed_host_and_scheme(page, {request.get_host()}) else None


def posted(request: HttpRequest) -> dict[str, Any]:
    """A form's arguments: bound on POST, else blank."""
    return {"data": request.POST, "files": request.FILES} if request.method == "POST" else {}


@contextmanager
def errors_on(form: forms.BaseForm) -> Iterator[None]:
    """Put a service's objections on the form, which keeps what was typed."""
    try:
        yield
    except Refused as refusal:
        form.add_error(None, str(refusal))
    except ValidationError as error:
        for name, problems in error.update_error_dict({}).items():
            form.add_error(name if name in form.fields else None, ValidationError(problems))


def form_page(
    request: HttpRequest,
    form: F,
    save: Callable[[F], str],
    *,
    title: Text | str,
    back: str,
    done: Text | None = Text("Saved."),  # noqa: B008  (a Text never changes)
    template: str = "form.html",
    **context: Any,
) -> HttpResponse:
    """A page that is one form. `save` calls a service, and returns the address to go on to."""
    subject = getattr(form, "instance", None)
    events = history_of(subject) if subject and subject.pk else []
    if form.is_valid():
        with errors_on(form):
            if subject:
                _require_seen(subject, events, request.POST.get("seen", ""))
            destination = save(form)
            if done:
                messages.success(request, str(done))
            return redirect(destination)
    context |= {"form": form, "title": title, "back": back, "seen": len(events)}
    return render(request, template, context)


def _require_seen(subject: models.Model, events: Sequence[Event], seen: str) -> None:
    """A form sends every field, so it would undo what someone else saved while it was open."""
    unseen = events[int(seen) :] if seen.isdecimal() and len(seen) < 10 else []
    changes = [describe_field(type(subject), Change(*change)) for event in unseen for change in event.changes]
    if changes:
        raise Stale(
            Text(
                "While this form was open, {person} changed {changes}. Check your values, and save again.",
                person=unseen[-1].actor_name,
                changes=[f"{change.field}: {change.old or '—'} → {change.new or '—'}" for change in changes],
            )
        )


@dataclass(frozen=True)
class Page(Generic[M]):
    rows: Sequence[M]
    number: int
    has_next: bool


def page_of(request: HttpRequest, rows: models.QuerySet[M], size: int = PAGE_SIZE) -> Page[M]:
    """Unlike Django's paginator it never counts the rows, so its cost does not grow with the laboratory."""
    asked = request.GET.get("page", "")
    number = max(int(asked), 1) if asked.isdecimal() and len(asked) < 8 else 1
    found = list(rows[(number - 1) * size : number * size + 1])
    return Page(found[:size], number, len(found) > size)


def download(content: bytes, name: str, content_type: str, *, inline: bool = False) -> HttpResponse:
    safe_name = "".join("-" if letter in "/\\" or not letter.isprintable() else letter for letter in name)
    disposition = content_disposition_header(not inline, safe_name)
    return HttpResponse(content, content_type=content_type, headers={"Content-Disposition": disposition})
