"""Whatever goes wrong is answered in one shape: `{"errors": [{"field", "message"}]}`."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, PermissionDenied, ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.http.request import RawPostDataException
from ninja.errors import AuthenticationError, HttpError, ValidationErrorContext
from ninja.responses import NinjaJSONEncoder

from labsite.services import Refused
from labsite.strict_json import Unreadable
from labsite.text import Text
from tests_app.sheets.editing import Malformed

from .values import Shown

NOT_FOUND = Text("There is no such thing, or it is not yours to see.")
UNKNOWN_FIELD = Text("There is no such field.")
NEEDS_OBJECT = Text("Send a JSON object as the body.")
NEEDS_TOKEN = Text("Send a valid API token, in the header “Authorization: Bearer TOKEN”.")
BY_PYDANTIC_TYPE = {"missing": Text("This is needed."), "extra_forbidden": UNKNOWN_FIELD}


class Problem(Shown):
    field: str
    message: str


class Errors(Shown):
    """`field` is empty where no one field is at fault. A reading is named by its path, such as `tins.0.wet`."""

    errors: list[Problem]


class TooLarge(Unreadable):
    pass


class Invalid(Exception):
    """Its arguments are pairs of a field and a message."""


class ErrorResponse(HttpResponse):
    def __init__(self, status: int, problems: Iterable[tuple[str, object]]) -> None:
        errors = [{"field": field, "message": str(message)} for field, message in problems]
        super().__init__(encoded({"errors": errors}), status=status, content_type="application/json; charset=utf-8")


def encoded(data: Any) -> bytes:
    # A message may quote half a surrogate pair, which UTF-8 cannot hold. Python's escape for it is also JSON's.
    return json.dumps(data, cls=NinjaJSONEncoder, ensure_ascii=False).encode(errors="backslashreplace")


def refusal(status: int, message: object) -> ErrorResponse:
    return ErrorResponse(status, [("", message)])


def problems_in(context: ValidationErrorContext[Any]) -> Iterator[tuple[str, object]]:
    for error in context.pydantic_validation_error.errors():
        field = ".".join(map(str, error["loc"][1:]))  # the first part names the operation's argument
        if error["type"] == "value_error":
            yield field, error["ctx"]["error"]
        elif error["type"] == "string_unicode":  # in a field's name
            yield field, UNKNOWN_FIELD
        else:
            yield field, BY_PYDANTIC_TYPE.get(error["type"], NEEDS_OBJECT) if field else NEEDS_OBJECT


def answer(request: HttpRequest, error: Exception | type[Exception]) -> HttpResponse:
    match error:
        case AuthenticationError():
            response = refusal(401, NEEDS_TOKEN)
            response["WWW-Authenticate"] = "Bearer"
            return response
        case HttpError(__cause__=Unreadable() as cause):  # ninja wraps what the parser raises
            return answer(request, cause)
        case TooLarge():
            return refusal(413, error)
        case Unreadable():
            return refusal(400, error)
        case RawPostDataException():  # a form with files, which Django has read already
            return refusal(400, NEEDS_OBJECT)
        case PermissionDenied():
            return refusal(403, error)
        case Http404():
            return refusal(404, NOT_FOUND)
        case Invalid():
            return ErrorResponse(422, error.args)
        case Malformed():
            return ErrorResponse(422, [(each.field, each.message) for each in error.problems])
        case ValidationError():
            return ErrorResponse(422, _by_field(error))
        case Refused():
            return refusal(409, error)
    raise error


def _by_field(error: ValidationError) -> Iterator[tuple[str, str]]:
    for name, problems in error.update_error_dict({}).items():
        for message in ValidationError(problems).messages:
            yield "" if name == NON_FIELD_ERRORS else name, message
