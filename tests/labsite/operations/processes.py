"""SoilLab's real programs, with the production settings, and a user who reaches them over HTTP."""

import json
import os
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from urllib.parse import quote, urlencode

from django.conf import settings
from django.contrib.auth.hashers import PBKDF2PasswordHasher
from django.db import connection

from labsite.folders import ROOT
from tests.cast import PASSWORD

SOILLAB = [sys.executable, "-m", "soillab"]
PATIENCE = 900  # seconds, which only a failing test uses up


def environment(folder, **variables):
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("SOILLAB", "DJANGO", "DATABASE"))}
    root = str(ROOT)
    return kept | {"SOILLAB_DATA_DIR": str(folder), "PYTHONPATH": root, "PYTHONUTF8": "1"} | variables


def remote_storage(folder):
    options = json.dumps({"folder": str(folder)})
    return {"SOILLAB_STORAGE": "tests.labsite.operations.storages.Remote", "SOILLAB_STORAGE_OPTIONS": options}


def sharing_the_test_database():
    database = connection.settings_dict
    url = f"sqlite:///{database['NAME']}"
    if connection.vendor == "postgresql":
        login = f"{quote(database['USER'], safe='')}:{quote(database['PASSWORD'], safe='')}"
        url = f"postgres://{login}@{quote(database['HOST'], safe='')}:{database['PORT']}/{database['NAME']}"
    shared = {"DATABASE_URL": url, "SOILLAB_SECRET_KEY": settings.SECRET_KEY}
    return environment(settings.DATA_DIR, **shared, **remote_storage(settings.MEDIA_ROOT))


def soillab(variables, *arguments):
    result = subprocess.run([*SOILLAB, *map(str, arguments)], env=variables, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@contextmanager
def running(command, variables, **options):
    with subprocess.Popen(command, env=variables, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


def wait_until(condition, seconds=PATIENCE):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.05)


def let_log_in(*users):
    """The production settings do not know the tests' quick hasher."""
    for user in users:
        user.password = PBKDF2PasswordHasher().encode(PASSWORD, "a" * 22, iterations=1)
        user.save()


class Visitor:
    def __init__(self, user, port):
        self.user, self.port, self.cookies = user, port, SimpleCookie()
        self.get("/login/")
        assert self.post("/login/", username=user.username, password=PASSWORD)[0] == 302

    def get(self, path, port=None):
        return self._ask(port, "GET", path, None, {})

    def post(self, path, port=None, **fields):
        body = urlencode(fields, doseq=True)
        return self._ask(port, "POST", path, body, {"Content-Type": "application/x-www-form-urlencoded"})

    def save(self, record, path, seen, typed, port=None):
        body = json.dumps({"user": self.user.pk, "version": record.version, "edits": [[path, seen, typed]]})
        return self._ask(port, "POST", f"/records/{record.pk}/save/", body, {"Content-Type": "application/json"})

    def _ask(self, port, method, path, body, headers):
        cookies = {name: cookie.value for name, cookie in self.cookies.items()}
        headers["Cookie"] = "; ".join(f"{name}={value}" for name, value in cookies.items())
        headers["X-CSRFToken"] = cookies.get("csrftoken", "")
        with closing(HTTPConnection("127.0.0.1", port or self.port, timeout=PATIENCE)) as server:
            server.request(method, path, body, headers)
            response = server.getresponse()
            for header in response.headers.get_all("Set-Cookie", []):
                if not header.startswith("messages="):
                    self.cookies.load(header)
            return response.status, response.read()
