"""What a listing would add to a project. The preview shows this, and the service works it out again under its lock."""

from dataclasses import dataclass
from datetime import date

from django.utils import timezone

from labsite.text import Text, name_key
from samples.importing.listing import ListedBorehole, ListedSample, Listing, Problem, some
from samples.models import Project
from samples.models.samples import EARLIEST


@dataclass(frozen=True)
class Plan:
    """`notes` and `errors` include the listing's own."""

    new: list[ListedSample]
    known: dict[int, str]  # a row of the file, and the laboratory number that its sample already has
    new_boreholes: list[ListedBorehole]
    notes: list[Text]
    errors: list[Problem]


def plan_import(project: Project, listing: Listing, received_on: date) -> Plan:
    fields = ("borehole__name", "field_number", "depth_from", "depth_to", "type", "sampled_on", "description")
    stored = {}
    for number, *values in project.samples.order_by().values_list("number", *fields).iterator():
        sample = ListedSample(0, *values)
        stored[sample.identity] = number, sample
    new, known, differing = [], {}, []
    for listed in listing.samples:
        if listed.identity not in stored:
            new.append(listed)
            continue
        known[listed.row], sample = stored[listed.identity]
        if any(given not in (None, "", kept) for given, kept in zip(listed.details, sample.details, strict=True)):
            differing.append(listed.row)
    new_boreholes = _new_boreholes(project, listing)

    notes = list(listing.notes)
    if new_boreholes:
        notes.append(Text("New boreholes or pits: {names}.", names=some([hole.name for hole in new_boreholes], 30)))
    if differing:
        note = Text(
            "These rows differ from the sample already in the project, which stays as it is: {rows}.",
            rows=some(differing, 40),
        )
        notes.append(note)
    errors = sorted(listing.errors + _date_problems(listing, new, received_on), key=lambda error: error.row or 0)
    return Plan(new, known, new_boreholes, notes, errors)


def _new_boreholes(project: Project, listing: Listing) -> list[ListedBorehole]:
    """hk1 is HK1: the first spelling stands."""
    stored = {name_key(name) for name in project.boreholes.values_list("name", flat=True)}
    listed: dict[str, ListedBorehole] = {}
    for hole in (*listing.boreholes, *(ListedBorehole(sample.row, sample.borehole) for sample in listing.samples)):
        listed.setdefault(name_key(hole.name), hole)
    return [hole for key, hole in listed.items() if key not in stored]


def _date_problems(listing: Listing, new: list[ListedSample], received_on: date) -> list[Problem]:
    if not EARLIEST <= received_on <= timezone.localdate():
        return [Problem(Text("The date received must be between {year} and today.", year=EARLIEST.year))]
    column = "SAMP_DTIM" if listing.is_ags else listing.column_of("sampled_on")
    return [
        Problem(
            Text(
                "The date of sampling ({sampled}) is after the date received ({received}).",
                sampled=f"{sample.sampled_on:%d/%m/%Y}",
                received=f"{received_on:%d/%m/%Y}",
            ),
            sample.row,
            column,
        )
        for sample in new
        if sample.sampled_on and sample.sampled_on > received_on
    ]
