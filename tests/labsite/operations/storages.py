import os
import time
from pathlib import Path

from django.core.files import File
from django.core.files.storage import Storage


class Remote(Storage):
    """Like object storage, it has no paths. While its folder holds `closed`, every write stops halfway."""

    def __init__(self, folder):
        self.folder = Path(folder)

    def exists(self, name):
        return (self.folder / name).exists()

    def delete(self, name):
        (self.folder / name).unlink(missing_ok=True)

    def _open(self, name, mode):
        return File((self.folder / name).open(mode))

    def _save(self, name, content):
        path, content = self.folder / name, content.read()
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content[: len(content) // 2])
        while (self.folder / "closed").exists():
            (self.folder / f"waiting-{os.getpid()}").touch()
            time.sleep(0.05)
        path.write_bytes(content)
        return name
