"""The laboratory's web addresses. Django's URLValidator would refuse a PC's bare name, such as http://lab-pc:8000."""

import re
from urllib.parse import urlsplit

from django.core.exceptions import ValidationError

from labsite.models import Laboratory
from labsite.text import Text

from .first_run import THIS_MACHINE

ORIGIN = r"https?://(?:[\w-]+(?:\.[\w-]+)*|\[[0-9a-f:]+\])(?::[0-9]{1,5})?"
SITE = re.compile(ORIGIN, re.IGNORECASE)
SERVICE = re.compile(rf"{ORIGIN}(?:/[!-~]*)?", re.IGNORECASE)


def clean(laboratory: Laboratory) -> None:
    laboratory.site_url = laboratory.site_url.rstrip("/")
    errors = {}
    if laboratory.site_url and not _fits(SITE, laboratory.site_url):
        errors["site_url"] = str(Text("Write it as https://lab.example.vn or http://192.168.1.10:8000, with no path."))
    if laboratory.timestamp_url and not _fits(SERVICE, laboratory.timestamp_url):
        errors["timestamp_url"] = str(Text("Write it as https://tsa.example.vn/path, with no name or password."))
    if errors:
        raise ValidationError(errors)


def _fits(pattern: re.Pattern[str], address: str) -> bool:
    try:
        return bool(pattern.fullmatch(address)) and urlsplit(address).port != 0
    except ValueError:  # a port or an IPv6 address out of range
        return False


def opens_only_on_the_server(address: str) -> bool:
    return urlsplit(address).hostname in THIS_MACHINE
