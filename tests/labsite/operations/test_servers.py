"""Real server processes: one that is killed, and several that share a database."""

import hashlib
import re
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from http.client import HTTPException
from itertools import count

import psycopg
import pytest
from django.core.management import call_command
from django.db import connection

from labsite.history import recorder
from reports import files
from reports.models import Report
from reports.services import keys
from reports.services.sheets import issue_sheet
from tests.labsite.operations.processes import (
    SOILLAB,
    Visitor,
    environment,
    let_log_in,
    remote_storage,
    running,
    sharing_the_test_database,
    soillab,
    wait_until,
)
from tests.labsite.operations.support import differences
from tests_app.services.storing import cells_of, fresh

pytestmark = pytest.mark.slow

CELL = "tins.0.tare"


def keep_saving(visitor, record, acknowledged):
    with suppress(OSError, HTTPException):
        for number in count(1):
            status, body = visitor.save(record, CELL, acknowledged[-1] if acknowledged else "", str(number))
            assert status == 200, body
            acknowledged.append(str(number))


def test_a_server_killed_while_saving_and_issuing_loses_no_save_and_leaves_no_half_report(live, settings):
    approved, saves = live.approved(), {live.ordered(): [] for _ in range(3)}
    keys.signer()
    let_log_in(live.technician, live.supervisor)
    connection.close()  # so that it is opened afresh, as after a crash
    store = settings.MEDIA_ROOT
    store.mkdir()
    (store / "closed").touch()

    command = [*SOILLAB, "serve", "--port=0"]
    with (
        ThreadPoolExecutor() as threads,
        running(command, sharing_the_test_database(), stdout=subprocess.PIPE, encoding="utf-8") as server,
    ):
        port = next(int(found[1]) for line in server.stdout if (found := re.search(r"127\.0\.0\.1:(\d+)/", line)))
        issuing = threads.submit(
            Visitor(live.supervisor, port).post, f"/records/{approved.pk}/issue/", version=approved.version
        )
        wait_until(lambda: issuing.done() or list(store.glob("waiting-*")))
        technician = Visitor(live.technician, port)
        typing = [threads.submit(keep_saving, technician, *each) for each in saves.items()]
        wait_until(lambda: any(each.done() for each in typing) or all(saves.values()))
        server.kill()

    assert [each.result() for each in typing] == [None] * 3
    for record, acknowledged in saves.items():
        logged = [new for event in recorder.history_of(record) for path, _old, new in event.changes if path == CELL]
        # The save that was under way is there whole, or not at all.
        assert acknowledged and logged in (acknowledged, [*acknowledged, str(len(acknowledged) + 1)])
        assert cells_of(fresh(record).revision)[CELL] == logged[-1]
    assert issuing.exception() and len(list(store.rglob("*.pdf"))) == 1  # the half that was written
    assert (Report.objects.published().count(), differences()) == (0, [])
    report = issue_sheet(live.supervisor, approved)
    assert report.number.endswith("-00001") and files.sealed(report).rstrip().endswith(b"%%EOF")


def test_two_web_processes_and_two_workers_share_only_a_database_a_store_and_a_key(
    live, new_postgresql, settings, tmp_path
):
    records, draft = [live.approved(), live.approved()], live.ordered()
    keys.signer()
    let_log_in(live.supervisor)
    call_command("backup", tmp_path / "start.zip")
    store = tmp_path / "store"
    store.mkdir()

    def host(name):
        shared = {"DATABASE_URL": new_postgresql, "SOILLAB_SECRET_KEY": settings.SECRET_KEY, **remote_storage(store)}
        return environment(tmp_path / name, HOME=str(tmp_path / name), **shared)

    soillab(host("office"), "restore", tmp_path / "start.zip")
    with ExitStack() as stack:
        ports = []
        for name in ("first", "second"):
            listener = stack.enter_context(socket.create_server(("127.0.0.1", 0)))
            gunicorn = [sys.executable, "-m", "gunicorn", "labsite.wsgi", "--threads=4", "--timeout=300"]
            command = [*gunicorn, f"--bind=fd://{listener.fileno()}"]
            stack.enter_context(running(command, host(f"{name}-web"), pass_fds=[listener.fileno()]))
            stack.enter_context(running([*SOILLAB, "worker"], host(f"{name}-worker")))
            ports.append(listener.getsockname()[1])
        database = stack.enter_context(psycopg.connect(new_postgresql, autocommit=True))
        stack.callback((store / "closed").unlink, missing_ok=True)

        supervisor = Visitor(live.supervisor, ports[0])
        assert supervisor.save(draft, CELL, "", "10", ports[0])[0] == 200
        assert supervisor.save(draft, CELL, "", "11", ports[1])[0] == 409  # the second sees what the first saved

        (store / "closed").touch()
        for record, port in zip(records, ports, strict=True):
            assert supervisor.post("/to-issue/", port, record=f"{record.pk}:{record.version}")[0] == 302
        wait_until(lambda: len(list(store.glob("waiting-*"))) == 2)  # each worker is storing a report
        (store / "closed").unlink()

        issued = "SELECT id, sha256 FROM reports_report WHERE state = 'issued'"
        wait_until(lambda: len(database.execute(issued).fetchall()) == 2)
        for pk, sha256 in database.execute(issued):
            for port in ports:
                assert hashlib.sha256(supervisor.get(f"/reports/{pk}/download/", port)[1]).hexdigest() == sha256

    assert "No difference" in soillab(host("office"), "verify")
    assert {path.relative_to(tmp_path).parts[0] for path in tmp_path.rglob("*.pdf")} == {"store"}
