import os
import tempfile

# Tests must never see a real laboratory's folder.
_scratch = tempfile.TemporaryDirectory(prefix="soillab-tests-", ignore_cleanup_errors=True)
os.environ["SOILLAB_DATA_DIR"] = _scratch.name

from labsite.settings import *  # noqa: E402, F403
from labsite.settings import DATA_DIR, DATABASES  # noqa: E402

if "sqlite" in DATABASES["default"]["ENGINE"]:
    # A file, so that the live server's threads and other processes share it as they do in use.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
DATABASES["default"]["CONN_MAX_AGE"] = 0
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
PUBLISH_STATIC = False
STATUS_BANNER = False  # no test has a worker or a backup, so every manager's page would carry it
