"""Django's storage, whether a folder or a remote service, with its failures put into words."""

import hashlib
import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from .operations import disk
from .services import Refused
from .text import Text

logger = logging.getLogger(__name__)


class Unreachable(OSError):
    """The store gave no answer, or turned us away. That says nothing about its files."""


@contextmanager
def reaching() -> Iterator[None]:
    """A remote store fails with errors of its own library, which have no common base."""
    try:
        yield
    except (ConnectionError, TimeoutError) as error:
        raise Unreachable(str(error)) from error
    except OSError:
        raise
    except Exception as error:
        raise Unreachable(str(error)) from error


@contextmanager
def refusing_if_unreachable() -> Iterator[None]:
    try:
        with reaching():
            yield
    except Unreachable as error:
        logger.exception("The file store cannot be reached")  # the cause may name hosts, so no page shows it
        raise Refused(Text("The file store cannot be reached, so nothing was done. Try again later.")) from error


def save(name: str, content: bytes) -> str:
    """Returns the name that it got. By then the file would outlast a power cut."""
    try:
        with refusing_if_unreachable():
            name = default_storage.save(name, ContentFile(content))
        disk.flush_stored(name)
    except OSError as error:
        message = Text("The file could not be stored, so nothing was changed. The server's disk may be full.")
        raise Refused(message) from error
    return name


def read(name: str, sha256: str | None = None) -> bytes | None:
    """None if the file is missing, or does not have that hash."""
    with suppress(OSError), refusing_if_unreachable(), default_storage.open(name) as file:
        content: bytes = file.read()
        if sha256 is None or sha256 == hashlib.sha256(content).hexdigest():
            return content
    return None


def discard(name: str) -> None:
    """For a file that no row names, which harms nothing if it stays."""
    with suppress(OSError), reaching():
        default_storage.delete(name)
