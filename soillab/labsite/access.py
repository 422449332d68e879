"""Who may do what. Every view and every service names its audience; one that names none admits no one."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self, TypeVar

from django.contrib.auth.models import AnonymousUser
from django.db import models
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

if TYPE_CHECKING:
    from soillab.labsite.models import User

View = TypeVar("View", bound=Callable[..., Any])
M = TypeVar("M", bound=models.Model)


class Role(models.TextChoices):
    TECHNICIAN = "technician", _("Technician")
    SUPERVISOR = "supervisor", _("Supervisor")
    MANAGER = "manager", _("Manager")
    CLIENT = "client", _("Client")


@dataclass(frozen=True)
class Audience:
    roles: frozenset[str] = frozenset()
    strangers: bool = False

    def admits(self, user: "User | AnonymousUser") -> bool:
        return self.strangers or (user.is_active and getattr(user, "role", None) in self.roles)


NOBODY = Audience()
MANAGERS = Audience(frozenset({Role.MANAGER}))
SUPERVISORS = Audience(MANAGERS.roles | {Role.SUPERVISOR})
STAFF = Audience(SUPERVISORS.roles | {Role.TECHNICIAN})
USERS = Audience(STAFF.roles | {Role.CLIENT})
PUBLIC = Audience(strangers=True)


class Request(HttpRequest):
    """What a view is given once its audience has admitted the user."""

    user: "User"


def allow(audience: Audience) -> Callable[[View], View]:
    def declare(view: View) -> View:
        setattr(view, "audience", audience)  # noqa: B010  (functions have no such attribute to assign)
        return view

    return declare


def audience_of(view: Callable[..., Any]) -> Audience:
    return getattr(view, "audience", NOBODY)


class Restricted(models.QuerySet[M]):
    """`visible_to` alone decides what a user sees, in lists, counts, search, drop-downs, files and the API."""

    def visible_to(self, user: "User") -> Self:
        if STAFF.admits(user):
            return self.all()
        if USERS.admits(user) and user.client_id:
            return self.granted_to_client(user.client_id)
        return self.none()

    def granted_to_client(self, client_id: int) -> Self:
        return self.none()
