"""JSON in and out. It is read as `soillab calc` reads it, so numbers keep their digits."""

from typing import Any

from django.http import HttpRequest
from ninja.parser import Parser
from ninja.renderers import BaseRenderer

from labsite import strict_json
from labsite.text import Text

from .errors import TooLarge, encoded

MOST_VALUES = 100_000  # each may cost an error message, and the server is shared


def read(request: HttpRequest) -> Any:
    if request.body.count(b",") >= MOST_VALUES:  # judged by the commas, so that nothing is built first
        raise TooLarge(Text("One request can hold at most {most} values. Send them in parts.", most=MOST_VALUES))
    return strict_json.parse(request.body)


class ExactParser(Parser):
    def parse_body(self, request: HttpRequest) -> Any:
        return read(request)


class Utf8Renderer(BaseRenderer):
    media_type = "application/json"

    def render(self, request: HttpRequest, data: Any, *, response_status: int) -> bytes:
        return encoded(data)
