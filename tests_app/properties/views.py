from dataclasses import dataclass

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from labsite.access import STAFF, SUPERVISORS, Request, allow
from labsite.charts.description import Chart
from labsite.charts.to_plotly import Json, figure
from labsite.text import Text
from labsite.web.pages import page_of
from samples.models import Project, Sample
from tests_app import methods
from tests_app.models import Record
from tests_app.services import orders
from tests_app.sheets import pairs

from . import charts, listing
from .crosschecks import cross_checks
from .derived import Derived, derive, derive_one
from .layers import samples_of
from .names import names_of, systems_of

BOREHOLES_A_PAGE = 6


@dataclass(frozen=True)
class Line:
    """A test on its sample's page. `standing` is blank unless it was repeated."""

    record: Record
    results: list[listing.Result]
    standing: str

    @property
    def outdated_verdict(self) -> Text | None:
        return pairs.outdated_verdict(self.record)

    @property
    def can_be_chosen(self) -> bool:
        return self.standing in ("awaiting", "aside") and self.record.approved_id is not None

    @property
    def can_be_repeated(self) -> bool:
        return self.record.struck_out or self.record.revision.results is not None


@allow(STAFF)
def sample(request: Request, pk: int) -> HttpResponse:
    samples = Sample.with_voided.visible_to(request.user).select_related("project", "borehole", "layer")
    sample = get_object_or_404(samples, pk=pk)
    if sample.voided:
        return redirect(sample)
    derived = derive_one(sample, approved_only=False)
    records = sample.records.select_related("current", "assignee")
    ordered = sorted(records, key=lambda record: (record.struck_out, methods.tests()[record.test].position))
    context = {
        "title": sample.number,
        "sample": sample,
        "derived": derived,
        "lines": [
            Line(record, listing.headline(record, derived.stress_unit), _standing(record, derived))
            for record in ordered
        ],
        "groups": listing.groups(derived),
        "in_review": any(record.in_review for record in ordered),
        "names": names_of(derived, systems_of(sample.project)),
        "findings": cross_checks(derived),
        "may_choose": SUPERVISORS.admits(request.user),
    }
    return render(request, "properties/sample.html", context)


def _standing(record: Record, derived: Derived) -> str:
    count = derived.count
    if record in derived.awaiting_choice:
        return "awaiting"
    if any(source.record == record for source in count.set_aside):
        return "aside"
    counts = any(own.record == record and own.rivals(other) for own in count.counting for other in count.set_aside)
    return "counts" if counts else ""


@allow(STAFF)
@require_POST
def retest(request: Request, pk: int) -> HttpResponse:
    return redirect(orders.retest(request.user, get_object_or_404(Record.objects.visible_to(request.user), pk=pk)))


@allow(SUPERVISORS)
@require_POST
def choose(request: Request, pk: int) -> HttpResponse:
    record = orders.choose(request.user, get_object_or_404(Record.objects.visible_to(request.user), pk=pk))
    messages.success(request, str(Text("{record}: the chosen test now counts.", record=record)))
    return redirect(record.sample)


@allow(STAFF)
@require_POST
def outside_values(request: Request, pk: int) -> HttpResponse:
    sample = get_object_or_404(Sample.objects.visible_to(request.user), pk=pk)
    return redirect(orders.start_outside_values(request.user, sample))


@allow(STAFF)
def project_charts(request: Request, pk: int) -> HttpResponse:
    project = get_object_or_404(Project.objects.visible_to(request.user), pk=pk)
    approved_only = "approved" in request.GET
    samples = derive(samples_of(project), approved_only=approved_only)
    page = page_of(request, project.boreholes.all(), BOREHOLES_A_PAGE)
    depth = charts.depth_charts([derived for derived in samples if derived.sample.borehole in page.rows])
    plasticity = charts.plasticity_chart(samples)
    context = {
        "title": Text("Charts"),
        "project": project,
        "page": page,
        "approved_only": approved_only,
        "provisional": any(source.provisional for derived in samples for source in derived.count.counting),
        "awaiting": [derived.sample for derived in samples if derived.awaiting_choice],
        "boreholes": {borehole: _figures(f"depth-{borehole.pk}", found) for borehole, found in depth.items()},
        "by_layer": _figures("layer", [*([plasticity] if plasticity else []), *charts.grading_charts(samples)]),
    }
    return render(request, "properties/charts.html", context)


def _figures(prefix: str, found: list[Chart]) -> dict[str, Json]:
    return {f"{prefix}-{place}": figure(chart) for place, chart in enumerate(found)}
