"""The everyday pages, in a young laboratory and in one with ten years behind it."""

from collections.abc import Iterator

from django.conf import settings

from tests_app.desk import queue_index
from tests_app.models import Record, State
from tests_app.services.storing import with_sheet

from .copying import NEWEST, Copies, settle
from .figures import Cost, Figure, Target
from .laboratory import METHODS, user
from .processes import Sandbox
from .visits import Visitor, typical

PROJECTS, SAMPLES_A_PROJECT = 5, 200
PAST_BATCHES, DAYS_A_BATCH = 99, 37  # each as large as the young laboratory


def pages(sandbox: Sandbox) -> Iterator[Figure]:
    size, repeats = sandbox.scaled(SAMPLES_A_PROJECT, least=4), sandbox.scaled(9)
    batches = PAST_BATCHES if sandbox.scale >= 0.1 else 1
    young = sandbox.run(_visit_young, size, repeats)
    sandbox.run(_add_past, size, batches)
    few, many = PROJECTS * size, PROJECTS * size * (1 + batches)
    for name, cost in sandbox.run(_visit, size, repeats).items():
        work = f"{name}, with {many:,} samples and {many * len(METHODS):,} records"
        yield Figure(work, cost, f"with {few:,} samples", young[name], Target(2, same_queries=True))


def queue(sandbox: Sandbox) -> Iterator[Figure]:
    samples = sandbox.scaled(SAMPLES_A_PROJECT, least=4)
    full, empty = sandbox.run(_visit_queue, samples, sandbox.scaled(50, least=2))
    work = f"The review queue, with {samples * len(METHODS):,} tests waiting"
    yield Figure(work, full, "an empty logged-in page", empty, Target(20))


def _visit_queue(samples: int, repeats: int) -> tuple[Cost, Cost]:
    settings.ROOT_URLCONF = f"{__package__}.urls"
    copies = Copies(1, samples)
    copies.add_records(copies.numbers, State.SUBMITTED)
    queue_index.judge(list(with_sheet(Record.objects.filter(project__in=copies.projects))))  # as submitting does
    settle()
    visitor = Visitor(user("supervisor"))
    full, empty = zip(*((visitor.get("/queue/"), visitor.get("/empty/")) for _ in range(repeats + 1)), strict=True)
    return typical(list(full)), typical(list(empty))


def _addresses(size: int) -> dict[str, tuple[str, str]]:
    project = NEWEST - size
    return {
        "A technician's home page": ("technician", "/work/"),
        "A supervisor's home page": ("supervisor", "/work/"),
        "The review queue": ("supervisor", "/queue/"),
        "Waiting to be issued": ("supervisor", "/to-issue/"),
        "Sample sheets to issue": ("supervisor", "/to-issue/samples/"),
        "The overview": ("manager", "/overview/"),
        "A search for one sample": ("technician", f"/search/?q=ct{project}+hk1+u3"),
        "A search for common words": ("technician", "/search/?q=hk1+u"),
        "A search that finds nothing": ("technician", "/search/?q=hk1+nothing"),
        "The list of projects": ("technician", "/projects/"),
        "A project": ("technician", f"/projects/{project}/"),
        "The list of samples": ("technician", "/samples/"),
        "The list of records": ("technician", "/records/"),
        "The list of reports": ("technician", "/reports/"),
    }


def _visit_young(size: int, repeats: int) -> dict[str, Cost]:
    """The newest project is under way, and the others are finished."""
    copies, quarter = Copies(PROJECTS, size), size // 4
    numbers = copies.numbers
    copies.add_records(numbers[: -3 * quarter], State.APPROVED, issued=True)
    copies.add_records(numbers[-3 * quarter : -2 * quarter], State.APPROVED)
    copies.add_records(numbers[-2 * quarter : -quarter], State.SUBMITTED)
    copies.add_records(numbers[-quarter:], State.DRAFT)
    return _visit(size, repeats)


def _add_past(size: int, batches: int) -> None:
    for batch in range(1, batches + 1):
        copies = Copies(PROJECTS, size, days=batch * DAYS_A_BATCH)
        copies.add_records(copies.numbers, State.APPROVED, issued=True, bare=True)


def _visit(size: int, repeats: int) -> dict[str, Cost]:
    settle()
    costs = {}
    for name, (login, address) in _addresses(size).items():
        visitor = Visitor(user(login))
        costs[name] = typical([visitor.get(address) for _ in range(repeats + 1)])
    return costs
