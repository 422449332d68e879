"""The files that rows name. A FileField's hash is in the field `NAME_sha256`, or else in `sha256`."""

import hashlib
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from django.core.files.storage import default_storage
from django.db.models import FileField, Model, Value

from labsite.filestore import Unreachable, reaching
from labsite.text import Text


class StoredFile(NamedTuple):
    name: str
    sha256: str  # blank where the model keeps none

    def fault(self, found: str | None) -> Text | None:
        if found is None:
            return Text("The file {name} is missing or cannot be read.", name=self.name)
        if self.sha256 not in ("", found):
            return Text("The file {name} differs from its recorded hash.", name=self.name)
        return None


def named_by(models: Iterable[type[Model]]) -> Iterator[StoredFile]:
    for model in models:
        fields = {field.name: field for field in model._meta.local_concrete_fields}
        for name in (name for name, field in fields.items() if isinstance(field, FileField)):
            digest = next((each for each in (f"{name}_sha256", "sha256") if each in fields), Value(""))
            rows = model._base_manager.exclude(**{name: ""}).filter(**{f"{name}__isnull": False}).order_by("pk")
            yield from map(StoredFile._make, rows.values_list(name, digest).iterator())


def digest_of(name: str) -> str | None:
    digest = hashlib.sha256()
    try:
        with reaching(), default_storage.open(name) as file:
            for chunk in file.chunks():
                digest.update(chunk)
    except Unreachable:
        raise
    except OSError:
        return None
    return digest.hexdigest()
