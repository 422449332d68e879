"""Technicians saving cells over HTTP to `soillab serve`, with its worker idle and then building volumes."""

import json
import os
import re
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from http.client import HTTPConnection, HTTPException
from math import ceil
from random import Random

from django.core.management import CommandError
from django.urls import reverse

from labsite import folders
from labsite.access import Role
from labsite.history import recorder
from labsite.models import User
from labsite.server import heartbeats
from reports.models import Job, Kind, Stage
from reports.models.jobs import Contents
from reports.volumes import jobs
from tests_app.models import Record, Revision, State
from tests_app.services.readings import READINGS
from tests_app.sheets import paths

from .copying import settle
from .delivery import SAMPLES, approved_project
from .figures import Cost, Figure, Stopwatch, Target
from .laboratory import user
from .processes import Sandbox
from .sheets import CELL, new_records, reading
from .visits import headers_of

HOST = "127.0.0.1"
PAUSE_SECONDS = (2, 4)  # between one technician's saves
PATIENCE_SECONDS = 60
VOLUMES = 20  # more than the worker can build meanwhile


def saving(sandbox: Sandbox) -> Iterator[Figure]:
    yield sandbox.run(_compare, sandbox.scaled(30, least=2), sandbox.scaled(60, least=3), sandbox.scaled(SAMPLES))


@dataclass
class Technician:
    """Types on a hydrometer sheet of their own."""

    user: User
    record: Record
    acknowledged: list[str] = field(default_factory=list)
    errors: int = 0

    def __post_init__(self) -> None:
        self._headers = headers_of(self.user) | {"Content-Type": "application/json"}
        self._address, self._random = reverse("record-save", args=[self.record.pk]), Random(self.record.pk)
        self._seen, self._version = paths.value_at(self.record.revision.typed, CELL), self.record.version

    def work(self, port: int, seconds: float) -> list[float]:
        """How long each save took."""
        waits: list[float] = []
        end = time.monotonic() + seconds
        time.sleep(self._random.uniform(0, sum(PAUSE_SECONDS) / 2))
        while not waits or time.monotonic() < end:
            waits.append(self.save(port))
            time.sleep(self._random.uniform(*PAUSE_SECONDS))
        return waits

    def save(self, port: int) -> float:
        typed = reading(self.record, len(self.acknowledged) + self.errors)
        body = json.dumps({"user": self.user.pk, "version": self._version, "edits": [[CELL, self._seen, typed]]})
        with Stopwatch() as watch, closing(HTTPConnection(HOST, port, PATIENCE_SECONDS)) as server:
            try:
                server.request("POST", self._address, body, self._headers)
                response = server.getresponse()
                answer = json.load(response) if response.status == 200 else None
            except (OSError, HTTPException):
                answer = None
        if answer:
            self._seen, self._version = typed, answer["version"]
            self.acknowledged.append(typed)
        else:
            self.errors += 1
        return watch.seconds

    def lost(self) -> int:
        """Acknowledged saves that the history lacks, and the last if the sheet does not hold it."""
        events = (event for event in recorder.history_of(self.record) if event.action == READINGS.code)
        logged = {new for event in events for path, _old, new in event.changes if path == CELL}
        held = paths.value_at(Revision.objects.get(record=self.record).typed, CELL)
        return len(set(self.acknowledged) - logged | set(self.acknowledged[-1:]) - {held})


def _compare(count: int, seconds: int, samples: int) -> Figure:
    technicians = [
        Technician(User.objects.create(username=f"t{n}", full_name=f"Kỹ thuật viên {n}", role=Role.TECHNICIAN), record)
        for n, record in enumerate(new_records(count, State.DRAFT), 1)
    ]
    projects = [approved_project(samples) for _ in range(VOLUMES)]
    settle()
    with _server() as port:
        for technician in technicians:  # so that the server has loaded its code
            technician.save(port)
        quiet = _slow_save(technicians, port, seconds)
        for project in projects:
            jobs.ask(user("supervisor"), project, Kind.VOLUME, contents=Contents.SAMPLES)
        _await(Job.objects.exclude(stage=Stage.WAITING).exists, "The worker took up no volume.")
        busy = _slow_save(technicians, port, seconds)
        built, failed = Job.objects.exclude(report=None).count(), Job.objects.filter(failure__isnull=False).count()
    saves, errors = sum(len(each.acknowledged) for each in technicians), sum(each.errors for each in technicians)
    lost = sum(each.lost() for each in technicians)
    return Figure(
        f"{count} technicians saving for {seconds} s while volumes build, 95th percentile",
        busy,
        "the same with no volume",
        quiet,
        Target(2),
        f"{saves} saves, {lost} lost, {errors} errors; {built} of {VOLUMES} volumes built, {failed} failed",
        fault=bool(lost or errors or failed or built == VOLUMES),
    )


def _slow_save(technicians: list[Technician], port: int, seconds: int) -> Cost:
    with ThreadPoolExecutor(len(technicians)) as threads:
        waits = sorted(wait for own in threads.map(lambda each: each.work(port, seconds), technicians) for wait in own)
    return Cost(waits[ceil(0.95 * len(waits)) - 1])


@contextmanager
def _server() -> Iterator[int]:
    command = [sys.executable, "-m", "soillab", "serve", "--host", HOST, "--port", "0"]
    environment = os.environ | {"PYTHONUTF8": "1"}
    with subprocess.Popen(
        command, cwd=folders.ROOT, env=environment, stdout=subprocess.PIPE, encoding="utf-8"
    ) as server:
        try:
            ports = (int(found[1]) for line in server.stdout or () if (found := re.search(rf"{HOST}:(\d+)/", line)))
            if not (port := next(ports, None)):
                raise CommandError("The server did not start.")
            _await(heartbeats.a_worker_is_running, "The worker did not start.")
            yield port
        finally:
            server.terminate()


def _await(condition: Callable[[], bool], failure: str) -> None:
    end = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > end:
            raise CommandError(failure)
        time.sleep(0.1)
