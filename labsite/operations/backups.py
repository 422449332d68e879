"""Writes the laboratory into one file, while it runs."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from zipfile import ZipFile

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model
from django.utils import timezone

from labsite import __version__
from labsite.bulk import batches
from labsite.filestore import Unreachable, reaching
from labsite.models import Event
from labsite.server.console import failure
from labsite.text import Text

from . import archive, database, disk, journal, schema, stored_files
from .archive import Head, Manifest, Table
from .stored_files import StoredFile

LOGINS = "django_session"  # left out, so that a backup lets no one in


def back_up(path: Path) -> list[Text]:
    """Returns the stored files' faults. These do not stop it, because the rest is then all the more worth saving."""
    try:
        with disk.whole_file(path) as part:
            while True:
                manifest, faults = _write(part)
                if not _removed_meanwhile(set(faults)):
                    break
    except OSError as error:
        message = Text("The backup could not be written to {path}: {cause}", path=path, cause=error.strerror or error)
        raise failure(message) from error
    with suppress(OSError), journal.editing() as noted:  # the data folder may be read-only
        noted.note_head(manifest.made_at, manifest.head)
    return list(faults.values())


def _write(path: Path) -> tuple[Manifest, dict[StoredFile, Text]]:
    with ZipFile(path, "w") as zipped:
        with database.snapshot():
            loader = MigrationLoader(connection)
            applied = sorted(loader.applied_migrations or ())
            if schema.unknown(loader, applied):
                raise failure(Text("The data belongs to a newer SoilLab. Back it up with that version."))
            manifest = Manifest(format=archive.FORMAT, version=__version__, made_at=timezone.now(), migrations=applied)
            models = schema.models_after(loader, applied)
            manifest.head = _head(models)
            for table, model in models.items():
                _add_table(zipped, manifest, table, model)
            files = dict.fromkeys(stored_files.named_by(models.values()))
        # A stored file never changes, so the snapshot need not be held for these.
        faults = {file: fault for file in files if (fault := file.fault(_add_file(zipped, manifest, file.name)))}
        key = str(settings.SECRET_KEY).encode()
        manifest.sha256[archive.SECRET_KEY] = archive.add(zipped, archive.SECRET_KEY, [key])
        archive.add(zipped, archive.MANIFEST, [manifest.model_dump_json(indent=1).encode()])
    return manifest, faults


def _head(models: Mapping[str, type[Model]]) -> Head | None:
    history = models.get(Event._meta.db_table)
    last = history and history._base_manager.order_by("pk").values("position", "hash").last()
    return Head.model_validate(last) if last else None


def _add_table(zipped: ZipFile, manifest: Manifest, table: str, model: type[Model]) -> None:
    fields, member = model._meta.local_concrete_fields, archive.rows_member(table)
    rows = model._base_manager.order_by("pk").values_list(*(field.attname for field in fields))
    manifest.tables[table] = Table(columns=[str(field.column) for field in fields], last_key=database.last_key(model))
    manifest.sha256[member] = archive.add(zipped, member, _lines(iter(()) if table == LOGINS else rows.iterator()))


def _lines(rows: Iterator[tuple[object, ...]]) -> Iterator[bytes]:
    encode = archive.RowEncoder(separators=(",", ":")).encode
    for batch in batches(rows):
        yield "".join(f"{encode(row)}\n" for row in batch).encode()


def _add_file(zipped: ZipFile, manifest: Manifest, name: str) -> str | None:
    member = archive.FILES + name
    if member not in manifest.sha256:
        try:
            with reaching():
                file = default_storage.open(name)
        except Unreachable:
            raise  # a backup without its files must not take the place of older ones
        except OSError:
            return None
        with reaching(), file:
            manifest.sha256[member] = archive.add(zipped, member, file.chunks())
    return manifest.sha256[member]


def _removed_meanwhile(faulty: set[StoredFile]) -> bool:
    """Someone may remove a photo between the snapshot and the copying of its file. The backup then starts again."""
    if not faulty:
        return False
    loader = MigrationLoader(connection)
    models = schema.models_after(loader, loader.applied_migrations or ())
    return bool(faulty.difference(stored_files.named_by(models.values())))
