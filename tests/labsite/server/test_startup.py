"""The real command, in a process of its own, on a port that the system chooses."""

import gzip
import os
import re
import signal
import socket
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from http.client import HTTPConnection

import pytest
from django.core.management import CommandError, call_command

from labsite import data_folder, pdf
from labsite.server import startup, worker_process
from labsite.web import assets
from tests.labsite.operations.processes import wait_until

pytestmark = pytest.mark.slow

COMMAND = [sys.executable, "-m", "soillab"]


def environment(folder, **variables):
    inherited = {
        name: value for name, value in os.environ.items() if not name.startswith(("SOILLAB", "DJANGO", "DATA"))
    }
    return inherited | {"SOILLAB_DATA_DIR": str(folder)} | variables


def soillab(folder, *arguments, **variables):
    return subprocess.run([*COMMAND, *arguments], env=environment(folder, **variables), capture_output=True, text=True)


@contextmanager
def serving(folder, **variables):
    options = {"env": environment(folder, **variables), "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen([*COMMAND, "serve", "--port", "0"], text=True, **options) as server:
        try:
            yield server, int(read_until(server, r"running at http://127\.0\.0\.1:(\d+)/")[1])
        finally:
            server.kill()


def read_until(server, pattern):
    lines = []
    for line in server.stdout:
        if found := re.search(pattern, line):
            return found
        lines.append(line)
    pytest.fail("".join(lines))


def get(port, path, **headers):
    with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        connection.request("GET", path, headers=headers)
        response = connection.getresponse()
        return response, response.read()


def test_serve_starts_an_empty_laboratory_and_takes_its_worker_along_when_killed(tmp_path):
    folder = tmp_path / "new"
    with serving(folder) as (server, port):
        assert get(port, "/login/")[0].headers["Location"] == "/setup/"
        plotly = re.search(r"/static/\w{12}/plotly/plotly\.min\.js", get(port, "/setup/")[1].decode())[0]
        response, body = get(port, plotly, **{"Accept-Encoding": "gzip"})
        assert "immutable" in response.headers["Cache-Control"]
        assert gzip.decompress(body) == assets.sources()["plotly/plotly.min.js"].read_bytes()

        read_until(server, "Starting worker")
        with closing(sqlite3.connect(folder / "soillab.sqlite3", timeout=60)) as database:
            database.execute("DROP TABLE labsite_user")
        assert get(port, "/login/")[0].status == 500
        assert "no such table" in (folder / "logs/server.log").read_text()

        server.kill()
        server.communicate(timeout=60)  # the output ends only when the worker, which shares it, has gone too


def test_behind_a_proxy_serve_insists_on_https_and_stops_cleanly(tmp_path):
    with serving(tmp_path, SOILLAB_HTTPS="1") as (server, port):
        assert [get(port, path)[0].status for path in ("/health/", "/setup/")] == [200, 301]
        response, _body = get(port, "/setup/", **{"X-Forwarded-Proto": "https"})
        assert "Secure" in response.headers["Set-Cookie"] and response.headers["Strict-Transport-Security"]
        server.send_signal(signal.SIGTERM)
        output, _errors = server.communicate(timeout=60)
        assert server.returncode == 0 and "Traceback" not in output


def test_a_second_server_on_one_data_folder_is_refused(tmp_path, monkeypatch):
    monkeypatch.setenv("SOILLAB_DATA_DIR", str(tmp_path))
    with startup.sole_server():
        second = soillab(tmp_path, "serve", "--port", "0")
    assert (second.returncode, "already running" in second.stderr) == (1, True)
    assert not (tmp_path / "soillab.sqlite3").exists()


def test_vietnamese_does_not_stop_a_command_whose_output_cannot_take_it(tmp_path):
    result = soillab(tmp_path, "validate", "--output", tmp_path / "no folder/a.pdf", PYTHONIOENCODING="ascii")
    assert "?" in result.stdout and "Traceback" not in result.stderr


def test_the_secret_key_needs_no_hard_links_and_is_made_once(tmp_path, monkeypatch):
    monkeypatch.setenv("SOILLAB_DATA_DIR", str(tmp_path))
    monkeypatch.delattr(os, "link")
    with ThreadPoolExecutor(4) as threads:
        keys = set(threads.map(lambda _: data_folder.secret_key(), range(8)))
    assert keys == {(tmp_path / "secret.key").read_text()} and len(keys.pop()) > 50


def test_a_worker_that_dies_is_started_again(tmp_path, monkeypatch):
    starts = tmp_path / "starts"
    starts.touch()
    monkeypatch.setattr(worker_process, "WORKER", [sys.executable, "-c", f"open({str(starts)!r}, 'a').write('x')"])
    with worker_process.supervised_worker():
        wait_until(lambda: len(starts.read_text()) > 1, seconds=60)
    assert len(starts.read_text()) > 1


def test_the_worker_shares_the_session_of_the_server_but_not_its_process_group(tmp_path, monkeypatch):
    said = tmp_path / "said"
    said.touch()
    script = f"import os; open({str(said)!r}, 'a').write(f'{{os.getsid(0)}} {{os.getpgrp()}} ')"
    monkeypatch.setattr(worker_process, "WORKER", [sys.executable, "-c", script])
    with worker_process.supervised_worker():
        wait_until(said.read_text, seconds=60)
    session, group = map(int, said.read_text().split()[:2])
    assert session == os.getsid(0) and group != os.getpgrp()


def test_the_deployment_check_is_clean_behind_https(tmp_path):
    result = soillab(tmp_path, "check", "--deploy", SOILLAB_HTTPS="1", SOILLAB_HOSTS="lab.example.com")
    assert "no issues (0 silenced)" in result.stdout, result.stderr


def test_a_command_without_a_laboratory_says_what_to_do_and_makes_nothing(tmp_path):
    result = soillab(tmp_path / "missing", "recover", "manager")
    assert result.returncode == 1
    assert "Start one with `soillab serve`" in result.stderr and "Traceback" not in result.stderr
    assert not (tmp_path / "missing").exists()


def test_a_taken_port_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(CommandError, match=r"Port \d+ is taken"):
        call_command("serve", port=taken.getsockname()[1])


def test_serve_refuses_a_demos_data(lab):
    lab.laboratory.is_demo = True
    lab.laboratory.save()
    with pytest.raises(CommandError, match="made-up data"):
        call_command("serve", port=0)


def test_a_start_without_pango_says_what_to_install(monkeypatch):
    def unloadable(name):
        raise OSError

    monkeypatch.setattr(pdf, "import_module", unloadable)
    with pytest.raises(CommandError, match="apt install libpango"):
        startup.prepare()


def test_of_borrowed_packages_only_what_we_use_is_published():
    borrowed = {name for name in assets.sources() if name.startswith(("plotly/", "fonts/"))}
    styles = "".join(path.read_text() for name, path in assets.sources().items() if re.match(r"soillab/.*\.css", name))
    assert borrowed == {"plotly/plotly.min.js", *re.findall(r"fonts/[\w-]+\.ttf", styles)}


def test_an_upgrade_gets_new_addresses_and_keeps_two_sets_of_old_ones(tmp_path, monkeypatch):
    script = tmp_path / "site.js"
    monkeypatch.setenv("SOILLAB_DATA_DIR", str(tmp_path))
    monkeypatch.setattr(assets, "sources", lambda: {"site.js": script})
    monkeypatch.setattr(assets, "version", assets.version.__wrapped__)
    for release in range(1, 5):
        script.write_text(str(release))
        os.utime(assets.publish() / assets.version(), (release, release))
    assert sorted(path.read_text() for path in tmp_path.glob("static/*/site.js")) == ["2", "3", "4"]
