from argparse import ArgumentParser, ArgumentTypeError
from contextlib import suppress
from typing import Any

from django.core.management.base import BaseCommand

from soillab.benchmark import delivery, importing, laboratory, lists, loggers, processes, saving, sheets, volumes

# Those of a group share a laboratory. The pages count its samples, so they need their own.
GROUPS = (
    {
        "calculation": sheets.calculation,
        "loggers": loggers.loggers,
        "queue": lists.queue,
        "sheet": sheets.issuing,
        "delivery": delivery.delivery,
        "growth": delivery.growth,
        "volume": volumes.volume,
        "summary": volumes.summary,
        "saving": saving.saving,
        "import": importing.importing,
    },
    {"pages": lists.pages},
)
NAMES = [name for group in GROUPS for name in group]


class Command(BaseCommand):
    help = "Measure speed on a made-up laboratory, each figure beside its baseline. It never touches real data."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--only", choices=NAMES, action="append", help="may be repeated (default: all)")
        parser.add_argument("--scale", type=_scale, default=1, help="a share of the full sizes, such as 0.1")
        parser.add_argument(
            "--database-url", type=_postgresql, metavar="URL", help="an empty PostgreSQL database (default: SQLite)"
        )

    def handle(
        self, *args: Any, only: list[str] | None, scale: float, database_url: str | None, **options: Any
    ) -> None:
        self._print(f"{processes.hardware()}; {'PostgreSQL' if database_url else 'SQLite'}; scale {scale:g}")
        if scale < 1:
            self._print("The targets are meant for the full sizes.")
        for group in GROUPS:
            if chosen := [measure for name, measure in group.items() if name in (only or NAMES)]:
                with laboratory.made_up(database_url or "", scale) as sandbox:
                    for measure in chosen:
                        for figure in measure(sandbox):
                            self._print(f"\n{figure}")

    def _print(self, text: str) -> None:
        self.stdout.write(text)
        self.stdout.flush()


def _scale(typed: str) -> float:
    with suppress(ValueError):
        if 0 < float(typed) <= 1:
            return float(typed)
    raise ArgumentTypeError("give a number above 0, and at most 1")


def _postgresql(url: str) -> str:
    if not url.startswith(("postgres://", "postgresql://")):
        raise ArgumentTypeError("it must start with postgres://")
    return url
