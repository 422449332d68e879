"""A project's boreholes and layers."""

from typing import Annotated, Any

from django.shortcuts import get_object_or_404
from ninja import Query, Router
from pydantic import BeforeValidator, Field

from labsite.access import Request
from labsite.services import writing
from samples import services
from samples.models import Borehole, Layer
from samples.models.samples import metres

from .access import FOR_SUPERVISORS, filled
from .paging import Listing, Page, page
from .values import UNSENT, Given, Number, Shown, Whole, Words, one_of

boreholes = Router(tags=["boreholes"])
layers = Router(tags=["layers"])

Metres = Annotated[str, BeforeValidator(lambda length: str(metres(length)))]


class GroundListing(Listing):
    project: Whole = UNSENT
    name: Words = UNSENT


class BoreholeOut(Shown):
    id: int
    project: int = Field(validation_alias="project_id")
    name: str
    kind: str
    ground_level: Metres | None
    position: str


class BoreholeChange(Given):
    name: Words = UNSENT
    kind: Annotated[str, one_of(Borehole.Kind.values)] = UNSENT
    ground_level: Number | None = UNSENT
    position: Words = UNSENT


class NewBorehole(BoreholeChange):
    project: Whole
    name: Words


@boreholes.get("", response=Page[BoreholeOut])
def list_boreholes(request: Request, asked: Query[GroundListing]) -> Any:
    return page(request, asked, Borehole.objects.visible_to(request.user))


@boreholes.post("", response={201: BoreholeOut})
def create_borehole(request: Request, given: NewBorehole) -> Borehole:
    return services.save_borehole(request.user, filled(request.user, Borehole(), given.sent()))


@boreholes.get("/{int:id}", response=BoreholeOut)
def get_borehole(request: Request, id: int) -> Borehole:
    return get_object_or_404(Borehole.objects.visible_to(request.user), pk=id)


@boreholes.patch("/{int:id}", response=BoreholeOut)
def change_borehole(request: Request, id: int, given: BoreholeChange) -> Borehole:
    with writing():
        return services.save_borehole(request.user, filled(request.user, get_borehole(request, id), given.sent()))


class LayerOut(Shown):
    id: int
    project: int = Field(validation_alias="project_id")
    name: str
    description: str


class LayerChange(Given):
    name: Words = UNSENT
    description: Words = UNSENT


class NewLayer(LayerChange):
    project: Whole
    name: Words


@layers.get("", response=Page[LayerOut])
def list_layers(request: Request, asked: Query[GroundListing]) -> Any:
    return page(request, asked, Layer.objects.visible_to(request.user))


@layers.post("", response={201: LayerOut}, auth=FOR_SUPERVISORS)
def create_layer(request: Request, given: NewLayer) -> Layer:
    return services.save_layer(request.user, filled(request.user, Layer(), given.sent()))


@layers.get("/{int:id}", response=LayerOut)
def get_layer(request: Request, id: int) -> Layer:
    return get_object_or_404(Layer.objects.visible_to(request.user), pk=id)


@layers.patch("/{int:id}", response=LayerOut, auth=FOR_SUPERVISORS)
def change_layer(request: Request, id: int, given: LayerChange) -> Layer:
    with writing():
        return services.save_layer(request.user, filled(request.user, get_layer(request, id), given.sent()))
