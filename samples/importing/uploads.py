"""Keeps an uploaded file between its preview and its import. Only the user who sent it can reach it."""

import re
import secrets
from contextlib import suppress
from datetime import timedelta

from django import forms
from django.contrib import messages
from django.core.files.storage import default_storage
from django.utils import timezone
from django.utils.http import urlencode

from labsite import filestore
from labsite.access import Request
from labsite.models import User
from labsite.text import Text

FOLDER = "uploads"
KEPT_FOR = timedelta(days=1)


def keep(request: Request, form: forms.BaseForm) -> str:
    """Returns the address of the preview: that of the upload's own page, with the key that fetches the file."""
    _discard_old()
    file, key = form.cleaned_data["file"], secrets.token_hex(16)
    filestore.save(_path(request.user, key), b"".join(file.chunks()))
    return f"{request.path}?{urlencode({'upload': key, 'name': file.name})}"


def fetch(request: Request) -> bytes | None:
    """If it is gone, the next page says so."""
    key = request.GET["upload"]
    content = filestore.read(_path(request.user, key)) if re.fullmatch("[0-9a-f]{32}", key) else None
    if content is None:
        messages.warning(request, str(Text("That file is no longer kept. Choose it again.")))
    return content


def _path(user: User, key: str) -> str:
    return f"{FOLDER}/{user.pk}-{key}"


def _discard_old() -> None:
    # There may be no folder yet, or another request may be sweeping it.
    with suppress(FileNotFoundError), filestore.refusing_if_unreachable():
        for name in default_storage.listdir(FOLDER)[1]:
            if default_storage.get_modified_time(f"{FOLDER}/{name}") < timezone.now() - KEPT_FOR:
                default_storage.delete(f"{FOLDER}/{name}")
