"""The background worker as a child of the server. It holds one end of a pipe, which closes however the server ends."""

import logging
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from labsite import folders

logger = logging.getLogger(__name__)

WORKER = [sys.executable, "-P", "-m", "soillab", "worker", "--supervised"]
GRACE_SECONDS = 3
LONGEST_PAUSE_SECONDS = 60


@contextmanager
def supervised_worker() -> Iterator[None]:
    stopping = threading.Event()
    supervisor = threading.Thread(target=_keep_running, args=[stopping], daemon=True)
    supervisor.start()
    try:
        yield
    finally:
        stopping.set()
        supervisor.join()


def _keep_running(stopping: threading.Event) -> None:
    search_path = os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), str(folders.ROOT)]))
    environment = os.environ | {"PYTHONPATH": search_path}
    pause = 1
    while not stopping.is_set():
        started = time.monotonic()
        # Leaving the block closes the pipe and waits. A group of its own keeps Ctrl+C from reaching it first.
        # With a session of its own, Linux would give it as much of the processor as the server, however nice it is.
        with subprocess.Popen(WORKER, stdin=subprocess.PIPE, env=environment, process_group=0) as worker:
            while worker.poll() is None:
                if stopping.wait(0.5):
                    return
        if time.monotonic() - started > LONGEST_PAUSE_SECONDS:
            pause = 1
        logger.error("The worker stopped with code %s. It starts again in %s s.", worker.returncode, pause)
        stopping.wait(pause)
        pause = min(2 * pause, LONGEST_PAUSE_SECONDS)


def stop_with_the_server() -> None:
    """Called in the worker."""
    # On Windows, a read that waits on standard input itself blocks the loading of libraries.
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def watch() -> None:
        os.read(pipe, 1)
        signal.raise_signal(signal.SIGTERM)
        time.sleep(GRACE_SECONDS)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
