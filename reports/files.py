"""Reports' bytes, behind Django's storage API: on the disk before a row names them, and checked when read."""

import contextlib
import hashlib
import secrets
from collections.abc import Iterator
from typing import NamedTuple

from django.utils import timezone
from django.utils.text import slugify

from labsite import filestore
from labsite.services import Refused
from labsite.text import Text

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
    name = slugify(number.replace("/", "-")).upper()
    names = [f"reports/{timezone.localdate():%Y/%m}/{name}-{secrets.token_hex(6)}.pdf" for _ in contents]
    try:
        yield [
            Stored(filestore.save(name, content), hashlib.sha256(content).hexdigest())
            for name, content in zip(names, contents, strict=True)
        ]
    except Refused:
        for name in names:
            filestore.discard(name)
        raise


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
    if name and (content := filestore.read(name, sha256)):
        return content
    raise Refused(
        Text(
            "The stored file of {number} is missing or damaged. The laboratory must restore it from a backup.",
            number=report.number,
        )
    )
