"""The laboratory's scope: the methods in use, their adoptions, and the defaults that sheets start with."""

from datetime import datetime
from typing import Any

from django.http import Http404
from ninja import Query, Router
from pydantic import Field

from labsite.access import MANAGERS, Request
from samples.models import Project
from tests_app.methods.twins import origin_id
from tests_app.models import Adoption, SheetDefault
from tests_app.scope.catalogue import Listed, catalogue
from tests_app.services import scope as services
from tests_app.services.defaults import set_defaults

from .access import Token, named
from .paging import Listing, Page, page
from .values import UNSENT, Flag, Given, Readings, Shown, Whole, Words

scope = Router(tags=["scope"])
FOR_MANAGERS = Token(MANAGERS)


class AdoptionOut(Shown):
    version: int
    designation: str
    form_code: str
    rules: dict[str, str]
    note: str
    adopted_by: str = Field(description="Their full name, as it was then.")
    adopted_at: datetime


class ScopeOut(Shown):
    id: str = Field(description="Order the method by this.")
    calculation: str = Field(
        description="The declared method whose calculation it is: its own id, unless it is a twin."
    )
    name: str
    test: str
    designation: str
    basis: str = Field(description="`standard` or `practice`.")
    in_use: bool
    awaits_adoption: bool = Field(description="Its sheets cannot be approved yet.")
    rules: dict[str, str] = Field(description="Those that a new sheet gets. Empty where the standard fixes them.")
    adoption: AdoptionOut | None


class InUse(Given):
    in_use: Flag


class NewAdoption(Given):
    rules: Readings = Field(default_factory=dict, description="Those left out stay as last adopted, or as proposed.")
    designation: Words = UNSENT
    form_code: Words = UNSENT
    note: Words = ""


class NewTwin(NewAdoption):
    designation: Words


class OfProject(Given):
    project: Whole = UNSENT


class NewDefaults(OfProject):
    values: Readings = Field(description="By `test.reading`, or `reading` for every test. A blank one is removed.")


@scope.get("/scope", response=Page[ScopeOut])
def list_scope(request: Request) -> Any:
    """Every method that can be ordered, in use or not. They all fit on one page."""
    return {"items": [_shown(each) for each in catalogue().values()], "next": None}


@scope.get("/scope/{id}", response=ScopeOut)
def get_scope_entry(request: Request, id: str) -> Any:
    return _shown(_find(id))


@scope.patch("/scope/{id}", response=ScopeOut, auth=FOR_MANAGERS)
def change_scope_entry(request: Request, id: str, given: InUse) -> Any:
    """A method that is not in use is left out of the pages' lists. A program can still order it."""
    services.set_in_use(request.user, {_find(id).method.id: given.in_use})
    return _shown(_find(id))


@scope.get("/scope/{id}/adoptions", response=Page[AdoptionOut])
def list_adoptions(request: Request, id: str, asked: Query[Listing]) -> Any:
    return page(request, asked, Adoption.objects.filter(entry__method_id=_find(id).method.id), _adoption)


@scope.post("/scope/{id}/adoptions", response={201: ScopeOut}, auth=FOR_MANAGERS)
def adopt_method(request: Request, id: str, given: NewAdoption) -> Any:
    """Makes the next version. Records that are already begun keep theirs."""
    services.adopt(request.user, _find(id).method.id, services.Terms(**given.sent()))
    return _shown(_find(id))


@scope.post("/scope/{id}/twins", response={201: ScopeOut}, auth=FOR_MANAGERS)
def adopt_twin(request: Request, id: str, given: NewTwin) -> Any:
    """Adopts this method's calculation under another designation, as a new method."""
    adoption = services.adopt_twin(request.user, origin_id(_find(id).method.id), services.Terms(**given.sent()))
    return _shown(_find(adoption.entry.method_id))


@scope.get("/sheet-defaults", response=dict[str, str])
def get_sheet_defaults(request: Request, asked: Query[OfProject]) -> Any:
    """The laboratory's, or those that a project sets for itself."""
    return _defaults(request, _project(request, asked))


@scope.patch("/sheet-defaults", response=dict[str, str])
def change_sheet_defaults(request: Request, given: NewDefaults) -> Any:
    """With no `project` they are the whole laboratory's, which takes a supervisor."""
    project = _project(request, given)
    set_defaults(request.user, project, given.values)
    return _defaults(request, project)


def _project(request: Request, given: OfProject) -> Project | None:
    return named("project", Project.objects.visible_to(request.user), pk=given.project) if given.project else None


def _defaults(request: Request, project: Project | None) -> dict[str, str]:
    stored = SheetDefault.objects.visible_to(request.user).filter(project=project).exclude(value="")
    return dict(stored.values_list("key", "value"))


def _find(id: str) -> Listed:
    if listed := catalogue().get(id):
        return listed
    raise Http404


def _shown(listed: Listed) -> dict[str, Any]:
    method = listed.method
    return {
        "id": method.id,
        "calculation": origin_id(method.id),
        "name": str(method.title),
        "test": method.test.id,
        "designation": method.standard,
        "basis": method.basis.value,
        "in_use": listed.in_use,
        "awaits_adoption": listed.awaits_adoption,
        "rules": listed.rules,
        "adoption": listed.adoption and _adoption(listed.adoption),
    }


def _adoption(adoption: Adoption) -> dict[str, Any]:
    copied = {name: getattr(adoption, name) for name in ("designation", "form_code", "rules", "note", "adopted_at")}
    return copied | {"version": adoption.number, "adopted_by": adoption.adopted_by_name}
