"""
All work is done in child processes. The command's own settings name the real laboratory, and it never opens that.

A child imports this before Django is set up, so it must import no model.
"""

import os
import platform
import re
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path
from typing import ParamSpec, Self, TypeVar

import django

from labsite import data_folder
from reports.printing.renderers import cores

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
        os.environ["SOILLAB_DAILY_BACKUP"] = "0"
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


class ChildrensMemory:
    """On Linux. `peak_mb` is the sum of the peaks of this process's children, so it errs on the high side."""

    SECONDS_BETWEEN_LOOKS = 0.2

    def __init__(self) -> None:
        self._peaks: dict[str, int] = {}
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._watch)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *error: object) -> None:
        self._stopping.set()
        self._thread.join()

    @property
    def peak_mb(self) -> float | None:
        return sum(self._peaks.values()) / 1024 if Path(f"/proc/self/task/{os.getpid()}/children").exists() else None

    def _watch(self) -> None:
        while not self._stopping.wait(self.SECONDS_BETWEEN_LOOKS):
            with suppress(OSError):  # a thread may end meanwhile
                for listed in Path("/proc/self/task").glob("*/children"):
                    for child in listed.read_text().split():
                        if peak := _stated(f"/proc/{child}/status", "VmHWM"):
                            self._peaks[child] = int(peak.split()[0])


def hardware() -> str:
    parts = [_stated("/proc/cpuinfo", "model name") or platform.processor() or platform.machine(), f"{cores()} cores"]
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
