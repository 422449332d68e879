"""A real PostgreSQL server that lives for one run of the tests."""

import contextlib
import os
import re
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

# Debian, Fedora, Homebrew and Windows all keep the server's programs off the PATH.
PLACES = (
    "usr/lib/postgresql/*/bin",
    "usr/pgsql-*/bin",
    "opt/homebrew/opt/postgresql*/bin",
    "usr/local/opt/postgresql*/bin",
    "Program Files/PostgreSQL/*/bin",
)
# A UTF-8 locale, because in the C locale "Đ" and "đ" are different letters to a search.
LOCALE = {"darwin": "en_US.UTF-8", "win32": "en-US"}.get(sys.platform, "C.UTF-8")
SETTINGS = """
listen_addresses = '127.0.0.1'
port = {port}
unix_socket_directories = ''
fsync = off
"""


class PostgresError(Exception):
    pass


def programs() -> Path | None:
    """The folder of the newest server that is installed."""
    folders = [folder for place in PLACES for folder in Path("/").glob(place) if shutil.which("initdb", path=folder)]
    if folders:
        return max(folders, key=lambda folder: [int(number) for number in re.findall(r"\d+", str(folder))])
    on_path = shutil.which("initdb")
    return Path(on_path).resolve().parent if on_path else None


@contextlib.contextmanager
def throwaway_server() -> Iterator[str]:
    """Starts a server on loopback and gives its DATABASE_URL; afterwards, nothing of it is left."""
    password, port = secrets.token_hex(16), _free_port()
    with tempfile.TemporaryDirectory(prefix="soillab-postgres-") as name:
        folder = Path(name)
        (folder / "password").write_text(password)
        if owner := _owner():
            for path in (folder, folder / "password"):
                shutil.chown(path, *owner)
        login = ("--username=soillab", "--pwfile=password", "--auth=scram-sha-256")
        _run(folder, "initdb", *login, "--encoding=UTF8", f"--locale={LOCALE}", "--no-sync")
        with (folder / "data/postgresql.conf").open("a") as settings:
            settings.write(SETTINGS.format(port=port))
        try:
            _run(folder, "pg_ctl", "start", "--wait")
            yield f"postgres://soillab:{password}@127.0.0.1:{port}/postgres"
        finally:
            if (folder / "data/postmaster.pid").exists():
                _run(folder, "pg_ctl", "stop", "--wait", "--mode=immediate")


def _owner() -> tuple[int, int] | None:
    """PostgreSQL refuses to run as root."""
    if sys.platform == "win32" or os.geteuid() != 0:
        return None
    import pwd

    nobody = pwd.getpwnam("nobody")
    return nobody.pw_uid, nobody.pw_gid


def _free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def _run(folder: Path, program: str, *arguments: str) -> None:
    installed = programs()
    if installed is None:
        raise PostgresError("PostgreSQL is not installed.")
    user, group = _owner() or (None, None)
    log = folder / "log"
    # A file and not a pipe, which the server would hold open.
    with log.open("a") as output:
        failed = subprocess.call(
            [installed / program, *arguments, "--pgdata=data"],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            user=user,
            group=group,
            extra_groups=[] if user else None,
        )
    if failed:
        raise PostgresError(f"{program} failed:\n{log.read_text(errors='replace')}")
