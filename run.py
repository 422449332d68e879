#!/usr/bin/env python3
"""Runs SoilLab from a checkout, installing what it needs into .venv first.

    python3 run.py demo | serve | calc ...     any `soillab` command
    python3 run.py test [pytest arguments]     lint, types and every test
    python3 run.py test --quick                the same without the slow tests, for daily work

Standard library only, in a syntax that an old Python can read far enough to say that it is too old.
"""

import contextlib
import hashlib
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NoReturn

OLDEST_PYTHON = (3, 11)
if sys.version_info < OLDEST_PYTHON:
    sys.exit(
        "SoilLab needs Python {}.{} or later, and this is {}.{}. ".format(*OLDEST_PYTHON, *sys.version_info[:2])
        + "Install it from https://www.python.org/downloads/ and run this again."
    )

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
LOCK = VENV / "install.lock"
PYTHON = VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
VERSIONS = "requirements.lock"  # the versions that were tested


def main(arguments: list[str]) -> NoReturn:
    if arguments[:1] == ["test"]:
        prepare(["requirements.txt", "requirements-dev.txt"])
        os.chdir(ROOT)
        hand_over(["-m", "tools.check", *arguments[1:]])
    prepare(["requirements.txt"])
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
    hand_over(["-P", "-m", "soillab", *arguments])  # -P: files in the caller's folder are not modules


def prepare(requirements: list[str]) -> None:
    if is_ready(requirements):
        return
    with install_lock():
        if is_ready(requirements):  # another start did the work while this one waited
            return
        if not is_of_this_python():
            make_venv()
        digests = {name: digest(name) for name in requirements}
        say(f"Installing {' and '.join(requirements)}. The first time takes a few minutes.")
        if not any(PYTHON.parent.glob("pip*")):
            run([PYTHON, "-m", "ensurepip"], "pip is missing. On Debian or Ubuntu: sudo apt install python3-venv")
        files = [f"--requirement={ROOT / name}" for name in requirements] + [f"--constraint={VERSIONS}"]
        run(
            [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *files],
            "The packages could not be installed. Check the internet connection, and run this again.",
        )
        for name, installed in digests.items():
            stamp(name).write_bytes(installed)


def is_ready(requirements: list[str]) -> bool:
    return is_of_this_python() and all(
        stamp(name).exists() and stamp(name).read_bytes() == digest(name) for name in requirements
    )


def is_of_this_python() -> bool:
    """After the system's Python is upgraded, .venv starts the new one, which cannot see the old one's packages."""
    try:
        settings = (VENV / "pyvenv.cfg").read_text(encoding="utf-8")
    except FileNotFoundError:
        return False
    made_by = re.search(r"^version(?:_info)? *= *(\d+)\.(\d+)", settings, re.MULTILINE)
    return PYTHON.exists() and made_by is not None and tuple(map(int, made_by.groups())) == sys.version_info[:2]


def stamp(name: str) -> Path:
    return VENV / f"{name}.sha256"


def digest(name: str) -> bytes:
    return hashlib.sha256((ROOT / name).read_bytes() + (ROOT / VERSIONS).read_bytes()).hexdigest().encode()


def make_venv() -> None:
    say(f"Making {VENV}")
    # Anything here belongs to a Python that is gone.
    for leftover in set(VENV.iterdir()) - {LOCK}:
        if leftover.is_dir() and not leftover.is_symlink():
            shutil.rmtree(leftover)
        else:
            leftover.unlink()
    run([Path(sys.executable), "-m", "venv", "--without-pip", VENV], f"{VENV} could not be made.")


@contextlib.contextmanager
def install_lock() -> Iterator[None]:
    """The system frees this lock when its holder dies, so it is never left stale."""
    VENV.mkdir(exist_ok=True)
    with LOCK.open("a") as file:
        if not try_lock(file.fileno()):
            say("Waiting for another start to finish installing.")
            while not try_lock(file.fileno()):
                time.sleep(0.2)
        yield


def try_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True


def run(command: "list[str | Path]", failure: str) -> None:
    """Standard input and output belong to the command that the user asked for."""
    if subprocess.call(command, stdin=subprocess.DEVNULL, stdout=sys.stderr, cwd=ROOT):
        sys.exit(failure)


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def hand_over(arguments: list[str]) -> NoReturn:
    command = [str(PYTHON), *arguments]
    if sys.platform == "win32":
        # Windows cannot replace a process. Its console gives Ctrl+C to the child as well, which decides what to do.
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(command))
    os.execv(PYTHON, command)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
    except OSError as error:
        sys.exit(f"SoilLab could not start: {error}")
