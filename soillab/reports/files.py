"""Reports' bytes, behind Django's storage API: on the disk before a row names them, and checked when read."""

import contextlib
import hashlib
import secrets
from collections.abc import Iterator
from typing import NamedTuple

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils import timezone

from soillab.labsite.operations import disk
from soillab.labsite.services import Refused
from soillab.labsite.text import Text

from .models import Report


class Stored(NamedTuple):
    name: str
    sha256: str


@contextlib.contextmanager
def stored(number: str, *contents: bytes) -> Iterator[list[Stored]]:
    """
    Stores files for the transaction inside to name. A refusal removes them. Any other failure leaves them, since a
    commit that seemed to fail may have gone through, and a spare file harms nothing.
    """
    names = [f"reports/{timezone.localdate():%Y/%m}/{number}-{secrets.token_hex(6)}.pdf" for _ in contents]
    try:
        yield [_store(name, content) for name, content in zip(names, contents, strict=True)]
    except Refused:
        for name in names:
            with contextlib.suppress(OSError):
                default_storage.delete(name)
        raise


def _store(name: str, content: bytes) -> Stored:
    try:
        name = default_storage.save(name, ContentFile(content))
        disk.flush_stored(name)
    except OSError as error:
        raise Refused(
            Text("The file could not be stored, so nothing was changed. The server's disk may be full.")
        ) from error
    return Stored(name, hashlib.sha256(content).hexdigest())


def sealed(report: Report) -> bytes:
    return _read(report, report.sealed.name, report.sha256)


def unsealed(report: Report) -> bytes:
    return _read(report, report.unsealed.name, report.unsealed_sha256)


def delivered(report: Report) -> bytes:
    """What the client gets: the countersigned copy if there is one."""
    if report.countersigned:
        return _read(report, report.countersigned.name, report.countersigned_sha256)
    return sealed(report)


def _read(report: Report, name: str | None, sha256: str) -> bytes:
    damaged = Text(
        "The stored file of {number} is missing or damaged. The laboratory must restore it from a backup.",
        number=report.number,
    )
    try:
        with default_storage.open(name or "") as file:
            content: bytes = file.read()
    except OSError as error:
        raise Refused(damaged) from error
    if hashlib.sha256(content).hexdigest() != sha256:
        raise Refused(damaged)
    return content
