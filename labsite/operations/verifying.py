"""What `soillab verify` runs. Each app adds its checks in an `integrity` module."""

from collections.abc import Callable, Iterator

from django.utils.module_loading import autodiscover_modules

from labsite.models import Event
from labsite.text import Text

Check = Callable[[], Iterator[Text]]


_checks: list[Check] = []


def check(function: Check) -> Check:
    """Marks a function that names each difference it finds. It must not hold a whole table in memory."""
    _checks.append(function)
    return function


def differences(noted_head: str = "") -> Iterator[Text]:
    autodiscover_modules("integrity")
    if noted_head and not Event.objects.filter(hash=noted_head).exists():
        yield Text("No entry of the history has the hash {hash}: it was cut short or rewritten.", hash=noted_head)
    for function in _checks:
        yield from function()


def logged_value(event: Event, field: str) -> str | None:
    """Expects nothing of the entry's shape, since it may have been tampered with."""
    changes = event.changes if isinstance(event.changes, list) else []
    return next((change[-1] for change in changes if isinstance(change, list) and change[:1] == [field]), None)
