"""The line over a manager's pages while something is wrong."""

from django.conf import settings
from django.core.cache import cache

from labsite.models import Laboratory
from labsite.text import LANGUAGES, current_language

from .findings import survey

KEPT_SECONDS = 30  # the survey reads folders and the certificate, which no page should wait for each time


def what_is_wrong() -> list[tuple[str, str]]:
    """Each finding's level and message, the gravest first."""
    if not settings.STATUS_BANNER:
        return []
    return cache.get_or_set(f"status-{current_language()}", _look, KEPT_SECONDS) or []


def _look() -> list[tuple[str, str]]:
    if Laboratory.current().is_demo:
        return []
    wrong = [(finding.level, str(finding.message)) for _topic, finding in survey() if finding.is_wrong]
    return sorted(wrong, key=lambda each: each[0] != "fail")


def forget() -> None:
    cache.delete_many([f"status-{language}" for language in LANGUAGES])
