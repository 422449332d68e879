"""Who may open a page. Every view names its audience; one that names none admits no one."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.http import HttpRequest

from .models import User
from .roles import MANAGERS, NOBODY, PUBLIC, STAFF, SUPERVISORS, USERS, Audience, Restricted, Role

__all__ = [
    "MANAGERS",
    "NOBODY",
    "PUBLIC",
    "STAFF",
    "SUPERVISORS",
    "USERS",
    "Audience",
    "Request",
    "Restricted",
    "Role",
    "allow",
    "audience_of",
]

View = TypeVar("View", bound=Callable[..., Any])


class Request(HttpRequest):
    """What a view is given once its audience has admitted the user."""

    user: User


def allow(audience: Audience) -> Callable[[View], View]:
    def declare(view: View) -> View:
        setattr(view, "audience", audience)  # noqa: B010  (functions have no such attribute to assign)
        return view

    return declare


def audience_of(view: Callable[..., Any]) -> Audience:
    return getattr(view, "audience", NOBODY)
