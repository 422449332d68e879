from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand
from django.utils import timezone

from labsite.operations.restoring import restore
from labsite.server.console import say
from labsite.text import Text


class Command(BaseCommand):
    help = "Fill an empty laboratory from a backup, on SQLite or PostgreSQL, whichever it was made on."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a file made by `soillab backup`")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        made_at = timezone.localtime(restore(file).made_at)
        call_command("migrate", interactive=False, verbosity=0)  # which also puts the guards in place
        message = Text(
            "The laboratory is restored as it was at {time}. Run `soillab verify`, then start the server.",
            time=f"{made_at:%H:%M %d/%m/%Y}",
        )
        say(message)
