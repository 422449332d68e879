"""
All work is done in child processes. The command's own settings name the real laboratory, and it never opens that.

A child imports this before Django is set up, so it must import no model.
"""

import os
import platform
import re
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path
from typing import ParamSpec, TypeVar

import django

from labsite import data_folder

P = ParamSpec("P")
T = TypeVar("T")


@dataclass(frozen=True)
class Sandbox:
    """Where the made-up laboratory is. With no `database_url`, its database is SQLite in the folder."""

    folder: Path
    database_url: str
    scale: float

    def scaled(self, count: int, least: int = 1) -> int:
        return max(round(count * self.scale), least)

    def run(self, step: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        """In a fresh process, whose peak memory is therefore that step's."""
        with ProcessPoolExecutor(1, get_context("spawn"), self._enter) as child:
            return child.submit(step, *args, **kwargs).result()

    def _enter(self) -> None:
        for name in [name for name in os.environ if name.startswith("SOILLAB_")]:  # such as real storage and mail
            del os.environ[name]
        os.environ[data_folder.VARIABLE] = str(self.folder)
        os.environ["DATABASE_URL"] = self.database_url
        os.environ["DJANGO_SETTINGS_MODULE"] = "labsite.settings"
        django.setup()


def peak_mb() -> float | None:
    """The most resident memory that this process has had."""
    if sys.platform == "win32":
        return None
    if sys.platform == "linux":  # where `getrusage` counts the parent's too
        return int(_stated("/proc/self/status", "VmHWM").split()[0]) / 1024
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 1024)


def hardware() -> str:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    parts = [_stated("/proc/cpuinfo", "model name") or platform.processor() or platform.machine(), f"{cores} cores"]
    if hasattr(os, "sysconf"):
        parts.append(f"{os.sysconf('SC_PAGE_SIZE') * os.sysconf('SC_PHYS_PAGES') / 2**30:.0f} GB")
    parts += [platform.system(), f"Python {platform.python_version()}"]
    if hasattr(os, "getloadavg"):
        parts.append(f"load {os.getloadavg()[0]:.1f} at the start")
    return ", ".join(parts)


def _stated(path: str, name: str) -> str:
    with suppress(OSError):
        if found := re.search(rf"^{name}\s*:\s*(.+)", Path(path).read_text(), re.MULTILINE):
            return found[1]
    return ""
