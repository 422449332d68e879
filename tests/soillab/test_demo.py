"""`soillab demo` as a newcomer meets it: installed outside the checkout, in processes of its own."""

import gzip
import os
import re
import shutil
import socket
import sqlite3
import subprocess
import sys
import sysconfig
from contextlib import closing, contextmanager
from http.cookiejar import CookieJar
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, Request, build_opener

import pytest

from labsite.folders import ROOT
from tests_app import methods
from tests_app.models import State

pytestmark = pytest.mark.packaging


def run(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options)


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """What git would hand on of this tree: nothing ignored, so no compiled translations."""
    copy = tmp_path_factory.mktemp("repository")
    for name in run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT).stdout.split("\0"):
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    for step in (
        ["init"],
        ["add", "."],
        ["-c", "user.name=Test", "-c", "user.email=test@example.com", "commit", "-m."],
    ):
        run("git", *step, cwd=copy)
    return copy


def install(source, folder):
    """Into a new environment, which borrows this one's dependencies but cannot see the checkout."""
    run(sys.executable, "-m", "venv", "--without-pip", folder)
    python = folder / ("Scripts" if os.name == "nt" else "bin") / "python"
    packages = Path(run(python, "-c", "import sysconfig; print(sysconfig.get_path('purelib'))").stdout.strip())
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    run(python, "-m", "pip", "install", "--no-deps", "--no-build-isolation", "--ignore-installed", source, cwd=folder)
    return python.with_name("soillab")


def environment(data):
    kept = {
        name: value for name, value in os.environ.items() if not name.startswith(("DJANGO_", "DATABASE_", "PYTHON"))
    }
    return kept | {"SOILLAB_DATA_DIR": str(data), "SOILLAB_DEMO_PASSWORD": "demo"}


@contextmanager
def serving(soillab, command, data):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    arguments = [soillab, command, "--port", str(port)]
    with subprocess.Popen(
        arguments, env=environment(data), cwd=data.parent, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            assert any("is running at" in line for line in server.stdout)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.terminate()


def logged_in(site, username):
    browser = build_opener(HTTPCookieProcessor(CookieJar()))
    token = re.search(r'csrfmiddlewaretoken" value="(\w+)', browser.open(f"{site}/login/").read().decode())[1]
    form = {"username": username, "password": "demo", "csrfmiddlewaretoken": token}
    return browser, browser.open(f"{site}/login/", urlencode(form).encode()).read().decode()


def test_the_demo_runs_from_a_wheel_with_work_in_every_state(repository, tmp_path):
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, repository)
    soillab, data = install(next(tmp_path.glob("*.whl")), tmp_path / "environment"), tmp_path / "data"
    with serving(soillab, "demo", data) as site:
        for username in ("technician", "supervisor", "manager"):
            browser, home = logged_in(site, username)
            assert "Việc của tôi" in home and "giả định" in home
        style = re.search(r'"(/static/[^"]+/site\.css)"', home)[1]
        assert browser.open(site + style.replace("soillab/site.css", "fonts/SourceSansPro-Regular.ttf")).status == 200
        plotly = Request(site + re.search(r'data-plotly="([^"]+)', home)[1], headers={"Accept-Encoding": "gzip"})
        assert b"plotly.js" in gzip.decompress(browser.open(plotly).read())[:200]
        assert browser.open(f"{site}/reports/1/download/").read().startswith(b"%PDF")
        first, second = (logged_in(site, name)[1] for name in ("client", "other-client"))
        assert ("HO-VD" in first, "DUONG-VD" in first, "HO-VD" in second, "DUONG-VD" in second) == (1, 0, 0, 1)

    with closing(sqlite3.connect(data / "soillab.sqlite3")) as database:

        def distinct(column, table):
            return {value for (value,) in database.execute(f"SELECT {column} FROM {table}")}

        assert distinct("state", "tests_app_record") == set(State.values)
        assert distinct("method_id", "tests_app_revision") > set(methods.methods())
        assert distinct("state", "reports_report") >= {"issued", "replaced", "withdrawn"}
    run(soillab, "verify", env=environment(data), cwd=tmp_path)


def test_installed_from_git_the_demo_refuses_a_real_laboratory(repository, tmp_path):
    soillab, data = install(f"git+{repository.as_uri()}", tmp_path / "environment"), tmp_path / "data"
    with serving(soillab, "serve", data) as site:
        page = build_opener().open(site)
        assert page.url.endswith("/setup/") and "phòng thí nghiệm" in page.read().decode()
    with pytest.raises(subprocess.CalledProcessError) as refusal:
        run(soillab, "demo", "--no-serve", env=environment(data), cwd=tmp_path)
    assert "belongs to a real laboratory" in refusal.value.stderr
    with closing(sqlite3.connect(data / "soillab.sqlite3")) as database:
        assert database.execute("SELECT count(*) FROM labsite_user").fetchone() == (0,)
