"""Who may set up a new laboratory: someone at the server itself, or someone who can read its console."""

from django.conf import settings
from django.http import HttpRequest
from django.http.request import split_domain_port
from django.utils.crypto import constant_time_compare, salted_hmac

from labsite.models import User
from labsite.server.console import say
from labsite.text import Text

THIS_MACHINE = {"127.0.0.1", "::1", "[::1]", "localhost"}
PROXY_HEADERS = ("Forwarded", "X-Forwarded-For", "X-Real-IP")


def is_open() -> bool:
    return not User.objects.exists()


def is_at_the_server(request: HttpRequest) -> bool:
    """A proxy also connects from this machine, and so does a foreign page whose name is pointed at 127.0.0.1."""
    host, _port = split_domain_port(request.get_host())
    proxied = settings.BEHIND_HTTPS_PROXY or any(header in request.headers for header in PROXY_HEADERS)
    return not proxied and {request.META.get("REMOTE_ADDR"), host} <= THIS_MACHINE


def code() -> str:
    """Comes from the secret key, so that every web process knows it."""
    digits = salted_hmac("first run", "code", algorithm="sha256").hexdigest().upper()
    return "-".join((digits[:4], digits[4:8], digits[8:12]))


def is_the_code(typed: str) -> bool:
    return constant_time_compare("".join(filter(str.isalnum, typed.upper())), code().replace("-", ""))


def print_code() -> None:
    say(Text("To set up the laboratory from another computer, you need this code: {code}", code=code()))
