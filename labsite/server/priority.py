"""Background work gives way to pages, so that technicians do not feel a volume being built."""

import os
import sys
from contextlib import suppress

LOW_NICENESS, LOWEST_NICENESS = 10, 19
BELOW_NORMAL_PRIORITY_CLASS, IDLE_PRIORITY_CLASS = 0x4000, 0x40


def low() -> None:
    """For a process that sometimes holds the write lock, and so must not be left waiting for a core."""
    _set(LOW_NICENESS, BELOW_NORMAL_PRIORITY_CLASS)


def lowest() -> None:
    """For a process that holds nothing that a page could wait for."""
    _set(LOWEST_NICENESS, IDLE_PRIORITY_CLASS)
    if sys.platform == "linux":
        with suppress(OSError):  # some sandboxes have no such policy
            # Unlike niceness, this makes its core count as free when a page needs one.
            os.sched_setscheduler(0, os.SCHED_IDLE, os.sched_param(0))


def _set(niceness: int, priority_class: int) -> None:
    if sys.platform == "win32":
        import ctypes

        this_process = ctypes.c_void_p(-1)
        ctypes.windll.kernel32.SetPriorityClass(this_process, priority_class)
    else:
        os.nice(niceness)
