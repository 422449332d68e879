"""Where a laboratory keeps its data. Importing this creates nothing, so that `calc` leaves no trace."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

VARIABLE = "SOILLAB_DATA_DIR"
DEFAULT = Path.home() / "soillab-data"
DEMO = Path.home() / "soillab-demo"


def location() -> Path:
    return Path(os.environ.get(VARIABLE) or DEFAULT).expanduser().resolve()


def create() -> Path:
    location().mkdir(mode=0o700, parents=True, exist_ok=True)
    return location()


def secret_key() -> str:
    """Made on first use."""
    path = location() / "secret.key"
    if not path.exists():
        with tempfile.TemporaryDirectory(dir=create()) as scratch:
            fresh = Path(scratch) / path.name
            fresh.write_text(secrets.token_urlsafe(50))
            fresh.chmod(0o600)
            # A link appears whole or not at all, and the first of two starting processes wins.
            with suppress(FileExistsError):
                os.link(fresh, path)
    return path.read_text().strip()
