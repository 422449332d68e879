"""What an open sheet asks of the server while someone types. `draft.js` is the other side."""

from collections.abc import Callable
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import JsonResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_POST
from pydantic import BaseModel, Field

from labsite.access import STAFF, Request, allow
from labsite.models import User
from labsite.services import Refused, writing
from labsite.text import Text
from labsite.web.pages import json_body
from tests_app.loggers.services import remove_series
from tests_app.models import Record
from tests_app.parameters import whole_number
from tests_app.services import readings
from tests_app.services.readings import Conflict, Edit
from tests_app.services.storing import fresh, with_sheet
from tests_app.sheets.assessment import assess, standing

from . import record_history
from .sheet import Sheet, calculated_view

MOST_EDITS = 2000


def _name_tester(actor: User, record: Record, user_id: str, version: int) -> Record:
    if not (tester := User.objects.filter(pk=whole_number(user_id)).first()):
        raise Refused(Text("Only a member of staff can be named as the tester."))
    return readings.set_particulars(actor, record, tester=tester)


ACTIONS: dict[str, Callable[[User, Record, str, int], Record]] = {
    "add": readings.add_row,
    "remove": readings.remove_row,
    "preset": readings.apply_preset,
    "borrow": readings.borrow,
    "method": readings.change_method,
    "clear": remove_series,
    "tester": _name_tester,
}


class Typing(BaseModel):
    """`user` typed the `edits` on `version`. An `action`, such as `add:tins`, follows them."""

    user: int
    version: int
    edits: list[Edit] = Field(default=[], max_length=MOST_EDITS)
    action: str = Field(default="", pattern=f"^(({'|'.join(ACTIONS)}):.+)?$")
    shape: str | None = None


def _record(request: Request, pk: int) -> Record:
    return get_object_or_404(with_sheet(Record.objects.visible_to(request.user)), pk=pk)


@allow(STAFF)
@require_POST
def calculate(request: Request, pk: int) -> JsonResponse:
    """Saves nothing, so that half-typed numbers stay out of the history."""
    record, typing = _record(request, pk), json_body(request, Typing)
    if typing.version != record.version:
        return JsonResponse({"version": record.version})
    record.revision.typed, record.revision.tested_on = readings.edited(record.revision, typing.edits)
    return JsonResponse(calculated_view(assess(record)) | {"version": record.version})


@allow(STAFF)
@require_POST
def save(request: Request, pk: int) -> JsonResponse:
    record, typing = _record(request, pk), json_body(request, Typing)
    if typing.user != request.user.pk:
        # One person's readings must never be saved under the name of the next to log in.
        return JsonResponse({"message": str(Text("Your login has expired."))}, status=401)
    try:
        record, merged = _apply(request.user, record, typing)
    except Conflict as conflict:
        record = fresh(record)
        clashes = {
            path: {"label": record_history.label_of(record, path), "theirs": text}
            for path, text in conflict.theirs.items()
        }
        about = {"message": str(conflict), "conflicts": clashes, "rows_moved": conflict.rows_moved}
        return JsonResponse(_state(request.user, record, typing) | about, status=409)
    except PermissionDenied as refusal:
        return JsonResponse({"message": str(refusal)}, status=409)
    return JsonResponse(_state(request.user, record, typing) | {"merged": merged})


def _apply(actor: User, record: Record, typing: Typing) -> tuple[Record, bool]:
    """The saved record, and whether it holds changes that the user has not seen."""
    with writing():
        unseen = not Record.objects.filter(pk=record.pk, version=typing.version).exists()
        record = readings.change_cells(actor, record, typing.edits, typing.version) if typing.edits else fresh(record)
        # An action names a row by its place, so it waits until the user has seen what others did.
        if typing.action and not unseen:
            name, _, argument = typing.action.partition(":")
            record = ACTIONS[name](actor, record, argument, record.version)
        return record, unseen


def _state(user: User, record: Record, typing: Typing) -> dict[str, Any]:
    sheet = Sheet(record, (record.editable and record.just_assessed) or standing(record), user)
    state = sheet.state()
    return state | {"html": sheet.html()} if typing.shape not in (None, state["shape"]) else state
