"""Sample cards, and what their tests give."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Any

from django.shortcuts import get_object_or_404
from ninja import Query, Router
from pydantic import Field

from labsite.access import SUPERVISORS, Request
from labsite.models import User
from labsite.services import require, writing
from reports.withdrawn import Withdrawn
from samples import moving, services, voiding
from samples.models import Project, Sample
from samples.storage import Keeping
from tests_app.properties.derived import derive_one
from tests_app.properties.names import Name, names_of, systems_of
from tests_app.properties.values import Value

from .access import FOR_SUPERVISORS, filled, named
from .ground import Metres
from .paging import Listing, Page, page
from .values import UNSENT, Day, Flag, Given, Number, Shown, Whole, Words, one_of

samples = Router(tags=["samples"])


class SampleOut(Shown):
    id: int
    number: str = Field(description="The laboratory's own number.")
    project: int = Field(validation_alias="project_id")
    borehole: int = Field(validation_alias="borehole_id")
    layer: int | None = Field(validation_alias="layer_id")
    field_number: str
    depth_from: Metres
    depth_to: Metres | None
    type: str
    description: str
    position: str
    borrow_pit: str
    sampled_by: str
    survey_unit: str
    sampled_on: date | None
    received_on: date
    condition: str
    wrapping_torn: bool
    keeping: str
    storage_deadline: date | None
    shelf: str
    disposed_on: date | None
    voided: bool = Field(description="A voided sample is in no list, but can still be fetched by its id.")
    void_reason: str


class Card(Given):
    borehole: Whole = UNSENT
    layer: Whole | None = UNSENT
    field_number: Words = UNSENT
    depth_from: Number = UNSENT
    depth_to: Number | None = UNSENT
    type: Annotated[str, one_of([*Sample.Type.values, ""])] = UNSENT
    description: Words = UNSENT
    position: Words = UNSENT
    borrow_pit: Words = UNSENT
    sampled_by: Words = UNSENT
    survey_unit: Words = UNSENT
    sampled_on: Day | None = UNSENT
    received_on: Day = UNSENT
    condition: Words = UNSENT
    wrapping_torn: Flag = UNSENT
    keeping: Annotated[str, one_of(Keeping.values)] = UNSENT


class NewSample(Card):
    borehole: Whole
    field_number: Words
    depth_from: Number


class SampleChange(Card):
    reason: Words = Field("", description="Needed once a test of the sample is approved.")


class Reason(Given):
    reason: Words


class Move(Reason):
    project: Whole


class SampleListing(Listing):
    project: Whole = UNSENT
    borehole: Whole = UNSENT
    layer: Whole = UNSENT
    number: Words = UNSENT


class PropertyOut(Shown):
    label: str
    unit: str
    value: float = Field(description="Unrounded, in `unit`.")
    reported: str = Field(description="Rounded as it is printed, in `reported_unit`.")
    reported_unit: str = Field(description="For a stress it is the project's, and so may differ from `unit`.")
    remark: str | None = Field(description="What must be said with the figure.")
    provisional: bool = Field(description="It rests on a sheet that is not approved yet.")
    records: list[int]


class NameOut(Shown):
    symbol: str | None
    name: str | None
    missing: str | None = Field(description="What must be done before the soil can be named.")
    warnings: list[str]
    provisional: bool


class PropertiesOut(Shown):
    properties: dict[str, PropertyOut]
    non_plastic: bool
    names: dict[str, NameOut] = Field(description="By system, for each that the project asks for.")
    awaiting_choice: list[int] = Field(description="Repeats, which give nothing until a supervisor chooses one.")


@samples.get("", response=Page[SampleOut])
def list_samples(request: Request, asked: Query[SampleListing]) -> Any:
    return page(request, asked, Sample.objects.visible_to(request.user))


@samples.post("", response={201: SampleOut})
def create_sample(request: Request, given: NewSample) -> Sample:
    sample = _with_card(request.user, Sample(), given)
    sample.project = sample.borehole.project
    return services.save_sample(request.user, sample)


@samples.get("/{int:id}", response=SampleOut)
def get_sample(request: Request, id: int) -> Sample:
    return get_object_or_404(Sample.with_voided.visible_to(request.user), pk=id)


@samples.patch("/{int:id}", response=SampleOut)
def change_sample(request: Request, id: int, given: SampleChange) -> Sample:
    with writing():
        sample = _with_card(request.user, get_sample(request, id), given)
        return services.save_sample(request.user, sample, given.reason)


@samples.post("/{int:id}/void", response=SampleOut, auth=FOR_SUPERVISORS)
def void_sample(request: Request, id: int, given: Reason) -> Sample:
    """Strikes out a sample that was registered by mistake, with its tests. Its issued sheets are withdrawn."""
    sample = get_sample(request, id)
    services.require_not_voided(sample)
    voiding.void(request.user, [sample], given.reason)
    return get_sample(request, id)


@samples.post("/{int:id}/restore", response=SampleOut, auth=FOR_SUPERVISORS)
def restore_sample(request: Request, id: int, given: Reason) -> Sample:
    """Undoes `void`."""
    voiding.restore(request.user, get_sample(request, id), given.reason)
    return get_sample(request, id)


@samples.post("/{int:id}/move", response=SampleOut, auth=FOR_SUPERVISORS)
def move_sample(request: Request, id: int, given: Move) -> Sample:
    """To the borehole of the same name in another project, while nothing of the sample is issued."""
    sample = get_sample(request, id)
    moving.move(
        request.user,
        [sample],
        named("project", Project.objects.visible_to(request.user), pk=given.project),
        given.reason,
    )
    return get_sample(request, id)


@samples.get("/{int:id}/properties", response=PropertiesOut)
def get_sample_properties(request: Request, id: int) -> Any:
    """The values of the tests that count, those derived from them, and its names. A withdrawn figure is left out."""
    sample = get_object_or_404(Sample.objects.visible_to(request.user), pk=id)
    derived = Withdrawn(sample.project).cleared(derive_one(sample, approved_only=False))
    return PropertiesOut(
        properties={name: _property(value) for name, value in derived.values.items()},
        non_plastic=derived.non_plastic,
        names={name.system.id: _name(name) for name in names_of(derived, systems_of(sample.project))},
        awaiting_choice=[record.pk for record in derived.awaiting_choice],
    )


def _with_card(user: User, sample: Sample, card: Card) -> Sample:
    values = card.sent("reason")
    if values.get("layer", sample.layer_id) != sample.layer_id:
        require(SUPERVISORS, user)
    return filled(user, sample, values)


def _property(value: Value) -> PropertyOut:
    return PropertyOut(
        label=str(value.of.label),
        unit=value.of.unit,
        value=value.exact,
        reported=f"{Decimal(value.printed):f}",  # a plain number, also where the page shows 14°36′
        reported_unit=value.unit,
        remark=str(value.remark) if value.remark else None,
        provisional=value.provisional,
        records=[source.record.pk for source in value.sources],
    )


def _name(name: Name) -> NameOut:
    return NameOut(
        symbol=name.symbol or None,
        name=str(name.words) if name.words else None,
        missing=str(name.missing.advice) if name.missing else None,
        warnings=[str(warning) for warning in name.warnings],
        provisional=name.provisional,
    )
