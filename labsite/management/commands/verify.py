from argparse import ArgumentParser, ArgumentTypeError
from re import fullmatch
from typing import Any

from django.core.management.base import BaseCommand

from labsite.operations import verifying
from labsite.server import startup
from labsite.server.console import failure, say
from labsite.text import Text


def _hash(typed: str) -> str:
    if not fullmatch("[0-9a-f]{64}", typed := typed.strip().lower()):
        raise ArgumentTypeError("a hash is 64 hexadecimal digits")
    return typed


class Command(BaseCommand):
    help = "Check the history, the stored files, the approved results and the guards. Exits 1 on a difference."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--head", type=_hash, help="a hash printed earlier, which must still be in the history")

    def handle(self, *args: Any, head: str | None, **options: Any) -> None:
        startup.require_laboratory()
        if startup.needs_migrating():
            raise failure(startup.NOT_UPGRADED)
        found, last = verifying.run(head or "")
        for difference in found:
            say(difference)
        if found:
            raise failure(Text("Differences found: {count}", count=len(found)))
        say(Text("No difference was found."))
        if last:
            say(Text("The history ends at entry {position}. Note down its hash:", position=last.position))
            say(last.hash)
