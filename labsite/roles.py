"""The roles, the audiences made of them, and the queryset that shows each user their own rows."""

import operator
from dataclasses import dataclass
from functools import reduce
from typing import Any, Self, TypeVar

from django.db import models
from django.utils.translation import gettext_lazy as _

M = TypeVar("M", bound=models.Model)
Visitor = Any  # a user or a stranger; the user model is built on this module, so it cannot be named here


class Role(models.TextChoices):
    TECHNICIAN = "technician", _("Technician")
    SUPERVISOR = "supervisor", _("Supervisor")
    MANAGER = "manager", _("Manager")
    CLIENT = "client", _("Client")


@dataclass(frozen=True)
class Audience:
    roles: frozenset[str] = frozenset()
    strangers: bool = False

    def admits(self, user: Visitor) -> bool:
        return self.strangers or (user.is_active and getattr(user, "role", None) in self.roles)


NOBODY = Audience()
MANAGERS = Audience(frozenset({Role.MANAGER}))
SUPERVISORS = Audience(MANAGERS.roles | {Role.SUPERVISOR})
STAFF = Audience(SUPERVISORS.roles | {Role.TECHNICIAN})
USERS = Audience(STAFF.roles | {Role.CLIENT})
PUBLIC = Audience(strangers=True)


class Restricted(models.QuerySet[M]):
    """`visible_to` alone decides what a user sees, in lists, counts, search, drop-downs, files and the API."""

    def visible_to(self, user: Visitor) -> Self:
        if STAFF.admits(user):
            return self.all()
        if USERS.admits(user) and user.client_id:
            return reduce(operator.or_, map(self.granted_to_client, user.client_ids))
        return self.none()

    def granted_to_client(self, client_id: int) -> Self:
        """What one client may see. A login that serves several sees what each of them does."""
        return self.none()
