"""What happens around every `migrate`, whoever runs it."""

import sqlite3
from collections.abc import Sequence
from contextlib import closing
from typing import Any

from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from labsite import __version__, data_folder
from labsite.server.console import failure, say
from labsite.text import Text

from . import disk, triggers


def before_migrating(plan: Sequence[object], **signal: Any) -> None:
    if plan and connection.vendor == "sqlite" and MigrationRecorder(connection).applied_migrations():
        _copy_sqlite()
        triggers.make_way_for_migrations()


def after_migrating(**signal: Any) -> None:
    triggers.install()


def _copy_sqlite() -> None:
    """The database alone, since migrations leave the stored files as they are."""
    path = data_folder.create() / "backups" / f"before-{__version__}-{timezone.localtime():%Y%m%d-%H%M%S-%f}.sqlite3"
    try:
        path.parent.mkdir(mode=0o700, exist_ok=True)
        with disk.whole_file(path) as part, closing(sqlite3.connect(part)) as copy:
            connection.connection.backup(copy)
    except (OSError, sqlite3.Error) as error:
        message = Text(
            "The database could not be copied to {path}, so it was not upgraded: {cause}", path=path, cause=error
        )
        raise failure(message) from error
    say(Text("Before the upgrade, the database was copied to {path}", path=path))
