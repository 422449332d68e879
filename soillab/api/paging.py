"""Lists run in the order of their ids, and a page starts after an id. So rows added meanwhile shift nothing."""

from collections.abc import Callable
from typing import Annotated, Any, Generic, TypeVar

from django.db.models import Model, QuerySet
from django.http import HttpRequest
from pydantic import Field

from .errors import UNKNOWN_FIELD, Invalid
from .values import UNSENT, Given, Shown, Whole, whole_up_to

T = TypeVar("T")
M = TypeVar("M", bound=Model)

USUAL_SIZE, LARGEST_SIZE = 50, 200


class Listing(Given):
    """Each field that a subclass adds is a filter on the model's field of that name."""

    limit: Annotated[int, whole_up_to(LARGEST_SIZE)] = USUAL_SIZE
    after: Whole = UNSENT


class Page(Shown, Generic[T]):
    items: list[T]
    next: str | None = Field(description="The address of the next page, or null on the last.")


def page(
    request: HttpRequest, asked: Listing, rows: QuerySet[M], show: Callable[[M], Any] = lambda row: row
) -> dict[str, Any]:
    # A mistyped filter must not pass for a list of everything.
    if unknown := [(name, UNKNOWN_FIELD) for name in request.GET if name not in type(asked).model_fields]:
        raise Invalid(*unknown)
    rows = rows.filter(pk__gt=asked.after or 0, **asked.sent("limit", "after")).order_by("pk")
    found, following = list(rows[: asked.limit + 1]), None
    if len(found) > asked.limit:
        found.pop()
        query = request.GET.copy()
        query["after"] = str(found[-1].pk)
        following = request.build_absolute_uri(f"?{query.urlencode()}")
    return {"items": [show(row) for row in found], "next": following}
