from collections.abc import Callable

from django.http import HttpRequest, HttpResponseBase
from django.utils import translation
from django.utils.translation.trans_real import parse_accept_lang_header

from labsite.strict_json import LARGEST_MB
from labsite.text import LANGUAGES, Text

from .errors import NOT_FOUND, ErrorResponse, refusal

ROOT = "api/v1/"
FROM_OUTSIDE = {
    400: Text("The server cannot accept this request. Check the address, and try again."),
    404: NOT_FOUND,
    405: Text("This address does not take that method. The header “Allow” lists those that it takes."),
    500: Text("Something went wrong on the server, and the fault is in its log."),
}


class ApiMiddleware:
    """Gives the API's language and error shape also to refusals that come before any operation."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if not request.path_info.startswith(f"/{ROOT}"):
            return self.get_response(request)
        translation.activate(_language(request))
        length = str(request.META.get("CONTENT_LENGTH", ""))
        if length.isdecimal() and float(length) > LARGEST_MB * 2**20:
            return refusal(413, Text("The input is over the limit of {most} MB.", most=LARGEST_MB))
        response = self.get_response(request)
        if response.status_code not in FROM_OUTSIDE or isinstance(response, ErrorResponse):
            return response
        reshaped = refusal(response.status_code, FROM_OUTSIDE[response.status_code])
        if "Allow" in response:
            reshaped["Allow"] = response["Allow"]
        return reshaped


def _language(request: HttpRequest) -> str:
    wishes = parse_accept_lang_header(request.headers.get("Accept-Language", ""))
    asked = (tag.partition("-")[0] for tag, weight in wishes if weight)
    return next((language for language in asked if language in LANGUAGES), LANGUAGES[0])
