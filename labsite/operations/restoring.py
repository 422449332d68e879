"""
Fills an empty laboratory from a backup. The tables are built as the backup's own migrations left them, so the rows
always fit. Bringing them up to date afterwards is an ordinary upgrade.
"""

import json
import os
from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import DEFAULT_DB_ALIAS, Error, connection, connections
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import JSONField, Model
from django.utils import timezone

from labsite import bulk, data_folder, filestore
from labsite.server.console import failure
from labsite.services import writing
from labsite.text import Text

from . import archive, database, disk, journal, schema, stored_files
from .archive import Manifest


def restore(path: Path) -> Manifest:
    """All or nothing: the database changes in one transaction, and a failure takes back the files and the key."""
    with archive.opened(path) as (zipped, manifest):
        if schema.unknown(MigrationLoader(None), manifest.migrations):
            raise archive.too_new(manifest.version)
        key = zipped.read(archive.SECRET_KEY)
        if os.environ.get("SOILLAB_SECRET_KEY", "").encode() not in (b"", key):
            raise failure(
                Text(
                    "SOILLAB_SECRET_KEY is not this backup's key, which the sealing certificate needs. "
                    "Unset it, or set it to the text of secret.key in the backup, which is a ZIP file."
                )
            )
        try:
            data_folder.create()
            # SQLite changes tables inside a transaction only if its checks were put off before it began.
            with ExitStack() as undo, connection.constraint_checks_disabled(), writing():
                _require_empty()
                _restore_database(zipped, manifest)
                _restore_files(zipped, manifest, undo)
                _restore_key(key, undo)
                undo.pop_all()  # a commit that seems to fail may have gone through
        except (OSError, Error) as error:
            raise failure(Text("Nothing was restored: {cause}", cause=str(error).strip())) from error
    with journal.editing() as noted:
        noted.heads, noted.restored_at = {}, timezone.now()
        noted.note_head(manifest.made_at, manifest.head)
    return manifest


def _require_empty() -> None:
    ours = tuple(f"{app}_" for app in settings.OUR_APPS)
    if any(database.has_rows(table) for table in connection.introspection.table_names() if table.startswith(ours)):
        raise failure(
            Text(
                "This laboratory is not empty, so nothing was restored. "
                "Name a new folder in SOILLAB_DATA_DIR, or a new database in DATABASE_URL."
            )
        )


def _restore_database(zipped: ZipFile, manifest: Manifest) -> None:
    loader = MigrationLoader(connection)
    for table in [*schema.models_after(loader, loader.applied_migrations or ()), "django_migrations"]:
        database.drop_table(table)
    MigrationRecorder(connection).ensure_schema()
    executor = MigrationExecutor(connection)
    executor.migrate(schema.latest(executor.loader, manifest.migrations))
    database.defer_foreign_keys()  # records and revisions refer to each other
    for table, model in schema.models_after(executor.loader, manifest.migrations).items():
        described = manifest.tables.get(table)
        if not described or set(described.columns) != {field.column for field in model._meta.local_concrete_fields}:
            raise archive.damaged(table)
        with zipped.open(archive.rows_member(table)) as lines:
            _load(model, described.columns, lines)
        if described.last_key:
            database.set_last_key(model, described.last_key)
    connection.check_constraints()


def _load(model: type[Model], columns: list[str], lines: Iterable[bytes]) -> None:
    """Plain SQL, since saving a model would stamp today's date on some rows."""
    by_column = {field.column: field for field in model._meta.local_concrete_fields}
    fields, target = [by_column[column] for column in columns], connections[DEFAULT_DB_ALIAS]

    def stored_form(field: Any, value: Any) -> Any:
        if value is None and isinstance(field, JSONField) and not field.null:
            return field.get_db_prep_value(None, target)  # JSON's null, not SQL's
        return field.get_db_prep_save(field.to_python(value), target)

    with target.cursor() as cursor:
        # What a migration put there is in the backup too.
        cursor.execute(f"DELETE FROM {target.ops.quote_name(model._meta.db_table)}")
    for batch in bulk.batches(lines):
        bulk.insert(model, columns, (list(map(stored_form, fields, json.loads(line))) for line in batch))


def _restore_files(zipped: ZipFile, manifest: Manifest, undo: ExitStack) -> None:
    for member, sha256 in manifest.sha256.items():
        if not member.startswith(archive.FILES):
            continue
        name = member.removeprefix(archive.FILES)
        with filestore.reaching():
            exists = default_storage.exists(name)
        if not exists:
            undo.callback(filestore.discard, name)
            with zipped.open(member) as content, filestore.reaching():
                default_storage.save(name, File(content))
            disk.flush_stored(name)
        elif stored_files.digest_of(name) != sha256:  # the same one is there when only the database is being moved
            raise failure(Text("Another file named {name} is in the way. Move it, and restore again.", name=name))


def _restore_key(key: bytes, undo: ExitStack) -> None:
    path = data_folder.location() / archive.SECRET_KEY
    if os.environ.get("SOILLAB_SECRET_KEY") or (path.exists() and path.read_bytes().strip() == key):
        return
    if path.exists():  # kept, since it may belong to another database
        aside = path.replace(path.with_name(f"{path.name}.before-{timezone.localtime():%Y%m%d-%H%M%S}"))
        undo.callback(aside.replace, path)
    undo.callback(path.unlink, missing_ok=True)
    with disk.whole_file(path) as part:
        part.write_bytes(key)
