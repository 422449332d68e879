from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import redirect, render
from django.utils import translation
from django.utils.cache import add_never_cache_headers
from django.utils.deprecation import MiddlewareMixin

from labsite.access import audience_of
from labsite.services import Refused
from labsite.text import LANGUAGES, Text

from .pages import came_from, wants_json


class LanguageMiddleware(MiddlewareMixin):
    """Vietnamese until the user chooses otherwise: laboratory PCs mostly run an English browser."""

    def process_request(self, request: HttpRequest) -> None:
        chosen = request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME)
        translation.activate(chosen if chosen in LANGUAGES else settings.LANGUAGE_CODE)


class AccessMiddleware(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: Callable[..., Any], *args: Any) -> HttpResponse | None:
        if audience_of(view).admits(request.user):
            return None
        if request.user.is_authenticated:
            raise PermissionDenied(Text("Your role does not allow this."))
        if wants_json(request):
            return JsonResponse({"message": str(Text("Your login has expired."))}, status=401)
        return redirect_to_login(request.get_full_path())

    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        # On a shared PC, the Back button must not show the last person's pages.
        if "Cache-Control" not in response:
            add_never_cache_headers(response)
        return response


class RefusalMiddleware(MiddlewareMixin):
    """Shows a service's refusal, for views that have no form to put it on."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, Refused):
            return None
        if wants_json(request):
            return JsonResponse({"message": str(error)}, status=409)
        if request.method == "POST" and (page := came_from(request)):
            messages.error(request, str(error))
            return redirect(page)
        return render(request, "refused.html", {"exception": error}, status=409)
