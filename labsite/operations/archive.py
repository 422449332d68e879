"""
A backup is a ZIP file. This is a stored format: what a released version wrote must stay readable.

    manifest.json       the format, the migrations applied, the history's newest hash, each table's columns,
                        and every other member's SHA-256
    secret.key
    tables/NAME.jsonl   a row a line, as a JSON list
    files/NAME          the stored files
"""

import base64
import hashlib
import json
import time
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile, ZipInfo

from django.core.management import CommandError
from django.core.serializers.json import DjangoJSONEncoder
from pydantic import BaseModel, ValidationError

from labsite.server.console import failure
from labsite.text import Text

FORMAT = 1
MANIFEST, SECRET_KEY, FILES = "manifest.json", "secret.key", "files/"
UNREADABLE = (BadZipFile, zlib.error, EOFError, KeyError, ValueError, TypeError, RuntimeError, OSError, ValidationError)


class Table(BaseModel):
    columns: list[str]
    last_key: int | None


class Head(BaseModel):
    """The newest entry of the history."""

    position: int
    hash: str


class Manifest(BaseModel):
    format: int
    version: str
    made_at: datetime
    migrations: list[tuple[str, str]]
    head: Head | None = None  # release 1.0 wrote none
    tables: dict[str, Table] = {}
    sha256: dict[str, str] = {}


class RowEncoder(DjangoJSONEncoder):
    """Writes what each field's `to_python` reads back."""

    def default(self, value: Any) -> Any:
        if isinstance(value, bytes | memoryview):
            return base64.b64encode(value).decode()
        # Django would round to milliseconds, and the history's hashes cover microseconds.
        return value.isoformat() if hasattr(value, "isoformat") else super().default(value)


def rows_member(table: str) -> str:
    return f"tables/{table}.jsonl"


def add(archive: ZipFile, name: str, chunks: Iterable[bytes]) -> str:
    """Returns the member's SHA-256."""
    member, digest = ZipInfo(name, time.localtime()[:6]), hashlib.sha256()
    member.external_attr = 0o600 << 16
    if not name.startswith(FILES):  # PDFs and photos are compressed already
        member.compress_type = ZIP_DEFLATED
    with archive.open(member, "w", force_zip64=True) as stream:
        for chunk in chunks:
            digest.update(chunk)
            stream.write(chunk)
    return digest.hexdigest()


@contextmanager
def opened(path: Path) -> Iterator[tuple[ZipFile, Manifest]]:
    """Reads it through first, so that nothing is done with a damaged one."""
    try:
        file = path.open("rb")
    except OSError as error:
        raise failure(Text("{path} cannot be read: {cause}", path=path, cause=error.strerror)) from error
    with file:
        try:
            archive = ZipFile(file)
            manifest = _checked(archive)
        except UNREADABLE as error:
            raise damaged(str(error)) from error
        yield archive, manifest


def manifest_of(path: Path) -> Manifest | None:
    """Quick, since it checks nothing else."""
    try:
        with ZipFile(path) as archive:
            return Manifest.model_validate_json(archive.read(MANIFEST))
    except UNREADABLE:
        return None


def damaged(cause: str) -> CommandError:
    return failure(Text("This is not a SoilLab backup, or it is damaged ({cause}). Nothing was restored.", cause=cause))


def too_new(version: object) -> CommandError:
    return failure(Text("This backup comes from a newer SoilLab ({version}). Upgrade first.", version=version))


def _checked(archive: ZipFile) -> Manifest:
    written = json.loads(archive.read(MANIFEST))
    if written["format"] > FORMAT:
        raise too_new(written["version"])
    manifest = Manifest.model_validate(written)
    for name in dict.fromkeys([SECRET_KEY, *map(rows_member, manifest.tables), *manifest.sha256]):
        with archive.open(name) as member:
            if hashlib.file_digest(member, "sha256").hexdigest() != manifest.sha256[name]:  # type: ignore[call-overload]
                raise damaged(name)
    return manifest
