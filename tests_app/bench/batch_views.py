from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from labsite.access import STAFF, Request, allow
from labsite.services import Refused
from labsite.text import Text
from labsite.web.pages import came_from, page_of
from tests_app.desk.changes import possible_testers
from tests_app.methods.core.fields import Item
from tests_app.models import ItemUse, Record
from tests_app.models.equipment import LONGEST_NUMBER, item_key
from tests_app.models.records import EDITABLE
from tests_app.parameters import versions_seen, whole_number
from tests_app.scope import known_methods
from tests_app.services.reviewers import would_lose_review
from tests_app.sheets import paths

from .batch import batch_methods, groups_of, members_of, submit_if_clean
from .picker import MOST_RECORDS, asked_for, open_records, picker, records_of


@allow(STAFF)
def batches(request: Request) -> HttpResponse:
    return render(request, "bench/batches.html", picker(request, batch_methods(known_methods()).values()))


@allow(STAFF)
def batch(request: Request) -> HttpResponse:
    if records := list(asked_for(request)):
        return _grid(request, records, title=Text("Batch sheet"))
    messages.warning(request, str(Text("Tick at least one test.")))
    return redirect("batches")


@allow(STAFF)
def oven(request: Request) -> HttpResponse:
    """Whatever waits for its dry mass, from any batch or single sheet. `?number=` narrows it to one tin."""
    number = request.GET.get("number", "")[:LONGEST_NUMBER].strip()
    busy = ItemUse.objects.filter(busy=True, revision__record__state__in=EDITABLE)
    if number:
        busy = busy.filter(key=item_key(number))
    page = page_of(request, open_records(request.user).filter(current__in=busy.values("revision")), MOST_RECORDS)
    apart = {record.current_id: record for record in page.rows if not record.revision.method.batch}
    elsewhere = [
        (record := apart[use.revision_id], paths.value_at(record.revision.typed, use.path))
        for use in busy.filter(revision__in=apart)
    ]
    extra = {"page": page, "number": number, "elsewhere": elsewhere, "in_oven": True}
    return _grid(request, page.rows, title=Text("In the oven"), **extra)


def _grid(request: Request, records: Sequence[Record], **context: Any) -> HttpResponse:
    groups = groups_of(records)
    context |= {
        "groups": groups,
        "has_items": any(
            isinstance(column.declared, Item) and column.rows for first, *_ in groups for column in first.columns
        ),
        "testers": possible_testers(),
        "today": timezone.localdate(),
        "would_lose_review": any(
            member.record.revision.tested_by_id and would_lose_review(request.user, member.record)
            for members in groups
            for member in members
        ),
    }
    return render(request, "bench/batch.html", context)


@allow(STAFF)
def member(request: Request, pk: int) -> HttpResponse:
    """One record's lines, to draw again once it has more or fewer. `?width=` is that of the grid that asks."""
    found = members_of([get_object_or_404(records_of(request.user), pk=pk)])
    if not found:
        raise Http404
    [[only]] = found.values()
    only.width = min(whole_number(request.GET.get("width", "0")), only.batch.table.rows.most)
    return render(request, "bench/member.html", {"member": only})


@allow(STAFF)
@require_POST
def submit(request: Request) -> HttpResponse:
    """Each `seen` is `record:version`. One that is refused does not hold back the rest."""
    versions = versions_seen(request.POST.getlist("seen"))
    if len(versions) > MOST_RECORDS:
        raise BadRequest
    submitted = 0
    for record in records_of(request.user).filter(pk__in=versions):
        try:
            submit_if_clean(request.user, record, versions[record.pk])
            submitted += 1
        except Refused as refusal:
            message = Text("{sample} was not submitted. {reason}", sample=record.sample, reason=refusal)
            messages.error(request, str(message))
    if submitted:
        messages.success(request, str(Text("Sheets submitted: {count}.", count=submitted)))
    return redirect(came_from(request) or "batches")
