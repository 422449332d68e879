"""The page that moves a sheet's readings to another sample, or swaps them with that sample's."""

from typing import Any, NamedTuple

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from labsite.access import STAFF, Request, allow
from labsite.models import User
from labsite.services import Refused
from labsite.text import Text
from tests_app.models import Record
from tests_app.parameters import whole_number
from tests_app.services import reviewers, transfers

from .page import find

NEIGHBOURS = 8  # on each side: a slip is nearly always onto the line above or below
LONGEST_SEARCH = 60


class Candidate(NamedTuple):
    record: Record
    swaps: bool
    figures: list[tuple[str, str]]


@allow(STAFF)
def transfer(request: Request, pk: int) -> HttpResponse:
    record, refusal = find(request, pk), None
    if request.method == "POST":
        try:
            return redirect(_transfer(request, record))
        except (Refused, PermissionDenied) as error:
            record, refusal = find(request, pk), error
    wanted = "".join(filter(str.isprintable, request.GET.get("sample", "")))[:LONGEST_SEARCH].strip()
    context = {
        "title": Text("Readings typed on the wrong sample"),
        "record": record,
        "own": _candidate(record),
        "candidates": [_candidate(each) for each in _others(request.user, record, wanted)],
        "wanted": wanted,
        "refusal": refusal,
        "written": request.POST,
        "loses_review": request.user.supervises and not reviewers.involvement(request.user, record.revision),
    }
    return render(request, "records/transfer.html", context, status=409 if refusal else 200)


def _transfer(request: Request, record: Record) -> Record:
    if not (chosen := request.POST.get("other")):
        raise Refused(Text("Choose the sample that these readings belong to."))
    key, _, seen = chosen.partition(":")
    other = get_object_or_404(Record.objects.visible_to(request.user), pk=whole_number(key))
    arguments: tuple[Any, ...] = (
        *(request.user, record, other),
        (whole_number(request.POST.get("version", "")), whole_number(seen)),
        request.POST.get("reason", ""),
    )
    if transfers.has_readings(other):
        done = transfers.swap_readings(*arguments)
        message = Text(
            "The readings of {one} and {other} are swapped. Check both sheets, and submit them.",
            one=record.sample,
            other=other.sample,
        )
    else:
        done = transfers.move_readings(*arguments)
        message = Text(
            "The readings are now on {other}. The test on {one} is still to do.", one=record.sample, other=other.sample
        )
    messages.success(request, str(message))
    return done


def _others(user: User, record: Record, wanted: str) -> list[Record]:
    others = Record.objects.visible_to(user).live().filter(test=record.test).exclude(sample=record.sample_id)
    others = others.select_related("current", "project", "sample__borehole")
    nearby = others.filter(project=record.project_id)
    if wanted:
        by_field_number = Q(project=record.project_id, sample__field_number__iexact=wanted)
        return list(others.filter(by_field_number | Q(sample__number__iendswith=wanted))[: 2 * NEIGHBOURS])
    before = nearby.filter(pk__lt=record.pk).order_by("-pk")[:NEIGHBOURS]
    return [*reversed(before), *nearby.filter(pk__gt=record.pk)[:NEIGHBOURS]]


def _candidate(record: Record) -> Candidate:
    reported = record.revision.reported
    figures = [(each.symbol or str(each.label), reported.get(each.name)) for each in record.revision.method.figures]
    return Candidate(record, transfers.has_readings(record), [(name, value) for name, value in figures if value][:3])
