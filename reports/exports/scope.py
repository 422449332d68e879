"""
What a user may export. Staff get every sample, with its approved results. A client gets what their current reports
print: those revisions, under the details and settings that were printed with them. No one gets a withdrawn figure.
"""

from collections import defaultdict
from copy import copy
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cached_property

from django.db.models import QuerySet

from labsite.access import STAFF
from labsite.models import Client, User
from labsite.sorting import natural_key
from reports import details
from reports.details import Details
from reports.models import Inclusion, Kind, Report, Status
from reports.models.reports import ReportQuerySet
from reports.summary.layouts import Settings, settings_of
from reports.volumes.issuing import contents_of
from reports.volumes.plan import Section
from reports.withdrawn import Withdrawn
from samples.models import Borehole, Layer, Project, Sample
from tests_app.models import Borrowing, Revision
from tests_app.properties.counting import Source, count
from tests_app.properties.derived import Derived
from tests_app.properties.layers import samples_of

OF_PROJECT = {
    "project": "name",
    "project_survey_unit": "survey_unit",
    **{name: name for name in ("work_item", "location", "contract_number", "supervising_engineer")},
    **{name: name for name in ("stress_unit", "leading_names")},
}
"""By a printed detail's name, the project's field that it came from."""
OF_SAMPLE = ("number", "field_number", "type", "description", "condition", "sampled_by")
OF_SITE = ("position", "borrow_pit", "survey_unit")  # which the reports of release 1.0 lack


@dataclass(frozen=True)
class Scope:
    """
    A client's project, boreholes and samples are copies that exist only in memory. `given` are the tests by their
    sample's id, withdrawn ones too. `settings` are the table's, if not today's.
    """

    project: Project
    boreholes: list[Borehole]
    samples: list[Sample]
    given: dict[int, list[Source]]
    reports: QuerySet[Report]
    settings: Settings | None = None
    with_design_values: bool = True

    @cached_property
    def derived(self) -> list[Derived]:
        withdrawn, rules = Withdrawn(self.project), (self.project.stress_unit, self.project.dry_density_places)
        return [withdrawn.cleared(Derived(each, count(self.given.get(each.pk, ())), *rules)) for each in self.samples]

    @cached_property
    def sources(self) -> dict[int, list[Source]]:
        """By their sample's id, repeats included."""
        return {
            each.sample.pk: sorted(
                [*each.count.counting, *each.count.awaiting_choice, *each.count.set_aside],
                key=lambda source: source.record.pk,
            )
            for each in self.derived
        }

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
    sources = _sources(Revision.objects.filter(pk__in=project.records.live().values("approved")))
    return Scope(project, list(project.boreholes.all()), list(samples_of(project)), sources, reports)


def issued(project: Project, reports: ReportQuerySet) -> Scope:
    """Only what the current ones among `reports` print. Where they differ, the latest stands."""
    current = reports.filter(state=Status.ISSUED)
    of_project: dict[str, str] = {}
    for code, said in current.order_by("issued_at", "pk").values_list("project_code", "project_details"):
        of_project |= {"code": code, **said}
    project = _project_as_printed(project, of_project)
    inclusions = _inclusions(reports).filter(revision__record__sample__voided_at=None)
    printed: defaultdict[int, Details] = defaultdict(dict)
    for sample_id, said in inclusions.values_list("revision__record__sample", "sample_details"):
        printed[sample_id] |= said
    holes = {name: Borehole(pk=pk, name=name, kind="") for name, pk in _numbered(printed, "borehole").items()}
    strata = {name: _layer(pk, name, of_project) for name, pk in _numbered(printed, "layer").items()}
    samples = [_as_printed(pk, said, project, holes, strata) for pk, said in printed.items()]
    samples.sort(key=lambda each: (each.borehole.pk, each.depth_from, natural_key(each.field_number), each.pk))
    sources = _sources(Revision.objects.filter(pk__in=inclusions.values("revision")))
    settings = settings_of(project, int(of_project.get("table_settings", 0)))
    listed = current.of_whole_projects().order_by("issued_at").values_list("sample_ids", flat=True).last()
    if set(listed or printed) != printed.keys():  # numbered anew, the rows would disagree with the sealed table's
        identity = tuple(key for key in settings.layout.identity if key != "serial")
        settings = replace(settings, layout=replace(settings.layout, identity=identity))
    volume = current.filter(kind=Kind.VOLUME).first()
    designed = volume is not None and Section.DESIGN in contents_of(volume)[1]
    return Scope(project, list(holes.values()), samples, sources, current, settings, designed)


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
        if revision.record.struck_out:
            continue
        # Here this revision is the approved one, so that no mark gives away a later amendment.
        record = copy(revision.record)
        record.approved_id = revision.pk
        sources[record.sample_id].append(Source(record, revision, frozenset(borrowed[revision.pk])))
    return dict(sources)


def _numbered(printed: dict[int, Details], name: str) -> dict[str, int]:
    names = {said[name] for said in printed.values() if said.get(name)}
    return {each: number for number, each in enumerate(sorted(names, key=lambda each: (natural_key(each), each)), 1)}


def _project_as_printed(project: Project, printed: Details) -> Project:
    """What no report prints stays as it is today."""
    project = copy(project)
    project.code = printed.get("code") or project.code
    if "client" in printed:
        project.client = Client(pk=project.client_id, name=printed["client"], address=printed["client_address"])
    for name in printed.keys() & OF_PROJECT.keys():
        setattr(project, OF_PROJECT[name], printed[name])
    for name in printed.keys() & set(details.NAMING):
        setattr(project, name, printed[name] == "yes")
    if (places := printed.get("dry_density_places")) is not None:
        project.dry_density_places = int(places) if places else None
    return project


def _layer(pk: int, name: str, of_project: Details) -> Layer:
    described = (said for key, said in of_project.items() if key.startswith("layer.") and said.startswith(f"{name} ("))
    return Layer(pk=pk, name=name, description=next(described, "")[len(name) + 2 : -1])


def _as_printed(
    pk: int, printed: Details, project: Project, boreholes: dict[str, Borehole], layers: dict[str, Layer]
) -> Sample:
    top, bottom = details.depths(printed)
    return Sample(
        pk=pk,
        project=project,
        borehole=boreholes[printed["borehole"]],
        layer=layers.get(printed.get("layer", "")),
        depth_from=top,
        depth_to=bottom,
        sampled_on=_day(printed["sampled_on"]) if printed["sampled_on"] else None,
        received_on=_day(printed["received_on"]),
        **{name: printed.get(name, "") for name in (*OF_SAMPLE, *OF_SITE)},
    )


def _day(printed: str) -> date:
    return datetime.strptime(printed, "%d/%m/%Y").date()
