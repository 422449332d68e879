"""What the worker's long tasks share: lots of result sheets, summary tables and volumes."""

import logging
from collections.abc import Callable
from typing import TypeVar

from django.core.exceptions import PermissionDenied

from labsite.services import Refused
from labsite.text import LANGUAGES, Text

T = TypeVar("T")

logger = logging.getLogger(__name__)

# A higher priority goes first. Mail has the default, 0, and so goes before both.
LOT_PRIORITY, JOB_PRIORITY = -10, -20

Failure = dict[str, str]
"""Words in every language, as whoever asked will read them later."""


def failure(message: Text | str) -> Failure:
    return message.in_every_language() if isinstance(message, Text) else dict.fromkeys(LANGUAGES, message)


def attempt(issue: Callable[[], T], subject: object) -> T | Failure:
    """It never raises: whatever went wrong, the page must say so, and the rest of a lot must go on."""
    try:
        return issue()
    except Refused as refusal:
        return failure(refusal.message)
    except PermissionDenied:
        return failure(Text("The person who asked for this may no longer issue reports."))
    except Exception:
        logger.exception("Could not issue %s", subject)
        return failure(Text("The report could not be made. The server's log has the cause."))
