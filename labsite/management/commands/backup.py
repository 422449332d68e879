from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand
from django.utils import timezone

from labsite.operations.backups import back_up
from labsite.server import startup
from labsite.server.console import failure, say
from labsite.text import Text


class Command(BaseCommand):
    help = "Write the database, the stored files and the keys into one new file. The server may keep running."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a new ZIP file, or a folder in which to make a dated one")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        startup.require_laboratory()
        if file.is_dir():
            file /= f"soillab-{timezone.localtime():%Y%m%d-%H%M%S}.zip"
        if file.exists():
            raise failure(Text("{path} exists already. A backup never replaces a file.", path=file))
        faults = back_up(file)
        for fault in faults:
            say(fault)
        say(Text("The backup is in {path}. It holds the laboratory's keys, so keep it private.", path=file))
        if faults:
            raise failure(Text("Stored files are missing or damaged. Keep the older backups, which may hold them."))
