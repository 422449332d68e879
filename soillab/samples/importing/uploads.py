"""Keeps an uploaded file between its preview and its import. Only the user who sent it can reach it."""

import re
import secrets
from contextlib import suppress
from datetime import timedelta

from django.core.files import File
from django.core.files.storage import default_storage
from django.utils import timezone

from soillab.labsite.models import User

FOLDER = "uploads"
KEPT_FOR = timedelta(days=1)


def keep(user: User, file: "File[bytes]") -> str:
    """Returns the key that fetches it."""
    _discard_old()
    key = secrets.token_hex(16)
    default_storage.save(_path(user, key), file)
    return key


def fetch(user: User, key: str) -> bytes | None:
    if re.fullmatch("[0-9a-f]{32}", key):
        with suppress(FileNotFoundError), default_storage.open(_path(user, key)) as file:
            return file.read()
    return None


def _path(user: User, key: str) -> str:
    return f"{FOLDER}/{user.pk}-{key}"


def _discard_old() -> None:
    with suppress(FileNotFoundError):  # there is no folder yet, or another request is sweeping it
        for name in default_storage.listdir(FOLDER)[1]:
            if default_storage.get_modified_time(f"{FOLDER}/{name}") < timezone.now() - KEPT_FOR:
                default_storage.delete(f"{FOLDER}/{name}")
