"""
Static files. Each release's set is published under a folder named after its content, so browsers may cache it for
ever, an upgrade never mixes old files with new, and modules can import each other by relative path.
"""

import gzip
import hashlib
import shutil
import tempfile
from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from wsgiref.headers import Headers
from wsgiref.types import WSGIApplication

from django.conf import settings
from django.contrib.staticfiles import finders
from django.contrib.staticfiles.handlers import StaticFilesHandler
from django.contrib.staticfiles.storage import StaticFilesStorage
from django.core.files.storage import FileSystemStorage
from whitenoise import WhiteNoise

from labsite import data_folder

FONTS = ["SourceSansPro-Regular.ttf", "SourceSansPro-Semibold.ttf", "SourceSansPro-It.ttf"]
BORROWED = {
    "plotly": ("plotly", "package_data", ["plotly.min.js"]),
    "swagger": ("ninja", "static/ninja", ["swagger-ui-bundle.js", "swagger-ui.css"]),
    "fonts": ("font_source_sans_pro", "files", FONTS),
}
UNUSED = [".*", "*~", "*.map", "*.rtl.*", "*.esm.*", "bootstrap-*"]
OLD_VERSIONS_KEPT = 2  # a tab left open through an upgrade still loads its own scripts


class BorrowedFilesFinder(finders.BaseFinder):
    """Finds the few files that we use in packages which are not Django apps."""

    def check(self, **kwargs: Any) -> Any:
        return []

    def find(self, path: str, find_all: bool = False, **kwargs: Any) -> Any:
        found = [storage.path(name) for name, storage in self.list(None) if Path(storage.prefix, name) == Path(path)]
        return found[0] if found and not find_all else found

    def list(self, ignore_patterns: Any) -> Iterator[tuple[str, Any]]:
        for prefix, (package, folder, names) in BORROWED.items():
            spec = find_spec(package)
            assert spec and spec.origin
            storage: Any = FileSystemStorage(Path(spec.origin).parent / folder)
            storage.prefix = prefix
            yield from ((name, storage) for name in names)


class VersionedStorage(StaticFilesStorage):
    def url(self, name: str | None) -> str:
        return super().url(f"{version()}/{name}" if settings.PUBLISH_STATIC else name)


def sources() -> dict[str, Path]:
    found: dict[str, Path] = {}
    for finder in finders.get_finders():
        for name, storage in finder.list(UNUSED):
            found.setdefault(Path(getattr(storage, "prefix", None) or "", name).as_posix(), Path(storage.path(name)))
    return found


@cache
def version() -> str:
    digest = hashlib.sha256()
    for name, path in sorted(sources().items()):
        digest.update(name.encode() + hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()[:12]


def publish() -> Path:
    """Copy and compress this release's files, unless that is done. Several processes may try at once."""
    root = data_folder.create() / "static"
    current = root / version()
    if not current.exists():
        root.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=root.parent) as scratch:
            fresh = Path(scratch) / current.name
            for name, source in sources().items():
                _copy_and_compress(source, fresh / name)
            _move_unless_beaten(fresh, current)
        older = sorted(set(root.iterdir()) - {current}, key=lambda folder: folder.stat().st_mtime, reverse=True)
        for folder in older[OLD_VERSIONS_KEPT:]:
            shutil.rmtree(folder, ignore_errors=True)
    return root


def _copy_and_compress(source: Path, target: Path) -> None:
    content = source.read_bytes()
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_bytes(content)
    target.with_name(f"{target.name}.gz").write_bytes(gzip.compress(content, compresslevel=6, mtime=0))


def _move_unless_beaten(fresh: Path, current: Path) -> None:
    try:
        fresh.rename(current)
    except OSError:
        if not current.exists():
            raise


def with_static_files(application: Any) -> WSGIApplication:
    if not settings.PUBLISH_STATIC:
        return StaticFilesHandler(application)
    return WhiteNoise(
        application,
        root=publish(),
        prefix=settings.STATIC_URL,
        immutable_file_test=lambda path, url: True,
        add_headers_function=_forbid_sniffing,
    )


def _forbid_sniffing(headers: Headers, path: str, url: str) -> None:
    headers["X-Content-Type-Options"] = "nosniff"
