from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand

from labsite import data_folder
from labsite.accounts import first_run
from labsite.server import startup
from labsite.server.console import failure
from labsite.text import Text


class Command(BaseCommand):
    help = "Run the laboratory: set up or upgrade its data, then serve it, with a worker for background jobs."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        startup.add_address_arguments(parser)

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        with startup.listen(host, port) as listener, startup.sole_server():
            if startup.holds_a_demo():
                message = Text(
                    "{folder} holds a demonstration's made-up data. Open it with `soillab demo`, "
                    "or name another folder in SOILLAB_DATA_DIR.",
                    folder=data_folder.location(),
                )
                raise failure(message)
            startup.prepare()
            startup.announce(listener)
            if first_run.is_open():
                first_run.print_code()
            startup.run(listener)
