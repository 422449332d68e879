"""
What the data folder remembers of its backups and checks. It is kept outside the database on purpose: a database that
was cut short or rolled back could not tell of it.
"""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime

from django.utils import timezone
from pydantic import BaseModel, Field, ValidationError

from labsite import data_folder

from . import disk
from .archive import Head

logger = logging.getLogger(__name__)

FILE = "journal.json"
MOST_HEADS = 400


class Outcome(BaseModel):
    at: datetime = Field(default_factory=timezone.now)
    faults: list[dict[str, str]] = []  # each in every language


class Journal(BaseModel):
    heads: dict[datetime, Head] = {}  # by the time of each backup
    restored_at: datetime | None = None  # earlier backups may go further than the one that was restored
    backup: Outcome | None = None  # the last daily one, good or not
    copy_made: Outcome | None = None
    verified: Outcome | None = None

    def note_head(self, at: datetime, head: Head | None) -> None:
        if head and head not in self.heads.values():
            self.heads = dict([*self.heads.items(), (at, head)][-MOST_HEADS:])


def read() -> Journal:
    try:
        return Journal.model_validate_json((data_folder.location() / FILE).read_bytes())
    except (OSError, ValidationError):
        return Journal()


@contextmanager
def editing() -> Iterator[Journal]:
    with data_folder.lock("journal"):
        journal = read()
        yield journal
        try:
            with disk.whole_file(data_folder.location() / FILE) as part:
                part.write_text(journal.model_dump_json(), encoding="utf-8")
        except OSError:  # on a full disk, the backup that was just made elsewhere matters more
            logger.exception("The journal could not be written")
