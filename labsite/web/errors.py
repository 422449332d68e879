"""Error pages that need neither the database nor a login, since those may be what failed."""

import sys

from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

from labsite.access import PUBLIC, allow
from labsite.operations import disk
from labsite.text import Text, current_language

from .pages import wants_json


def problem(request: HttpRequest, status: int, message: Text) -> HttpResponse:
    if wants_json(request) or request.content_type == "application/json":
        return JsonResponse({"message": str(message)}, status=status)
    return HttpResponse(
        render_to_string("problem.html", {"message": message, "language": current_language()}), status=status
    )


def disk_full(request: HttpRequest) -> HttpResponse:
    message = Text(
        "The server's disk is full, so it can save nothing more. All that was saved before is safe. "
        "Tell the laboratory's manager, and send this again when there is room."
    )
    return problem(request, 507, message)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if disk.is_full(exception):  # Django takes a session that it cannot save for a bad request
        return disk_full(request)
    if isinstance(exception, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        return problem(request, 400, Text("This is too much to send at once. Go back, and send it in parts."))
    return problem(request, 400, Text("The server cannot accept this request. Check the address, and try again."))


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    message = Text(
        "Nothing was saved, because the page was opened before the latest login, or cookies are blocked. "
        "Copy what you typed, reload the page, and send it again."
    )
    return problem(request, 403, message)


def server_error(request: HttpRequest) -> HttpResponse:
    if disk.is_full(sys.exception()):
        return disk_full(request)
    message = Text(
        "Something went wrong on the server, and the fault is in its log. "
        "Check whether your last change was saved. If this happens again, tell the laboratory's manager."
    )
    return problem(request, 500, message)


@allow(PUBLIC)
def health(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1 FROM django_migrations LIMIT 1")
    except Error:
        return JsonResponse({"status": "database unavailable"}, status=503)
    return JsonResponse({"status": "ok"})
