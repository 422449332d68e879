"""The made-up laboratory. One sample goes through the real services, and all others are copies of it."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path

from django.core.management import CommandError
from django.db import connection

from labsite.models import Laboratory, User
from labsite.operations.database import drop_table
from labsite.server import startup
from labsite.services import writing
from reports.services.sheets import issue_sheet
from samples import custody, services
from samples.models import Borehole, Delivery, Layer, Project, Sample
from soillab.demo import people, projects
from soillab.demo.bench import Bench
from soillab.demo.soils import LOAM

from .processes import Sandbox

METHODS = (projects.HYDROMETER, projects.LIMITS, projects.MOISTURE, projects.RING, projects.PYCNOMETER)
ORIGINAL = "ORIGINAL"


@contextmanager
def made_up(database_url: str, scale: float) -> Iterator[Sandbox]:
    """Afterwards the folder is gone, and the database is empty again."""
    with tempfile.TemporaryDirectory(prefix="soillab-bench-") as folder:
        sandbox = Sandbox(Path(folder), database_url, scale)
        if database_url:
            sandbox.run(_require_empty)
        try:
            sandbox.run(_start)
            yield sandbox
        finally:
            if database_url:
                sandbox.run(_drop_tables)


def _require_empty() -> None:
    if connection.introspection.table_names(include_views=True):
        raise CommandError("That database has tables, and the benchmark will not touch it. Name an empty one.")


def _drop_tables() -> None:
    for table in connection.introspection.table_names():
        drop_table(table)


def _start() -> None:
    startup.check_pango()
    startup.migrate()
    found()


def found() -> None:
    with writing():
        users = people.found("http://127.0.0.1:8000")
        Laboratory.objects.update(is_demo=False)  # else `serve` would refuse it
        bench = Bench(users)
        project = Project(client_id=users["client"].client_id, code=ORIGINAL, name="Hồ chứa (giả định)")
        project = services.save_project(bench.supervisor, project)
        sample = Sample(
            borehole=Borehole(project=project, name="HK1"),
            layer=services.save_layer(bench.supervisor, Layer(project=project, name="1", description=LOAM.description)),
            field_number="U1",
            depth_from=Decimal(1),
            type=Sample.Type.UNDISTURBED,
            description=LOAM.description,
        )
        custody.receive(bench.technician, Delivery(project=project), [sample])
        records = [bench.approve(record, LOAM.soil) for record in bench.order([sample], *METHODS)]
    for record in records:
        issue_sheet(bench.supervisor, record)


def original() -> Sample:
    return Sample.objects.get(project__code=ORIGINAL)


def user(login: str) -> User:
    return User.objects.get(username=login)
