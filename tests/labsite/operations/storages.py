import os
import time
from pathlib import Path

from django.core.files import File
from django.core.files.storage import Storage


class Remote(Storage):
    """
    Like object storage, it has no paths.

    While its folder holds `closed`, every write stops halfway. While it holds `unreadable`, every read waits.
    """

    def __init__(self, folder):
        self.folder = Path(folder)

    def exists(self, name):
        return (self.folder / name).exists()

    def delete(self, name):
        (self.folder / name).unlink(missing_ok=True)

    def _open(self, name, mode):
        self._wait_while("unreadable")
        return File((self.folder / name).open(mode))

    def _save(self, name, content):
        path, content = self.folder / name, content.read()
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content[: len(content) // 2])
        self._wait_while("closed")
        path.write_bytes(content)
        return name

    def _wait_while(self, gate):
        while (self.folder / gate).exists():
            (self.folder / f"waiting-{os.getpid()}").touch()
            time.sleep(0.05)
