import secrets
from argparse import SUPPRESS, ArgumentParser
from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand

from labsite.operations import daily
from labsite.server import priority
from labsite.server.console import log_to_file
from labsite.server.heartbeats import heartbeat
from labsite.server.worker_process import stop_with_the_server


class Command(BaseCommand):
    help = "Run background jobs and the daily backup. `serve` starts one worker by itself."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--supervised", action="store_true", help=SUPPRESS)

    def handle(self, *args: Any, supervised: bool, **options: Any) -> None:
        if supervised:
            stop_with_the_server()
            log_to_file("worker")
        priority.low()
        name = secrets.token_hex(16)
        with heartbeat(name), daily.scheduled():
            call_command("db_worker", queue_name="*", reload=False, worker_id=name)
