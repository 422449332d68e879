"""Joins the .po files of each language, one an area of the product, into the one catalogue that Django loads."""

import os
from pathlib import Path

import polib

from . import folders

LOCALES = folders.ASSETS / "locale"


def compile_if_stale() -> None:
    for language in LOCALES.iterdir():
        sources = sorted(language.glob("*.po"))
        target = language / "LC_MESSAGES" / "django.mo"
        if not sources or (target.exists() and not _is_stale(target, sources)):
            continue
        joined = polib.POFile()
        joined.metadata = {"Content-Type": "text/plain; charset=UTF-8", "Plural-Forms": "nplurals=1; plural=0;"}
        joined.extend(entry for source in sources for entry in polib.pofile(str(source)))
        target.parent.mkdir(exist_ok=True)
        # Another process may be starting too, and must not load half a file.
        unfinished = target.with_name(f"{os.getpid()}.mo")
        joined.save_as_mofile(str(unfinished))
        unfinished.replace(target)


def _is_stale(target: Path, sources: list[Path]) -> bool:
    # An installed copy may be read-only, and pip gives its files arbitrary times.
    return not folders.INSTALLED and any(source.stat().st_mtime > target.stat().st_mtime for source in sources)
