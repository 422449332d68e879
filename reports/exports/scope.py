"""
What a user may export. Staff get every sample, with its approved results. A client gets what their current reports
print: those revisions, under the sample details that were printed with them.
"""

from collections import defaultdict
from copy import copy
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property

from django.db.models import QuerySet

from labsite.access import STAFF
from labsite.models import User
from labsite.numbers import parse_number
from reports.details import Details
from reports.models import Inclusion, Report, Status
from samples.models import Borehole, Layer, Project, Sample
from tests_app.models import Borrowing, Revision, State
from tests_app.properties.counting import Source, count
from tests_app.properties.derived import Derived
from tests_app.properties.layers import samples_of


@dataclass(frozen=True)
class Scope:
    """A client's boreholes and samples are copies that exist only in memory. `sources` are by their sample's id."""

    project: Project
    boreholes: list[Borehole]
    samples: list[Sample]
    sources: dict[int, list[Source]]
    reports: QuerySet[Report]

    @cached_property
    def derived(self) -> list[Derived]:
        return [Derived(sample, count(self.sources.get(sample.pk, ()))) for sample in self.samples]

    @cached_property
    def report_numbers(self) -> dict[int, list[str]]:
        """Of the current reports that print each revision, by its id."""
        numbers = defaultdict(list)
        for revision_id, number in _inclusions(self.reports).values_list("revision", "report__number"):
            numbers[revision_id].append(number)
        return dict(numbers)


def scope_of(user: User, project: Project) -> Scope:
    reports = Report.objects.visible_to(user).filter(project=project)
    if not STAFF.admits(user):
        return issued(project, reports)
    approved = Revision.objects.filter(pk__in=project.records.values("approved"))
    sources = _sources(approved.exclude(record__state=State.CANCELLED))
    return Scope(project, list(project.boreholes.all()), list(samples_of(project)), sources, reports)


def issued(project: Project, reports: QuerySet[Report]) -> Scope:
    """Only what the current ones among `reports` print. Where they differ, the latest stands."""
    inclusions = _inclusions(reports)
    printed: defaultdict[int, Details] = defaultdict(dict)
    for sample_id, details in inclusions.values_list("revision__record__sample", "sample_details"):
        printed[sample_id] |= details
    boreholes, layers = _numbered(printed, "borehole"), _numbered(printed, "layer")
    holes = {name: Borehole(pk=pk, name=name, kind="") for name, pk in boreholes.items()}
    strata = {name: Layer(pk=pk, name=name) for name, pk in layers.items()}
    samples = [_as_printed(pk, details, holes, strata) for pk, details in printed.items()]
    samples.sort(key=lambda sample: (sample.borehole.pk, sample.depth_from, sample.pk))
    sources = _sources(Revision.objects.filter(pk__in=inclusions.values("revision")))
    return Scope(project, list(holes.values()), samples, sources, reports.filter(state=Status.ISSUED))


def _inclusions(reports: QuerySet[Report]) -> QuerySet[Inclusion]:
    current = reports.filter(state=Status.ISSUED)
    return Inclusion.objects.filter(report__in=current).order_by("report__issued_at", "pk")


def _sources(revisions: QuerySet[Revision]) -> dict[int, list[Source]]:
    borrowed = defaultdict(set)
    for revision_id, name in Borrowing.objects.filter(revision__in=revisions).values_list(
        "revision", "sample_property"
    ):
        borrowed[revision_id].add(name)
    latest = {each.record_id: each for each in revisions.select_related("record").order_by("record", "number")}
    sources = defaultdict(list)
    for revision in latest.values():
        # Here this revision is the approved one, so that no mark gives away a later amendment.
        record = copy(revision.record)
        record.approved_id = revision.pk
        sources[record.sample_id].append(Source(record, revision, frozenset(borrowed[revision.pk])))
    return dict(sources)


def _numbered(printed: dict[int, Details], name: str) -> dict[str, int]:
    """In the order in which their samples were received."""
    names = dict.fromkeys(printed[pk][name] for pk in sorted(printed) if printed[pk].get(name))
    return {each: number for number, each in enumerate(names, 1)}


def _as_printed(pk: int, details: Details, boreholes: dict[str, Borehole], layers: dict[str, Layer]) -> Sample:
    top, *bottom = (parse_number(end) for end in details["depth"].removesuffix(" m").split("–"))
    return Sample(
        pk=pk,
        borehole=boreholes[details["borehole"]],
        layer=layers.get(details.get("layer", "")),
        depth_from=top,
        depth_to=bottom[0] if bottom else None,
        sampled_on=_day(details["sampled_on"]) if details["sampled_on"] else None,
        received_on=_day(details["received_on"]),
        **{
            name: details[name] for name in ("number", "field_number", "type", "description", "condition", "sampled_by")
        },
    )


def _day(printed: str) -> date:
    return datetime.strptime(printed, "%d/%m/%Y").date()
