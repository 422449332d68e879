"""Turns away what no view should have to think about."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse, QueryDict
from django.utils.deprecation import MiddlewareMixin

from labsite.text import Text

from .errors import problem

NUL = "\0"  # PostgreSQL can neither store it nor search for it


class RequestGuardMiddleware(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        length = str(request.META.get("CONTENT_LENGTH", ""))
        if length.isdecimal() and float(length) > settings.LARGEST_REQUEST_MB * 2**20:
            message = Text("This is too large to send: the limit is {most} MB.", most=settings.LARGEST_REQUEST_MB)
            return problem(request, 413, message)
        if "%00" in (query := request.META.get("QUERY_STRING", "")):
            # Read as browsers read it, as an unknown character, which a search does not find.
            request.GET = QueryDict(query.replace("%00", "%EF%BF%BD"))
        request.COOKIES = {name: value for name, value in request.COOKIES.items() if NUL not in value}
        if NUL in request.path or _holds_nul(request.GET) or _holds_nul(request.POST):
            message = Text("The text holds an invisible NUL character. Go back, and retype what was pasted.")
            return problem(request, 400, message)
        return None


def _holds_nul(fields: QueryDict) -> bool:
    return any(NUL in name or NUL in "".join(values) for name, values in fields.lists())
