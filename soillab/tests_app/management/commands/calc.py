import json
import sys
from argparse import ArgumentParser
from collections import Counter
from decimal import Decimal
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand
from django.utils import translation

from soillab.labsite.text import LANGUAGES, Text
from soillab.tests_app import methods

LARGEST_MB = 20


class Unreadable(Exception):
    """Its argument is the message."""


class Command(BaseCommand):
    help = "Calculate one sheet, or a list of sheets, given as JSON. Needs no database."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", help="a JSON file, or - for standard input")
        parser.add_argument("--language", choices=LANGUAGES, default=LANGUAGES[0], help="of the messages")

    def handle(self, *args: Any, file: str, language: str, **options: Any) -> None:
        with translation.override(language):
            try:
                given = _parse(_read(file))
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


def _parse(content: bytes) -> Any:
    try:
        # Given bytes, json tells UTF-8, -16 and -32 apart, with or without a mark. Decimal keeps the typed digits.
        return json.loads(content, parse_float=Decimal, parse_int=Decimal, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        message = Text(
            "This is not JSON at line {line}, column {column}: {cause}.",
            line=error.lineno,
            column=error.colno,
            cause=error.msg,
        )
        raise Unreadable(message) from error
    except UnicodeDecodeError as error:
        raise Unreadable(Text("The input is not Unicode text. Save it as UTF-8.")) from error
    except (RecursionError, ArithmeticError) as error:
        raise Unreadable(Text("The input is nested too deeply, or holds an absurd number.")) from error


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if repeated := [name for name, count in Counter(name for name, _ in pairs).items() if count > 1]:
        raise Unreadable(Text("“{name}” is given twice in one object. Keep one.", name=repeated[0]))
    return dict(pairs)
