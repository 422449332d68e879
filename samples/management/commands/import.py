import json
import re
import sys
from argparse import ArgumentParser, ArgumentTypeError
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import DatabaseError
from django.utils import timezone, translation

from labsite.access import STAFF
from labsite.models import User
from labsite.services import Refused
from labsite.tables import LARGEST_MB, LEGACY_FONTS, column_number
from labsite.text import LANGUAGES, Text, code_key, composed
from samples.importing import services
from samples.importing.dates import DATE_ORDERS
from samples.importing.listing import Listing, Options
from samples.importing.plan import plan_import
from samples.importing.reading import read_listing
from samples.importing.vocabulary import ROLES
from samples.models import Project, Sample


class Command(BaseCommand):
    help = "Import samples from a spreadsheet, CSV, text or AGS4 file: all of them, or none."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", help="the list, or - for standard input")
        parser.add_argument("--preview", action="store_true", help="only print what was read; needs no database")
        parser.add_argument("--project", metavar="CODE", help="the project that takes the samples")
        parser.add_argument("--user", metavar="LOGIN", help="whom the history names (default: the command line)")
        parser.add_argument("--received-on", type=date.fromisoformat, metavar="YYYY-MM-DD", help="(default: today)")
        parser.add_argument("--sheet", default="", help="its name or number (default: the first that lists samples)")
        parser.add_argument("--encoding", default="", help="of a text file, such as cp1258 (default: from its bytes)")
        parser.add_argument("--legacy-font", choices=LEGACY_FONTS, default="", help="(default: by each cell's font)")
        parser.add_argument("--date-order", choices=DATE_ORDERS, default="", help="(default: by the dates, else dmy)")
        parser.add_argument("--header-row", type=int, metavar="N", help="the first row of headings; 0 if there is none")
        parser.add_argument(
            "--column",
            type=_column,
            action="append",
            default=[],
            metavar="LETTER=ROLE",
            help=f"what a column holds: {', '.join(ROLES)}, or nothing to leave it out; may be repeated",
        )
        parser.add_argument("--language", choices=LANGUAGES, default=LANGUAGES[0], help="of the messages")

    def handle(self, *args: Any, file: str, preview: bool, project: str | None, language: str, **given: Any) -> None:
        if not (preview or project):
            raise CommandError("Give --project CODE to import, or --preview to see what the file holds.", returncode=2)
        options = Options(
            sheet=given["sheet"],
            encoding=given["encoding"],
            legacy_font=given["legacy_font"],
            date_order=given["date_order"],
            header_row=given["header_row"],
            columns=dict(given["column"]),
        )
        with translation.override(language):
            try:
                content = _content_of(file)
                listing = read_listing(content, options)
                if project:
                    source = services.Source.of(Path(file).name, content)
                    answer = _into_project(project, listing, source, preview, given["user"], given["received_on"])
                else:
                    answer = listing.as_json()
            except Refused as refusal:
                answer = {
                    "samples": [],
                    "notes": [],
                    "errors": [{"row": None, "column": None, "message": str(refusal)}],
                }
        # ASCII escapes survive a Windows console and any pipe.
        self.stdout.write(json.dumps(answer, ensure_ascii=not sys.stdout.isatty(), indent=2))
        if answer["errors"]:
            sys.exit(1)


def _content_of(file: str) -> bytes:
    try:
        with sys.stdin.buffer if file == "-" else Path(file).open("rb") as stream:
            return stream.read(LARGEST_MB * 2**20 + 1)
    except OSError as error:
        raise Refused(Text("{file} cannot be read: {cause}.", file=file, cause=error.strerror)) from error


def _into_project(
    code: str, listing: Listing, source: services.Source, preview: bool, login: str | None, received_on: date | None
) -> dict[str, Any]:
    project = _project(code)
    actor = User.objects.filter(username=login).first() if login else None
    if login and not (actor and STAFF.admits(actor)):
        raise Refused(Text("“{login}” is not the login of an active member of staff.", login=login))
    received_on = received_on or timezone.localdate()
    plan = plan_import(project, listing, received_on)
    answer = replace(listing, notes=plan.notes, errors=plan.errors).as_json()
    if preview:
        return answer
    created: list[Sample] = []
    if not plan.errors and actor:
        created = services.import_samples(actor, project, listing, source, received_on)
    elif not plan.errors:
        created = services.import_from_command_line(project, listing, source, received_on)
    return answer | {"created": len(created), "existing": len(plan.known)}


def _project(code: str) -> Project:
    try:
        alike = [project for project in Project.objects.all() if code_key(project.code) == code_key(code)]
        return alike[0] if len(alike) == 1 else Project.objects.get(code=composed(code))
    except Project.DoesNotExist as error:
        raise Refused(Text("No project has the code “{code}”.", code=code)) from error
    except DatabaseError as error:
        message = Text("The laboratory's database cannot be opened ({cause}). Check SOILLAB_DATA_DIR.", cause=error)
        raise Refused(message) from error


def _column(given: str) -> tuple[int, str]:
    found = re.fullmatch(r"([A-Za-z]{1,2})=(\w*)", given)
    if not found or found[2] not in ("", *ROLES):
        raise ArgumentTypeError(f"write it like C=sample, with one of: {', '.join(ROLES)}")
    return column_number(found[1]), found[2]
