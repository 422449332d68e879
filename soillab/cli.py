"""The `soillab` command. Its subcommands are Django management commands."""

import io
import os
import sys
from contextlib import suppress

from django.core.management import execute_from_command_line
from django.db import OperationalError, ProgrammingError

from labsite import data_folder
from labsite.server.console import bilingual
from labsite.text import Text


def main() -> None:
    _print_any_letter()
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labsite.settings")
    if sys.argv[1:2] == ["demo"] and not os.environ.get(data_folder.VARIABLE):
        os.environ[data_folder.VARIABLE] = str(data_folder.DEMO)
    if sys.argv[1:2] == ["migrate"]:
        data_folder.create()
    try:
        execute_from_command_line(["soillab", *sys.argv[1:]])
    except (OperationalError, ProgrammingError) as error:
        if "--traceback" in sys.argv:
            raise
        sys.exit(bilingual(_advice_on(error)))


def _print_any_letter() -> None:
    """On Windows, redirected output takes the system's code page, which lacks Vietnamese."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if os.environ.get("PYTHONIOENCODING") else "utf-8", errors="replace")


def _advice_on(error: Exception) -> Text:
    from labsite.server import startup  # imports models, so only once Django is set up

    with suppress(OperationalError):
        if not startup.has_tables():
            return startup.no_laboratory()
        if startup.needs_migrating():
            return startup.NOT_UPGRADED
    return Text("The database cannot be used: {cause}", cause=str(error).strip())
