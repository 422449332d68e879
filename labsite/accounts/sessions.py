"""How long a login lasts. A stored session expires SESSION_COOKIE_AGE after it was last saved."""

import time

from django.contrib import auth
from django.contrib.sessions.backends.db import SessionStore
from django.contrib.sessions.models import Session
from django.http import HttpRequest
from django.utils.deprecation import MiddlewareMixin

from labsite.models import User

LAST_ACTIVE = "last_active"
RENEW_AFTER_SECONDS = 60


def start(request: HttpRequest, user: User) -> None:
    SessionStore.clear_expired()
    auth.login(request, user, "django.contrib.auth.backends.ModelBackend")
    request.session[LAST_ACTIVE] = time.time()


def end_all(user: User, but: str | None = None) -> None:
    """Deleted, so that they do not come back when the user is reactivated."""
    theirs = [row.pk for row in Session.objects.all() if row.get_decoded().get(auth.SESSION_KEY) == str(user.pk)]
    Session.objects.filter(pk__in=theirs).exclude(pk=but).delete()


class ActivityMiddleware(MiddlewareMixin):
    """Renews the login of someone who is working, with one write a minute at most."""

    def process_request(self, request: HttpRequest) -> None:
        if request.headers.get("X-Background") == "1":
            return
        now = time.time()
        if now - request.session.get(LAST_ACTIVE, now) > RENEW_AFTER_SECONDS:
            request.session[LAST_ACTIVE] = now
