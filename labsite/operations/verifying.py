"""What `soillab verify` runs. Each app adds its checks in an `integrity` module."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from datetime import datetime

from django.utils import timezone
from django.utils.module_loading import autodiscover_modules

from labsite.models import Event
from labsite.text import Text

from . import archive, database, journal, series
from .archive import Head

MOST_NOTED = 20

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


def backup_heads() -> dict[datetime, Head]:
    """The history's newest entry at each backup. Read this before the snapshot that it is compared with."""
    noted = journal.read()
    daily = [*series.listed(series.own_folder()), *series.listed(series.second_folder())]
    manifests = filter(None, map(archive.manifest_of, {backup.path.name: backup.path for backup in daily}.values()))
    since_restore = (each for each in manifests if not noted.restored_at or each.made_at > noted.restored_at)
    return {each.made_at: each.head for each in since_restore if each.head} | noted.heads


def run(noted_head: str = "") -> tuple[list[Text], Event | None]:
    """All the differences, and the history's last entry. The status page shows the outcome."""
    heads = backup_heads()
    with database.snapshot():
        found, last = [*_lost_since(heads), *differences(noted_head)], Event.objects.last()
    with suppress(OSError), journal.editing() as noted:  # the data folder may be read-only
        noted.verified = journal.Outcome(faults=[each.in_every_language() for each in found[:MOST_NOTED]])
    return found, last


def _lost_since(heads: Mapping[datetime, Head]) -> Iterator[Text]:
    stored = dict(Event.objects.filter(pk__in=[head.position for head in heads.values()]).values_list("pk", "hash"))
    if lost := [at for at, head in heads.items() if stored.get(head.position) != head.hash]:
        yield Text(
            "The backup of {time} had entry {position} of the history, which is now missing or different: "
            "the history was cut short or rewritten.",
            time=f"{timezone.localtime(min(lost)):%H:%M %d/%m/%Y}",
            position=heads[min(lost)].position,
        )


def logged_value(event: Event, field: str) -> str | None:
    """Expects nothing of the entry's shape, since it may have been tampered with."""
    changes = event.changes if isinstance(event.changes, list) else []
    return next((change[-1] for change in changes if isinstance(change, list) and change[:1] == [field]), None)
