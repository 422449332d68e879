"""Writing files so that they last, and telling a full disk from other faults."""

import errno
import os
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.core.files.storage import default_storage

NO_ROOM = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG}
# SQLite calls a write beyond a quota an I/O error.
NO_ROOM_IN_SQLITE = {sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_WRITE, sqlite3.SQLITE_IOERR_SHMSIZE}
NO_ROOM_IN_POSTGRESQL = "53100"


def is_full(error: BaseException | None) -> bool:
    """Looks at its causes too, since Django wraps them."""
    return error is not None and (
        (isinstance(error, OSError) and error.errno in NO_ROOM)
        or getattr(error, "sqlite_errorcode", None) in NO_ROOM_IN_SQLITE
        or getattr(error, "sqlstate", None) == NO_ROOM_IN_POSTGRESQL
        or is_full(error.__cause__ or error.__context__)
    )


@contextmanager
def whole_file(path: Path) -> Iterator[Path]:
    """Gives a file to fill, which only its owner can read. It becomes `path` once it is complete and on the disk."""
    # Not mkstemp, which on Windows tries two thousand million names in a folder that it may not write to.
    part = path.with_name(f".{path.name}.{secrets.token_hex(8)}.part")
    part.touch(mode=0o600, exist_ok=False)
    try:
        yield part
        _flush(part, os.O_RDWR)
        part.replace(path)
        if os.name == "posix":
            _flush(path.parent, os.O_RDONLY)
    finally:
        part.unlink(missing_ok=True)


def flush_stored(name: str) -> None:
    """A stored file must be on the disk before a row names it, or a power cut could leave the row alone."""
    try:
        path = Path(default_storage.path(name))
    except NotImplementedError:  # remote storage holds a file once it has answered
        return
    _flush(path, os.O_RDWR)
    if os.name == "posix":  # the folders hold the names, and may be new too
        for folder in path.parents[: name.count("/") + 2]:
            _flush(folder, os.O_RDONLY)


def _flush(path: Path, mode: int) -> None:
    descriptor = os.open(path, mode)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
