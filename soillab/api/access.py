"""Who is calling, and what they may name."""

from typing import Any, TypeVar

from django.db.models import Model, QuerySet
from django.http import Http404, HttpRequest
from ninja.security import HttpBearer

from labsite.access import STAFF, SUPERVISORS, USERS, Audience
from labsite.accounts import tokens
from labsite.models import User
from labsite.services import require

from .errors import NOT_FOUND, Invalid

M = TypeVar("M", bound=Model)


class Token(HttpBearer):
    """An operation's audience. The session is never consulted, which is why no CSRF check is needed."""

    def __init__(self, audience: Audience) -> None:
        super().__init__()
        self.audience = audience

    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        if user := tokens.owner_of(token.strip()):
            if not (user.is_staff or self.audience.admits(user)):
                raise Http404  # to a client, the laboratory's work does not exist
            require(self.audience, user)
            request.user = user
        return user


FOR_USERS, FOR_STAFF, FOR_SUPERVISORS = Token(USERS), Token(STAFF), Token(SUPERVISORS)


def named(field: str, rows: QuerySet[M], **lookup: Any) -> M:
    """The row that a field of the body refers to."""
    if found := rows.filter(**lookup).first():
        return found
    raise Invalid((field, NOT_FOUND))


def filled(user: User, row: M, values: dict[str, Any]) -> M:
    """The row with the values that were sent, among which an id stands for a row that the user sees."""
    for name, value in values.items():
        related: Any = row._meta.get_field(name).related_model
        refers = related and value is not None
        setattr(row, name, named(name, related.objects.visible_to(user), pk=value) if refers else value)
    return row
