"""What every write has in common: an acting user, a permission, and one transaction."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar

from django.core.exceptions import PermissionDenied
from django.db import connection, transaction

from .access import Audience
from .models import User
from .refusals import Refused, Stale
from .text import Text, composed

__all__ = ["Refused", "Stale", "prose", "require", "service", "writing"]

P = ParamSpec("P")
T = TypeVar("T")

WRITE_LOCK = 0x501_1AB
LONGEST_PROSE = 2000


@contextmanager
def writing() -> Iterator[None]:
    """
    Writers take turns, as the history's single chain needs anyway. So what is read inside holds until the commit, on
    both databases, and no write needs a row lock. Keep slow work, such as rendering a PDF, outside.
    """
    with transaction.atomic():
        if connection.vendor == "postgresql":  # on SQLite, BEGIN IMMEDIATE is that lock
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [WRITE_LOCK])
        yield


def require(audience: Audience, actor: User) -> None:
    if not audience.admits(actor):
        raise PermissionDenied(Text("Your role does not allow this."))


def prose(text: str) -> str:
    """A reason or comment, fit to store."""
    if len(text) > LONGEST_PROSE or any(letter == "\0" or "\ud800" <= letter <= "\udfff" for letter in text):
        raise Refused(Text("This must be plain text of up to {most} characters.", most=LONGEST_PROSE))
    return composed(text)


def service(audience: Audience) -> Callable[[Callable[Concatenate[User, P], T]], Callable[Concatenate[User, P], T]]:
    """Marks a write, whose first argument is the acting user."""

    def decorate(write: Callable[Concatenate[User, P], T]) -> Callable[Concatenate[User, P], T]:
        @wraps(write)
        def guarded(actor: User, /, *args: P.args, **kwargs: P.kwargs) -> T:
            require(audience, actor)
            with writing():
                return write(actor, *args, **kwargs)

        return guarded

    return decorate
