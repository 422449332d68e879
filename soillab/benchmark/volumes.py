"""A project's long reports."""

import re
from collections.abc import Iterator

from django.core.management import CommandError

from labsite import pdf
from reports import files
from reports.models import Kind, Report
from reports.printing.binding import count_pages
from reports.volumes.issuing import issue_summary, issue_volume
from samples.models import Project
from tests_app.models import State

from .copying import Copies, settle
from .figures import Cost, Figure, Stopwatch, Target
from .laboratory import METHODS, user
from .processes import Sandbox, peak_mb
from .sheets import html_of

GROWTH = 10
IN_PROPORTION = Target(12, under_mb=1024)
COPIED = f"The sheets are copies of {len(METHODS)} issued ones. All else in the volume is rendered, and timed."


def volume(sandbox: Sandbox) -> Iterator[Figure]:
    samples = sandbox.scaled(200 // len(METHODS))
    sheets, (small, large) = samples * len(METHODS), sandbox.run(_add_projects, samples)
    bound, in_one_go = sandbox.run(_issue, small, Kind.VOLUME), sandbox.run(_render_in_one_go, small)
    target = Target(1 / 8, under_mb=500)
    yield Figure(f"A volume of {sheets:,} sheets", bound, "rendering them in one go", in_one_go, target, COPIED)
    longer = sandbox.run(_issue, large, Kind.VOLUME)
    yield Figure(f"A volume of {GROWTH * sheets:,} sheets", longer, f"the same at {sheets:,}", bound, IN_PROPORTION)


def summary(sandbox: Sandbox) -> Iterator[Figure]:
    rows = sandbox.scaled(200)
    short, long = (sandbox.run(_issue, project, Kind.SUMMARY) for project in sandbox.run(_add_projects, rows))
    yield Figure(f"A summary PDF of {GROWTH * rows:,} rows", long, f"the same at {rows:,}", short, IN_PROPORTION)


def _add_projects(samples: int) -> list[int]:
    projects = []
    for size in (samples, GROWTH * samples):
        copies = Copies(1, size)
        copies.add_records(copies.numbers, State.APPROVED, issued=True)
        projects.append(copies.projects[0].pk)
    settle()
    return projects


def _issue(project_id: int, kind: Kind) -> Cost:
    pdf.render("warm")  # a worker has WeasyPrint and its fonts loaded
    issue = issue_volume if kind == Kind.VOLUME else issue_summary
    with Stopwatch() as watch:
        issue(user("supervisor"), Project.objects.get(pk=project_id))
    return Cost(watch.seconds, peak_mb=peak_mb())


def _render_in_one_go(project_id: int) -> Cost:
    """Only WeasyPrint is timed, and only on the sheets."""
    pdf.render("warm")
    sheets = Report.objects.filter(project=project_id, kind=Kind.SHEET)
    parts = [re.split(r"</?body", html_of(report)) for report in sheets]
    # Each sheet's body becomes a section, with its class and the rules for that class.
    head = re.sub(r"\bbody\.", "section.", parts[0][0])
    sections = "".join(f'<section style="break-before: page"{body}</section>' for _head, body, _tail in parts)
    with Stopwatch() as watch:
        content = pdf.render(f"{head}<body>{sections}</body></html>")
    cost = Cost(watch.seconds, peak_mb=peak_mb())
    if count_pages(content) != sum(count_pages(files.unsealed(report)) for report in sheets):
        raise CommandError("The baseline does not have the sheets' own pages, so it is no fair comparison.")
    return cost
