"""
Renders many documents at once, on every core.

Each renderer is a plain child process that reads HTML from a pipe and answers with a PDF. It never opens the database,
it runs at the lowest priority, and it ends when its pipe closes, however its parent ends. `multiprocessing`
would import the parent's main script again on Windows, and leave its children behind after a kill.
"""

import gc
import logging
import os
import struct
import subprocess
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import IO, Self, TypeVar

from labsite import folders, pdf
from labsite.server import priority

logger = logging.getLogger(__name__)

T = TypeVar("T")
Pages = Callable[[], bytes]
"""Call it to wait for the PDF. It raises whatever `pdf.render` would."""

COMMAND = [sys.executable, "-P", "-m", __name__]
MOST = 6  # each takes about 150 MB
DOCUMENTS_A_RENDERER = 10  # fewer would not repay its start
LENGTH = struct.Struct("!Q")


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Renderers:
    """As many as that number of documents is worth. With none, or if one fails, this process does the rendering."""

    def __init__(self, documents: int) -> None:
        count = min(cores(), MOST, documents // DOCUMENTS_A_RENDERER)
        self.count = count if count > 1 else 0
        self._threads = ThreadPoolExecutor(max(self.count, 1))
        self._idle: SimpleQueue[subprocess.Popen[bytes]] = SimpleQueue()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._threads.shutdown(cancel_futures=True)
        while not self._idle.empty():
            _stop(self._idle.get())

    def each(self, items: Iterable[T], html_of: Callable[[T], str]) -> Iterator[tuple[T, Pages]]:
        """In their order. Items are drawn only a little ahead, so that they may be made as they are needed."""
        waiting: deque[tuple[T, Pages]] = deque()
        for item in items:
            waiting.append((item, self.start(html_of(item))))
            if len(waiting) > 2 * self.count:
                yield waiting.popleft()
        yield from waiting

    def start(self, html: str) -> Pages:
        if not self.count:
            return lambda: pdf.render(html)
        asked: Future[bytes | None] = self._threads.submit(self._ask, html)
        # Rendering it again here raises the real error, if the fault was the document's.
        return lambda: asked.result() or pdf.render(html)

    def _ask(self, html: str) -> bytes | None:
        child = None
        with suppress(OSError, EOFError):
            try:
                child = self._idle.get_nowait()
            except Empty:
                child = _start()
            assert child.stdin and child.stdout
            _send(child.stdin, html.encode())
            content = _receive(child.stdout)
            self._idle.put(child)
            return content
        logger.warning("A renderer stopped, so the worker renders its document itself.")
        if child:
            _stop(child)
        return None


def _start() -> "subprocess.Popen[bytes]":
    search_path = os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), str(folders.ROOT)]))
    return subprocess.Popen(
        COMMAND,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": search_path},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def _stop(child: "subprocess.Popen[bytes]") -> None:
    with suppress(OSError), child:  # closes its pipes, and waits
        pass


def _send(pipe: IO[bytes], content: bytes) -> None:
    pipe.write(LENGTH.pack(len(content)) + content)
    pipe.flush()


def _receive(pipe: IO[bytes]) -> bytes:
    [length] = LENGTH.unpack(_exactly(pipe, LENGTH.size))
    return _exactly(pipe, length)


def _exactly(pipe: IO[bytes], length: int) -> bytes:
    if len(content := pipe.read(length)) < length:
        raise EOFError
    return content


def _serve() -> None:
    priority.lowest()
    with os.fdopen(os.dup(1), "wb") as answers, suppress(EOFError, BrokenPipeError, KeyboardInterrupt):
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # so that nothing a library prints gets into a PDF
        pdf.render("")
        # A page's boxes all live until it is written, so looking for garbage meanwhile finds none.
        gc.freeze()
        gc.disable()
        while True:
            html, content = _receive(sys.stdin.buffer).decode(), b""
            with suppress(Exception):  # the parent tries it again, and so gets the error itself
                content = pdf.render(html)
            _send(answers, content)
            gc.collect()


if __name__ == "__main__":
    _serve()
