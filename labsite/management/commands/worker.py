import os
import secrets
import sys
from argparse import SUPPRESS, ArgumentParser
from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand

from labsite.operations import daily
from labsite.server.console import log_to_file
from labsite.server.heartbeats import heartbeat
from labsite.server.worker_process import stop_with_the_server

NICENESS = 10  # not the lowest, as it sometimes holds the write lock
BELOW_NORMAL_PRIORITY_CLASS = 0x4000


class Command(BaseCommand):
    help = "Run background jobs and the daily backup. `serve` starts one worker by itself."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--supervised", action="store_true", help=SUPPRESS)

    def handle(self, *args: Any, supervised: bool, **options: Any) -> None:
        if supervised:
            stop_with_the_server()
            log_to_file("worker")
        _give_way()
        name = secrets.token_hex(16)
        with heartbeat(name), daily.scheduled():
            call_command("db_worker", queue_name="*", reload=False, worker_id=name)


def _give_way() -> None:
    """So that technicians do not feel a volume being built."""
    if sys.platform == "win32":
        import ctypes

        this_process = ctypes.c_void_p(-1)
        ctypes.windll.kernel32.SetPriorityClass(this_process, BELOW_NORMAL_PRIORITY_CLASS)
    else:
        os.nice(NICENESS)
