"""All of a sample's tests on one screen, to be approved together."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe

from labsite.access import SUPERVISORS, Request, allow
from labsite.charts import to_svg
from labsite.models import User
from labsite.services import Refused, require
from labsite.text import Text
from samples.models import Sample
from samples.views.samples import sample_of
from tests_app.methods.core.work import Figure
from tests_app.models import Record
from tests_app.properties.derived import derive_one
from tests_app.records.sheet import calculated_view
from tests_app.services import reviewers, workflow
from tests_app.services.storing import with_sheet
from tests_app.services.workflow import TRANSITIONS
from tests_app.sheets.assessment import Assessment, replay

from . import bulk
from .bulk import Outcome, Seen
from .change_views import announce
from .doubts import Doubt
from .forms import ticked
from .queue import queue_of
from .queue_index import judge
from .review import headline

CHART_MM = (110, 70)
WITH_THE_SAMPLE = Text("With the whole sample")


def next_step(record: Record) -> str:
    return "check" if TRANSITIONS["check"].open_to(record) else "approve"


def approve_together(actor: User, sample: Sample, seen: Seen, own_reason: str = "") -> list[Outcome]:
    """Doubts hold nothing back here, since the screen shows them. `own_reason` is for approving one's own work."""
    require(SUPERVISORS, actor)

    def approve(record: Record) -> Record:
        own = reviewers.involvement(actor, record.revision) is not None
        reason = own_reason if own else WITH_THE_SAMPLE.in_language("vi")
        return workflow.move(actor, record, next_step(record), record.version, reason, allow_own=own)

    return bulk.on_each(actor, _of_sample(sample, seen), approve)


def _of_sample(sample: Sample, seen: Seen) -> Seen:
    if Record.objects.filter(pk__in=list(seen)).exclude(sample=sample).exists():
        raise Refused(Text("One of these tests is no longer on this sample. Look at it again."))
    return seen


@dataclass
class Reviewed:
    """One of the sample's tests, as this user may act on it."""

    record: Record
    user: User
    doubts: list[Doubt]

    @property
    def results(self) -> list[tuple[Figure, str]]:
        return headline(self.record)

    @cached_property
    def objection(self) -> Text | None:
        return TRANSITIONS[next_step(self.record)].guard(self.user, self.record) if self.record.in_review else None

    @property
    def approvable(self) -> bool:
        return self.record.in_review and not self.objection

    @cached_property
    def assessment(self) -> Assessment:
        return replay(self.record.revision)

    @property
    def readings(self) -> str:
        sheet = {"record": self.record, "revision": self.record.revision, "grid": self.assessment.grid()}
        return render_to_string("sheets/grid.html", sheet | {"editable": False, "open_cells": ()})

    @property
    def summary(self) -> Any:
        return calculated_view(self.assessment)["summary"]

    @property
    def charts(self) -> list[SafeString]:
        return [mark_safe(to_svg.draw(chart, *CHART_MM)) for chart in self.assessment.outcome.work.charts]


@allow(SUPERVISORS)
def review_sample(request: Request, pk: int) -> HttpResponse:
    sample = sample_of(request, pk)
    if request.method == "POST":
        try:
            return _act(request, sample)
        except Refused as refusal:
            messages.error(request, str(refusal))
    records = with_sheet(Record.objects.visible_to(request.user).filter(sample=sample).live())
    ordered = sorted(records, key=lambda record: (record.revision.method.test.position, record.pk))
    doubts = judge([record for record in ordered if record.in_review])
    tests = [Reviewed(record, request.user, doubts.get(record.pk, [])) for record in ordered]
    ready = [test.record for test in tests if test.approvable]
    context = {
        "title": Text("Review of sample {sample}", sample=sample),
        "sample": sample,
        "tests": tests,
        "derived": derive_one(sample, approved_only=False),
        "ready": ready,
        "has_approved": any(record.approved_id for record in ordered),
        "step": TRANSITIONS["check" if ready and all(next_step(each) == "check" for each in ready) else "approve"],
        "needs_reason": any(reviewers.involvement(request.user, record.revision) for record in ready),
        "next_address": _next_address(request.user, sample),
    }
    return render(request, "desk/sample_review.html", context)


def _act(request: Request, sample: Sample) -> HttpResponse:
    move, reason, seen = request.POST.get("move"), request.POST.get("reason", ""), ticked(request)
    if move == "return":
        outcomes = bulk.on_each(
            request.user,
            _of_sample(sample, seen),
            lambda record: workflow.move(request.user, record, "return", record.version, reason),
        )
        announce(request, outcomes, lambda count: Text("Sheets returned: {count}.", count=count))
        return redirect(request.path)
    if move not in ("stay", "next"):
        raise BadRequest
    outcomes = approve_together(request.user, sample, seen, reason)
    announce(request, outcomes, lambda count: Text("{sample}: sheets signed: {count}.", sample=sample, count=count))
    goes_on = move == "next" and not any(refusal for _, refusal in outcomes)
    return redirect(_next_address(request.user, sample) if goes_on else request.path)


def _next_address(user: User, sample: Sample) -> str:
    """By the samples' numbers, and the first again at the end, so that passing over one never loops on it."""
    others = queue_of(user).exclude(sample=sample).order_by("sample_id").values_list("sample_id", flat=True)
    following = others.filter(sample_id__gt=sample.pk).first() or others.first()
    return reverse("sample-review", args=[following]) if following else reverse("queue")
