"""Delivering a project: from approved tests to a sealed volume."""

import os
from collections.abc import Iterator

from labsite import pdf
from reports import files
from reports.models.jobs import Contents
from reports.printing import renderers
from reports.printing.binding import count_pages
from reports.volumes.issuing import issue_volume
from samples.models import Project
from tests_app.models import State

from .copying import Copies, settle
from .figures import Cost, Figure, Stopwatch, Target
from .laboratory import METHODS, user
from .processes import ChildrensMemory, Sandbox, peak_mb

SAMPLES, GROWTH = 100, 10
MOST_PAGES = 130  # for 100 samples


def delivery(sandbox: Sandbox) -> Iterator[Figure]:
    samples = sandbox.scaled(SAMPLES)
    cost, pages, note = _measure(sandbox, samples, Contents.SAMPLES)
    old, old_pages, _note = _measure(sandbox, samples, Contents.TESTS)
    yield Figure(
        f"{samples:,} samples of {len(METHODS)} tests, from approved to a sealed volume of sample sheets",
        cost,
        "a sheet for every test, in one process",
        old,
        Target(1 / 5, under_mb=1500),
        f"{note}; the baseline has {old_pages:,} pages",
        fault=samples == SAMPLES and pages > MOST_PAGES,
    )


def growth(sandbox: Sandbox) -> Iterator[Figure]:
    samples = sandbox.scaled(SAMPLES)
    (few, *_), (many, _pages, note) = (
        _measure(sandbox, size, Contents.SAMPLES) for size in (samples, GROWTH * samples)
    )
    work = f"A volume of {GROWTH * samples:,} sample sheets, from approved"
    yield Figure(work, many, f"the same at {samples:,}", few, Target(11), note)


def approved_project(samples: int) -> Project:
    copies = Copies(1, samples)
    copies.add_records(copies.numbers, State.APPROVED)
    return copies.projects[0]


def _measure(sandbox: Sandbox, samples: int, contents: Contents) -> tuple[Cost, int, str]:
    return sandbox.run(_deliver, sandbox.run(_add_project, samples), contents)


def _add_project(samples: int) -> int:
    project = approved_project(samples)
    settle()
    return project.pk


def _deliver(project_id: int, contents: Contents) -> tuple[Cost, int, str]:
    """Its cost, its pages, and a note. The renderers' start is timed, since a worker starts them for each volume."""
    if contents == Contents.TESTS:
        renderers.MOST = 1
    pdf.render("warm")
    before = sum(os.times()[:4])
    with ChildrensMemory() as children, Stopwatch() as watch:
        volume = issue_volume(user("supervisor"), Project.objects.get(pk=project_id), contents=contents)
    processor, own, pages = sum(os.times()[:4]) - before, peak_mb(), count_pages(files.unsealed(volume))
    peak = None if own is None or children.peak_mb is None else own + children.peak_mb
    note = f"{pages:,} pages; {processor:.1f} s of processor time, or {processor / watch.seconds:.1f} cores kept busy"
    return Cost(watch.seconds, peak_mb=peak), pages, note
