"""Requests through the whole WSGI application, without the test client's own bookkeeping."""

from collections.abc import Callable
from statistics import median
from typing import Any

from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler, WSGIRequest
from django.core.management import CommandError
from django.db import connection
from django.test import Client, RequestFactory
from django.utils.crypto import get_random_string

from labsite.models import User

from .figures import Cost, Stopwatch


def headers_of(user: User) -> dict[str, str]:
    """What the browser of someone who has logged in sends."""
    client, token = Client(), get_random_string(32)
    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    session = client.cookies[settings.SESSION_COOKIE_NAME].value
    cookies = f"{settings.SESSION_COOKIE_NAME}={session}; {settings.CSRF_COOKIE_NAME}={token}"
    return {"Cookie": cookies, "X-CSRFToken": token}


class Visitor:
    def __init__(self, user: User) -> None:
        self._application, self._requests = WSGIHandler(), RequestFactory(headers=headers_of(user))

    def get(self, address: str) -> Cost:
        return self._send(self._requests.get(address))

    def post(self, address: str, body: dict[str, Any]) -> Cost:
        return self._send(self._requests.post(address, body, "application/json"))

    def _send(self, request: WSGIRequest) -> Cost:
        queries = 0

        def counted(execute: Callable[..., Any], *query: Any) -> Any:
            nonlocal queries
            queries += 1
            return execute(*query)

        with connection.execute_wrapper(counted), Stopwatch() as watch:
            response: Any = self._application(request.environ, lambda *head: lambda content: None)
            response.close()
        if response.status_code != 200:
            raise CommandError(f"{request.path} answered {response.status_code}.")
        return Cost(watch.seconds, queries)


def typical(costs: list[Cost]) -> Cost:
    """The first is left out: it loads code and templates."""
    return Cost(median(cost.seconds for cost in costs[1:]), costs[-1].queries)
