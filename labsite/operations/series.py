"""The dated series of daily backups in a folder, and which of them to keep."""

import re
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from django.conf import settings
from django.utils import timezone
from django.utils.crypto import salted_hmac

from labsite import data_folder
from labsite.models import Laboratory

STAMP = "%Y%m%d-%H%M%S"
DAYS, WEEKS, MONTHS = 7, 4, 6
KEPT: tuple[tuple[int, Callable[[datetime], Hashable]], ...] = (
    (DAYS, lambda at: at.date()),
    (WEEKS, lambda at: at.isocalendar()[:2]),
    (MONTHS, lambda at: (at.year, at.month)),
)


class Backup(NamedTuple):
    made_at: datetime
    path: Path


def own_folder() -> Path:
    return data_folder.location() / "backups"


def second_folder() -> Path | None:
    named = Laboratory.current().backup_copies or settings.BACKUP_COPIES
    return Path(named) if named else None


def prefix() -> str:
    """Tells this series from any other in the same folder, even a trial restore's, which must never be thinned out."""
    folder = str(data_folder.location())
    return "soillab-daily-" + salted_hmac("daily backups", folder, algorithm="sha256").hexdigest()[:6]


def new_path(folder: Path) -> Path:
    return folder / f"{prefix()}-{timezone.localtime():{STAMP}}.zip"


def listed(folder: Path | None) -> list[Backup]:
    """Newest first. A backup gets such a name only once it has been read back and found whole."""
    found, name = [], re.compile(rf"{prefix()}-(\d{{8}}-\d{{6}})\.zip")
    with suppress(OSError):  # a drive that is unplugged holds none
        for path in folder.iterdir() if folder else ():
            if dated := name.fullmatch(path.name):
                with suppress(ValueError):
                    found.append(Backup(timezone.make_aware(datetime.strptime(dated[1], STAMP)), path))
    # One made while the clock was ahead would pass for the newest until that day came.
    latest = timezone.now() + timedelta(hours=1)
    return sorted((each for each in found if each.made_at <= latest), reverse=True)


def surplus(backups: Sequence[Backup]) -> list[Backup]:
    """All but the newest of each of the last days, weeks and months that have one. So a long pause loses nothing."""
    kept: set[Backup] = set()
    for count, period in KEPT:
        newest = {period(backup.made_at): backup for backup in sorted(backups)}
        kept.update(list(newest.values())[-count:])
    return [backup for backup in backups if backup not in kept]
