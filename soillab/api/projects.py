"""Clients and their projects."""

from datetime import date
from typing import Annotated, Any

from django.shortcuts import get_object_or_404
from ninja import Query, Router
from pydantic import Field

from labsite.access import Request
from labsite.models import Client
from labsite.services import writing
from samples import services
from samples.models import Project

from .access import FOR_SUPERVISORS, FOR_USERS, filled
from .paging import Listing, Page, page
from .values import UNSENT, Flag, Given, Shown, Whole, Words, one_of

clients = Router(tags=["clients"], auth=FOR_SUPERVISORS)
projects = Router(tags=["projects"], auth=FOR_SUPERVISORS)


class ClientOut(Shown):
    id: int
    name: str
    address: str
    phone: str
    email: str


class ClientChange(Given):
    name: Words = UNSENT
    address: Words = UNSENT
    phone: Words = UNSENT
    email: Words = UNSENT


class NewClient(ClientChange):
    name: Words


class ClientListing(Listing):
    name: Words = UNSENT


@clients.get("", response=Page[ClientOut])
def list_clients(request: Request, asked: Query[ClientListing]) -> Any:
    return page(request, asked, Client.objects.visible_to(request.user))


@clients.post("", response={201: ClientOut})
def create_client(request: Request, given: NewClient) -> Client:
    return services.save_client(request.user, filled(request.user, Client(), given.sent()))


@clients.get("/{int:id}", response=ClientOut)
def get_client(request: Request, id: int) -> Client:
    return get_object_or_404(Client.objects.visible_to(request.user), pk=id)


@clients.patch("/{int:id}", response=ClientOut)
def change_client(request: Request, id: int, given: ClientChange) -> Client:
    with writing():  # read under the lock, so that the fields not sent keep anyone else's change
        return services.save_client(request.user, filled(request.user, get_client(request, id), given.sent()))


class ProjectOut(Shown):
    id: int
    client: int = Field(validation_alias="client_id")
    code: str
    name: str
    work_item: str
    location: str
    contract_number: str
    survey_unit: str
    supervising_engineer: str
    stress_unit: str
    bilingual: bool
    leading_names: str
    names_by_tcn123: bool
    names_by_tcvn9362: bool
    names_by_tcvn5747: bool
    names_by_ip: bool
    names_by_uscs: bool
    names_by_aashto: bool
    dry_density_places: int | None
    oversize_always: bool
    archived_on: date | None


class ProjectChange(Given):
    client: Whole = UNSENT
    code: Words = UNSENT
    name: Words = UNSENT
    work_item: Words = UNSENT
    location: Words = UNSENT
    contract_number: Words = UNSENT
    survey_unit: Words = UNSENT
    supervising_engineer: Words = UNSENT
    stress_unit: Annotated[str, one_of(Project.StressUnit.values)] = UNSENT
    bilingual: Flag = UNSENT
    leading_names: Annotated[str, one_of(Project.Names.values)] = UNSENT
    names_by_tcn123: Flag = UNSENT
    names_by_tcvn9362: Flag = UNSENT
    names_by_tcvn5747: Flag = UNSENT
    names_by_ip: Flag = UNSENT
    names_by_uscs: Flag = UNSENT
    names_by_aashto: Flag = UNSENT
    dry_density_places: Whole | None = UNSENT
    oversize_always: Flag = UNSENT


class NewProject(ProjectChange):
    client: Whole
    code: Words
    name: Words


class ProjectListing(Listing):
    client: Whole = UNSENT
    code: Words = UNSENT


@projects.get("", response=Page[ProjectOut], auth=FOR_USERS)
def list_projects(request: Request, asked: Query[ProjectListing]) -> Any:
    return page(request, asked, Project.objects.visible_to(request.user))


@projects.post("", response={201: ProjectOut})
def create_project(request: Request, given: NewProject) -> Project:
    return services.save_project(request.user, filled(request.user, services.new_project(), given.sent()))


@projects.get("/{int:id}", response=ProjectOut, auth=FOR_USERS)
def get_project(request: Request, id: int) -> Project:
    return get_object_or_404(Project.objects.visible_to(request.user), pk=id)


@projects.patch("/{int:id}", response=ProjectOut)
def change_project(request: Request, id: int, given: ProjectChange) -> Project:
    with writing():
        return services.save_project(request.user, filled(request.user, get_project(request, id), given.sent()))
