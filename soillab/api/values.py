"""The types that requests are declared with. None converts by guessing, and each objects in the reader's language."""

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field
from pydantic_core import CoreSchema, core_schema

from labsite.numbers import NotANumber, parse_number
from labsite.services import Refused, prose
from labsite.text import Text

UNSENT: Any = Field(default_factory=lambda: None)
"""The default of a field that may be left out. Unlike a plain one, it is not advertised in the schema."""


class Given(BaseModel):
    model_config = ConfigDict(extra="forbid")

    def sent(self, *but: str) -> dict[str, Any]:
        return {name: value for name, value in self if name in self.model_fields_set and name not in but}


class Shown(BaseModel):
    model_config = ConfigDict(from_attributes=True)


@dataclass(frozen=True, eq=False)
class ReadBy:
    """`read` gives the value, or raises ValueError with what to tell the sender."""

    read: Callable[[Any], Any]
    json_schema: Mapping[str, Any]

    def __get_pydantic_core_schema__(self, *args: Any) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)

    def __get_pydantic_json_schema__(self, *args: Any) -> dict[str, Any]:
        return dict(self.json_schema)


def one_of(values: Iterable[str]) -> ReadBy:
    allowed = list(values)

    def read(given: Any) -> str:
        if given not in allowed:
            raise ValueError(Text("Choose one of: {values}.", values=[value or '""' for value in allowed]))
        return given

    return ReadBy(read, {"type": "string", "enum": allowed})


def whole_up_to(most: int) -> ReadBy:
    def read(given: Any) -> int:
        digits = str(given) if isinstance(given, str | Decimal) else ""
        if not (re.fullmatch("[0-9]{1,19}", digits) and 1 <= int(digits) <= most):
            raise ValueError(Text("This must be a whole number from 1 to {most}.", most=most))
        return int(digits)

    return ReadBy(read, {"type": "integer", "minimum": 1, "maximum": most})


def _exactly(kind: type, json_type: str, objection: Text) -> ReadBy:
    def read(given: Any) -> Any:
        if not isinstance(given, kind):
            raise ValueError(objection)
        return given

    return ReadBy(read, {"type": json_type})


def _words(given: Any) -> str:
    if not isinstance(given, str):
        raise ValueError(Text("This must be text, in quotes."))
    try:
        return prose(given)
    except Refused as refusal:
        raise ValueError(refusal.message) from refusal


def _number(given: Any) -> Decimal:
    if not isinstance(given, str | Decimal):
        raise ValueError(Text("This must be a number."))
    try:
        return parse_number(_words(str(given)))
    except NotANumber as error:
        raise ValueError(error.message) from error


def _day(given: Any) -> date:
    if isinstance(given, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", given):
        with suppress(ValueError):
            return date.fromisoformat(given)
    raise ValueError(Text("This must be a date, year first, such as 2026-05-04."))


Whole = Annotated[int, whole_up_to(2**53 - 1)]  # the largest that every JSON reader holds exactly
Words = Annotated[str, ReadBy(_words, {"type": "string"})]
Number = Annotated[Decimal, ReadBy(_number, {"type": ["string", "number"], "examples": ["2.50"]})]
Day = Annotated[date, ReadBy(_day, {"type": "string", "format": "date"})]
Flag = Annotated[bool, _exactly(bool, "boolean", Text("This must be true or false."))]
Readings = Annotated[dict[str, Any], _exactly(dict, "object", Text("This must be a set of named readings."))]
