"""Recalculating a sheet that holds a logger's long series."""

from collections.abc import Iterator
from math import exp

from django.conf import settings
from django.core.management import CommandError
from django.urls import reverse

from tests_app import methods
from tests_app.models import Record
from tests_app.services import orders, readings

from .copying import Copies
from .figures import Cost, Figure, Target
from .laboratory import user
from .processes import Sandbox
from .visits import Visitor, typical

TRIAXIAL = "tcvn8868-2011.cu"
CELL_PRESSURES, BACK_PRESSURE = (300, 400, 600), 200  # kPa
ROWS, GROWTH = 1500, 10


def loggers(sandbox: Sandbox) -> Iterator[Figure]:
    rows = sandbox.scaled(ROWS, least=100)
    short, long, empty = sandbox.run(_recalculate, rows, sandbox.scaled(50, least=2))
    work = f"Live recalculation of a triaxial sheet of {len(CELL_PRESSURES)} × {{:,}} rows"
    yield Figure(work.format(rows), short, "an empty logged-in page", empty, Target(20))
    yield Figure(work.format(GROWTH * rows), long, f"the same at {rows:,} rows", short, Target(12))


def _curve(cell: int, rows: int) -> Iterator[dict[str, str]]:
    """Made up: it rises to a peak near 8 % strain, with a ripple in place of noise."""
    for row in range(rows):
        strain, effective = 21 * row / rows, cell - BACK_PRESSURE
        load = (40 + 1.1 * effective) * strain / 8 * exp(1 - strain / 8) + row % 7 / 10
        pore = BACK_PRESSURE + 0.4 * effective * (1 - exp(-strain / 3))
        yield {"displacement": f"{0.76 * strain:.4f}", "load": f"{load:.2f}", "pore": f"{pore:.1f}"}


def new_sheet(rows: int) -> Record:
    [project], technician = Copies(1, 1).projects, user("technician")
    [record] = orders.order_tests(user("supervisor"), project.samples.all(), [methods.methods()[TRIAXIAL]], technician)
    size = {"diameter": "38", "height": "76", "back_pressure": str(BACK_PRESSURE)}
    specimens = [{"cell": str(cell), **size, "curve": list(_curve(cell, rows))} for cell in CELL_PRESSURES]
    record = readings.replace_readings(technician, record, {"unit": "kPa", "specimens": specimens}, record.version)
    if record.revision.results is None:
        raise CommandError("The triaxial sheet has no results, so it is no fair measure.")
    return record


def _recalculate(rows: int, repeats: int) -> tuple[Cost, ...]:
    settings.ROOT_URLCONF = f"{__package__}.urls"
    records, visitor = (new_sheet(rows), new_sheet(GROWTH * rows)), Visitor(user("technician"))
    costs: tuple[list[Cost], ...] = ([], [], [])
    for turn in range(repeats + 1):
        edits = [["specimens.0.diameter", "38", f"{38 + (turn + 1) / 1000:.3f}"]]
        for record, own in zip(records, costs, strict=False):
            body = {"user": record.assignee_id, "version": record.version, "edits": edits}
            own.append(visitor.post(reverse("record-calculate", args=[record.pk]), body))
        costs[-1].append(visitor.get("/empty/"))
    return tuple(map(typical, costs))
