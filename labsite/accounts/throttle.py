"""Our side of django-axes, which counts failures for each pair of username and computer."""

from ipaddress import ip_address

from axes.models import AccessAttempt
from django.conf import settings
from django.contrib.auth.signals import user_login_failed
from django.db.models import Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from labsite.models import User


def client_address(request: HttpRequest) -> str | None:
    address = request.META.get("REMOTE_ADDR", "")
    if settings.BEHIND_HTTPS_PROXY:  # only the last entry is the proxy's own word
        address = request.META.get("HTTP_X_FORWARDED_FOR", address).rpartition(",")[2]
    try:
        return str(ip_address(address.strip().partition("%")[0]))
    except ValueError:
        return None


def count_failure(request: HttpRequest, user: User) -> None:
    user_login_failed.send(__name__, request=request, credentials={"username": user.username})


def locked_usernames() -> set[str | None]:
    recent = AccessAttempt.objects.filter(attempt_time__gte=timezone.now() - settings.AXES_COOLOFF_TIME)
    totals = recent.values("username", "ip_address").annotate(failures=Sum("failures_since_start"))
    return {row["username"] for row in totals.filter(failures__gte=settings.AXES_FAILURE_LIMIT)}


def locked_page(request: HttpRequest, response: HttpResponse | None = None, credentials: object = None) -> HttpResponse:
    minutes = settings.AXES_COOLOFF_TIME.seconds // 60
    return render(request, "accounts/locked.html", {"minutes": minutes}, status=429)
