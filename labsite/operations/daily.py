"""The day's backup, its copy in a second folder, and `verify`. The worker sees to them whenever they are due."""

import logging
import shutil
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from pathlib import Path

from django.conf import settings
from django.db import connection
from django.utils import timezone
from django_tasks import task
from filelock import Timeout

from labsite import data_folder
from labsite.models import Laboratory
from labsite.server.console import Failure
from labsite.text import Text

from . import archive, disk, journal, series, verifying
from .backups import back_up
from .journal import Outcome

logger = logging.getLogger(__name__)

SECONDS_BETWEEN_LOOKS = 60
PAUSE_AFTER_FAILURE = timedelta(hours=1)
ROOM_LEFT_BYTES = 500 * 2**20  # a backup must never be what stops a reading from being saved
FEWEST_KEPT = 2
INCOMPLETE = "incomplete.zip"


@contextmanager
def scheduled() -> Iterator[None]:
    stopping = threading.Event()
    if settings.DAILY_BACKUP:
        # Not waited for at the end: a backup that is cut off leaves only a part file, which the next one removes.
        threading.Thread(target=_keep_looking, args=[stopping], daemon=True).start()
    try:
        yield
    finally:
        stopping.set()


def _keep_looking(stopping: threading.Event) -> None:
    while not stopping.is_set():
        try:
            catch_up()
        except Exception:
            logger.exception("The daily backup could not be seen to")
        connection.close()
        stopping.wait(SECONDS_BETWEEN_LOOKS)


@task(priority=10)
def back_up_now() -> None:
    catch_up(forced=True)


def catch_up(*, forced: bool = False) -> None:
    """Does whatever of today's is not done yet, so a computer that was switched off at night loses no day."""
    laboratory = Laboratory.current()
    if not laboratory.name or (laboratory.is_demo and not forced):
        return
    with suppress(Timeout), data_folder.lock("daily", timeout=0):
        noted = journal.read()
        if forced or (not _has_todays_backup() and _may_try(noted.backup)):
            _attempt("backup", _back_up)
        if (folder := series.second_folder()) and _lacks_newest(folder) and (forced or _may_try(noted.copy_made)):
            _attempt("copy_made", lambda: _copy_to(folder))
        if forced or not noted.verified or timezone.localdate(noted.verified.at) != timezone.localdate():
            verifying.run()


def _has_todays_backup() -> bool:
    return any(backup.made_at.date() == timezone.localdate() for backup in series.listed(series.own_folder()))


def _lacks_newest(folder: Path) -> bool:
    return any(not (folder / newest.path.name).exists() for newest in series.listed(series.own_folder())[:1])


def _may_try(last: Outcome | None) -> bool:
    return not (last and last.faults and abs(timezone.now() - last.at) < PAUSE_AFTER_FAILURE)


def _attempt(step: str, work: Callable[[], list[Text]]) -> None:
    try:
        faults = work()
    except Failure as failed:
        faults = [failed.message]
    except OSError as error:
        faults = [Text("{path} cannot be written: {cause}", path=error.filename or "", cause=error.strerror or error)]
    for fault in faults:
        logger.error("%s", fault.in_language("en"))
    with journal.editing() as noted:
        setattr(noted, step, Outcome(faults=[fault.in_every_language() for fault in faults[: verifying.MOST_NOTED]]))


def _back_up() -> list[Text]:
    folder = series.own_folder()
    folder.mkdir(mode=0o700, exist_ok=True)
    earlier = series.listed(folder)
    with _next_of_series(series.new_path(folder), earlier[0].path.stat().st_size if earlier else 0) as part:
        if faults := back_up(part):
            # Kept for its rows, but outside the series: it must not push out backups that hold the lost files.
            part.replace(folder / f"{series.prefix()}-{INCOMPLETE}")
    return faults


def _copy_to(folder: Path) -> list[Text]:
    """The folder is never made: where its drive is unplugged, that would put the copy on this disk."""
    if not folder.is_dir():
        return [Text("The folder {folder} is not there. Is its drive plugged in?", folder=folder)]
    newest = series.listed(series.own_folder())[0].path
    with _next_of_series(folder / newest.name, newest.stat().st_size) as part, disk.whole_file(part) as copy:
        shutil.copyfile(newest, copy)
    return []


@contextmanager
def _next_of_series(path: Path, expected_bytes: int) -> Iterator[Path]:
    """Gives a path to write to. What is left there is read back, and only then named and allowed to replace others."""
    for abandoned in path.parent.glob(f".*{series.prefix()}-*.part"):
        abandoned.unlink()
    _make_room(path.parent, expected_bytes)
    part = path.with_name(f".{path.name}.part")
    try:
        yield part
        if part.exists():
            _read_back(part)
            part.replace(path)
            for backup in series.surplus(series.listed(path.parent)):
                backup.path.unlink()
    finally:
        part.unlink(missing_ok=True)


def _read_back(path: Path) -> None:
    try:
        with archive.opened(path):
            pass
    except Failure as error:
        message = Text(
            "What was written to {folder} could not be read back. The disk may be failing.", folder=path.parent
        )
        raise Failure(message) from error


def _make_room(folder: Path, expected_bytes: int) -> None:
    """The oldest go first, but none goes in vain."""
    lacking = expected_bytes + ROOM_LEFT_BYTES - shutil.disk_usage(folder).free
    doomed = []
    for backup in reversed(series.listed(folder)[FEWEST_KEPT:]):
        if lacking > 0:
            doomed.append(backup.path)
            lacking -= backup.path.stat().st_size
    if lacking > 0:
        raise Failure(Text("The disk of {folder} has no room for a backup.", folder=folder))
    for path in doomed:
        path.unlink()
