"""
Takes up the tasks of a worker that died. The queue alone would leave them marked as running for ever.

Each worker notes in the database that it is alive, and puts back the tasks of any that has fallen silent. So a task may
run more than once, and must be written to.
"""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from uuid import UUID

from django.db import Error, connection
from django.db.models import Q
from django.db.models.functions import Now
from django.utils import timezone
from django_tasks import TaskResultStatus
from django_tasks_db.models import DBTaskResult

from labsite.models import Worker
from labsite.services import writing

logger = logging.getLogger(__name__)

SECONDS_BETWEEN_BEATS = 10
MOST_ATTEMPTS = 3  # a task that itself kills its worker must not do so for ever
FINISHED_TASKS_KEPT = timedelta(days=7)
# A worker that is told twice to stop marks its task as failed on the way out.
INTERRUPTED = Q(status=TaskResultStatus.FAILED, exception_class_path="builtins.SystemExit")


def a_worker_is_running() -> bool:
    return Worker.objects.alive().exists()


def is_pending(task_id: UUID | str | None) -> bool:
    """Waiting, running, or due to be taken up again."""
    unfinished = Q(status__in=[TaskResultStatus.READY, TaskResultStatus.RUNNING]) | INTERRUPTED
    return task_id is not None and DBTaskResult.objects.filter(unfinished, pk=task_id).exists()


@contextmanager
def heartbeat(name: str) -> Iterator[None]:
    beat(name)  # before it takes any task, or others would think the task an orphan
    stopping = threading.Event()
    thread = threading.Thread(target=_keep_beating, args=[name, stopping], daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopping.set()
        thread.join()
        with suppress(Error):  # its silence will tell as much
            Worker.objects.filter(name=name).delete()


def _keep_beating(name: str, stopping: threading.Event) -> None:
    while not stopping.wait(SECONDS_BETWEEN_BEATS):
        try:
            beat(name)
        except Error:
            logger.exception("The worker could not note that it is alive")
            connection.close()
    connection.close()


def beat(name: str) -> None:
    with writing():
        if not Worker.objects.filter(name=name).update(seen_at=Now()):
            Worker.objects.create(name=name, seen_at=Now())
        # Tasks before workers: whoever claimed one of these had already noted that it is alive.
        begun = list(DBTaskResult.objects.select_for_update().filter(Q(status=TaskResultStatus.RUNNING) | INTERRUPTED))
        alive = set(Worker.objects.alive().values_list("name", flat=True))
        for task in begun:
            if task.status == TaskResultStatus.FAILED or alive.isdisjoint(task.worker_ids[-1:]):
                _take_up(task)
        Worker.objects.exclude(name__in=alive).delete()
        DBTaskResult.objects.finished().filter(finished_at__lt=timezone.now() - FINISHED_TASKS_KEPT).delete()


def _take_up(task: DBTaskResult) -> None:
    if len(task.worker_ids) >= MOST_ATTEMPTS:
        logger.error("%s lost its worker %s times, and is given up.", task.task_path, MOST_ATTEMPTS)
        task.set_failed(ChildProcessError("Its worker stopped at every attempt."))
    else:
        logger.warning("%s lost its worker, and is queued again.", task.task_path)
        task.status, task.finished_at, task.exception_class_path = TaskResultStatus.READY, None, ""
        task.save()
