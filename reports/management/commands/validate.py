import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils import translation

from labsite import pdf
from labsite.text import LANGUAGES, Text
from reports.validation import document, running

DIFFERS, NOT_WRITTEN = 1, 2


class Command(BaseCommand):
    help = "Run the worked cases, and write a PDF for the assessor. Needs no database. Exits with 1 on a difference."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--output", type=Path, metavar="FILE", help="by default, a dated name in this folder")
        parser.add_argument("--language", choices=LANGUAGES, default=LANGUAGES[0], help="of the PDF and the messages")

    def handle(self, *args: Any, output: Path | str | None, language: str, **options: Any) -> None:
        with translation.override(language):
            validation = running.run()
            for series in validation.series:
                for trial in series.failures:
                    places = ", ".join(each.path for each in trial.comparisons if not each.agrees)
                    self.stdout.write(f"{trial.case.method}, {trial.case.name}: {places}")
            self.stdout.write(str(validation.verdict))
            self._write(validation, Path(output or document.file_name()))
        if not validation.passed:
            sys.exit(DIFFERS)

    def _write(self, validation: running.Validation, file: Path) -> None:
        if advice := pdf.missing_libraries():
            raise CommandError(advice, returncode=NOT_WRITTEN)
        content = document.render(validation)
        try:
            file.write_bytes(content)
        except OSError as error:
            message = Text("{file} cannot be written: {cause}.", file=file, cause=error.strerror)
            raise CommandError(str(message), returncode=NOT_WRITTEN) from error
        self.stdout.write(str(file))
