import json
import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand
from django.utils import translation

from labsite.strict_json import LARGEST_MB, Unreadable, parse
from labsite.text import LANGUAGES, Text
from tests_app import methods


class Command(BaseCommand):
    help = "Calculate one sheet, or a list of sheets, given as JSON. Needs no database."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", help="a JSON file, or - for standard input")
        parser.add_argument("--language", choices=LANGUAGES, default=LANGUAGES[0], help="of the messages")

    def handle(self, *args: Any, file: str, language: str, **options: Any) -> None:
        with translation.override(language):
            try:
                given = parse(_read(file))
            except Unreadable as error:
                given, answers = None, [{"errors": [{"field": "", "message": str(error)}]}]
            else:
                answers = [methods.answer(sheet) for sheet in (given if isinstance(given, list) else [given])]
        # ASCII escapes survive a Windows console and any pipe.
        printed = answers if isinstance(given, list) else answers[0]
        self.stdout.write(json.dumps(printed, ensure_ascii=not sys.stdout.isatty(), allow_nan=False, indent=2))
        if any("errors" in answer for answer in answers):
            sys.exit(1)


def _read(file: str) -> bytes:
    limit = LARGEST_MB * 2**20
    try:
        with sys.stdin.buffer if file == "-" else Path(file).open("rb") as stream:
            content = stream.read(limit + 1)
    except OSError as error:
        raise Unreadable(Text("{file} cannot be read: {cause}.", file=file, cause=error.strerror)) from error
    if len(content) > limit:
        raise Unreadable(Text("The input is over the limit of {most} MB.", most=LARGEST_MB))
    return content
