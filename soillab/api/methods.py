"""What can be calculated, and calculating it without storing anything."""

from typing import Any

from django.http import Http404, HttpResponse
from ninja import Router
from pydantic import Field

from labsite.access import Request
from tests_app.methods import answer, procedures
from tests_app.methods.core.method import Basis, Method, Procedure
from tests_app.scope import known_methods

from . import bodies
from .errors import Invalid, encoded
from .paging import Page
from .readings_schema import schema_of
from .values import Shown

methods = Router(tags=["methods"])

SHEET = {
    "type": "object",
    "properties": {"method": {"type": "string"}, "readings": {"type": "object"}},
    "required": ["method", "readings"],
    "additionalProperties": False,
}
EXAMPLE = {
    "method": "14tcn125-2002.oven",
    "readings": {"tins": [{"tare": "10", "wet": "35", "dry": "30"}, {"tare": "10", "wet": "35.2", "dry": "30"}]},
}
# Declared by hand, since the calculation checks its own input and must do so exactly as the command does.
SHEETS = {"schema": {"oneOf": [SHEET, {"type": "array", "items": SHEET}]}, "example": EXAMPLE}


class FigureOut(Shown):
    label: str
    symbol: str
    unit: str


class RuleOut(Shown):
    label: str
    unit: str
    minimum: float
    maximum: float
    proposal: str | None


class MethodOut(Shown):
    id: str
    name: str
    standard: str | None
    test: str | None = Field(description="Null for a calculation that cannot be ordered, such as naming a soil.")
    readings: dict[str, Any] = Field(description="JSON Schema. Units are in `x-unit`.")
    reported: dict[str, FigureOut]
    basis: str = Field(description="`standard` if it follows the standard's text, or else `practice`.")
    rules: dict[str, RuleOut] = Field(description="Those that may be given as `rules` among the readings.")


class CheckOut(Shown):
    code: str
    level: str
    clause: str
    message: str


class AnswerOut(Shown):
    results: dict[str, Any]
    reported: dict[str, str | None]
    checks: list[CheckOut]


@methods.get("/methods", response=Page[MethodOut])
def list_methods(request: Request) -> Any:
    """They all fit on one page."""
    return {"items": [_shown(procedure) for procedure in procedures().values()], "next": None}


@methods.get("/methods/{id}", response=MethodOut)
def get_method(request: Request, id: str) -> MethodOut:
    """A laboratory's twins, which `scope` lists, are described here too."""
    if procedure := procedures().get(id) or known_methods().get(id):
        return _shown(procedure)
    raise Http404


@methods.post(
    "/calculate",
    response=AnswerOut,
    openapi_extra={"requestBody": {"required": True, "content": {"application/json": SHEETS}}},
)
def calculate(request: Request) -> HttpResponse:
    """The answer of `soillab calc`. A list of sheets gets a list of answers, each with results or with `errors`."""
    given = bodies.read(request)
    answered = [answer(sheet) for sheet in given] if isinstance(given, list) else answer(given)
    if isinstance(answered, dict) and "errors" in answered:
        raise Invalid(*((error["field"], error["message"]) for error in answered["errors"]))
    return HttpResponse(encoded(answered), content_type="application/json; charset=utf-8")


def _shown(procedure: Procedure) -> MethodOut:
    method = procedure if isinstance(procedure, Method) else None
    return MethodOut(
        id=procedure.id,
        name=str(method.title if method else procedure.name),
        standard=method.standard if method and method.standard else None,
        test=method.test.id if method else None,
        readings=schema_of(procedure.readings),
        basis=procedure.basis.value,
        rules={
            rule.name: RuleOut(
                label=str(rule.label),
                unit=rule.quantity.unit,
                minimum=rule.quantity.low,
                maximum=rule.quantity.high,
                proposal=rule.proposal,
            )
            for rule in (procedure.all_rules if procedure.basis is Basis.PRACTICE else ())
        },
        reported={
            each.name: FigureOut(label=str(each.label), symbol=each.symbol, unit=each.unit)
            for each in procedure.figures
        },
    )
