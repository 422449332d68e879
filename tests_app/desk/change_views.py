"""Pages that act on the tests ticked in a list. The address carries each one's id and the version that was seen."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme

from labsite.access import STAFF, SUPERVISORS, Request, allow
from labsite.models import User
from labsite.text import Text
from labsite.web.pages import form_page, posted
from tests_app.models import Record
from tests_app.parameters import versions_seen
from tests_app.services import reviewers

from . import changes
from .bulk import MOST_AT_ONCE, Outcome, Seen, require_a_lot
from .change_forms import ChangeForm, HandOverForm, ReasonForm
from .worklists import BY_DUE_DATE, for_lists

F = TypeVar("F", bound=forms.BaseForm)

MOST_NAMED = 10


@allow(STAFF)
def change(request: Request) -> HttpResponse:
    records = _ticked(request)

    def act(form: ChangeForm, seen: Seen) -> list[Outcome]:
        given = form.cleaned_data
        return changes.change(request.user, seen, form.changes(), given["reason"], resubmit=bool(given.get("resubmit")))

    return _page(
        request,
        records,
        ChangeForm(request.user, records, **posted(request)),
        act,
        title=Text("Change tests"),
        introduction=Text("Fill in only what is to change."),
        would_lose_review=request.user.supervises and any(_may_review(request.user, record) for record in records),
    )


@allow(SUPERVISORS)
def reopen(request: Request) -> HttpResponse:
    return _page(
        request,
        _ticked(request),
        ReasonForm(**posted(request)),
        lambda form, seen: changes.reopen(request.user, seen, form.cleaned_data["reason"]),
        title=Text("Reopen tests"),
        introduction=Text(
            "A sheet in review is returned, and an approved one gets an amendment. "
            "If someone else then corrects them, you can still approve them."
        ),
    )


@allow(SUPERVISORS)
def cancel(request: Request) -> HttpResponse:
    return _page(
        request,
        _ticked(request),
        ReasonForm(**posted(request)),
        lambda form, seen: changes.cancel(request.user, seen, form.cleaned_data["reason"]),
        title=Text("Cancel tests"),
        introduction=Text("Their readings stay on file. An approved result is not cancelled: void it on its own page."),
    )


@allow(SUPERVISORS)
def hand_over(request: Request, pk: int) -> HttpResponse:
    person = get_object_or_404(User, pk=pk)
    back = reverse("users" if request.user.manages else "overview")
    work = for_lists(changes.open_work_of(person)).select_related("current").order_by(*BY_DUE_DATE)
    if not (count := work.count()):
        return redirect(back)

    def save(form: HandOverForm) -> str:
        handed = changes.hand_over(request.user, person, form.cleaned_data["successor"], form.cleaned_data["reason"])
        messages.success(request, str(Text("Tests handed over: {count}.", count=len(handed))))
        return back

    return form_page(
        request,
        HandOverForm(person, **posted(request)),
        save,
        title=Text("Hand over the work of {person}", person=person),
        back=back,
        done=None,
        template="desk/change.html",
        button=Text("Hand over"),
        introduction=Text("The tests keep their readings and due dates, and the name of whoever did them."),
        records=work[:MOST_AT_ONCE],
        count=count,
    )


def announce(request: Request, outcomes: Sequence[Outcome], done: Callable[[int], Text]) -> None:
    """Says how many were done, and names the others under each cause."""
    refused = defaultdict(list)
    for record, refusal in outcomes:
        if refusal:
            refused[str(refusal)].append(record)
    if count := len(outcomes) - sum(map(len, refused.values())):
        messages.success(request, str(done(count)))
    for cause, records in refused.items():
        more = len(records) - MOST_NAMED
        named = Text("{items}; and {count} more", items=records[:MOST_NAMED], count=more) if more > 0 else records
        messages.error(request, str(Text("Left as it was: {tests}. {cause}", tests=named, cause=cause)))


def _may_review(user: User, record: Record) -> bool:
    """A sheet that has no readings yet gets no author from a change."""
    return record.revision.authors.exists() and not reviewers.involvement(user, record.revision)


def _seen(request: Request) -> Seen:
    return versions_seen(request.GET.getlist("record"))


def _ticked(request: Request) -> list[Record]:
    if seen := _seen(request):
        require_a_lot(seen)
    records = Record.objects.visible_to(request.user).filter(pk__in=list(seen))
    return list(for_lists(records).select_related("current").order_by("sample", "pk"))


def _page(
    request: Request, records: list[Record], form: F, act: Callable[[F, Seen], list[Outcome]], **options: Any
) -> HttpResponse:
    asked = request.GET.get("next", "")
    is_ours = asked.startswith("/") and asked.isprintable() and url_has_allowed_host_and_scheme(asked, None)
    back = asked if is_ours else reverse("records")
    if not records:
        messages.warning(request, str(Text("Tick at least one test.")))
        return redirect(back)

    def save(form: F) -> str:
        announce(request, act(form, _seen(request)), lambda count: Text("Tests changed: {count}.", count=count))
        return back

    options |= {"records": records, "count": len(records), "button": options["title"]}
    return form_page(request, form, save, back=back, done=None, template="desk/change.html", **options)
