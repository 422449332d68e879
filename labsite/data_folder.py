"""Where a laboratory keeps its data. Importing this creates nothing, so that `calc` leaves no trace."""

import os
import secrets
from pathlib import Path

from filelock import FileLock

from .operations import disk

VARIABLE = "SOILLAB_DATA_DIR"
DEFAULT = Path.home() / "soillab-data"
DEMO = Path.home() / "soillab-demo"


def location() -> Path:
    return Path(os.environ.get(VARIABLE) or DEFAULT).expanduser().resolve()


def create() -> Path:
    location().mkdir(mode=0o700, parents=True, exist_ok=True)
    return location()


def lock(name: str, timeout: float = -1) -> FileLock:
    """The system frees it when its holder dies, so it is never left stale."""
    return FileLock(create() / f"{name}.lock", timeout=timeout)


def secret_key() -> str:
    """Made on first use."""
    path = location() / "secret.key"
    if not path.exists():
        with lock("secret"):
            if not path.exists():  # the first of two starting processes wins
                with disk.whole_file(path) as part:
                    part.write_text(secrets.token_urlsafe(50))
    return path.read_text().strip()
