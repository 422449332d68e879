"""One sheet: calculating it while someone types, and issuing it."""

from collections.abc import Iterator

from django.conf import settings
from django.urls import reverse

from labsite import pdf
from labsite.models import Laboratory
from reports.models import Report
from reports.printing import sheet
from reports.printing.frame import Frame
from reports.services.sheets import issue_sheet
from soillab.demo.projects import HYDROMETER, MOISTURE
from tests_app.models import Record, State
from tests_app.services.storing import with_sheet
from tests_app.sheets import paths
from tests_app.sheets.assessment import replay

from .copying import Copies
from .figures import Cost, Figure, Stopwatch, Target
from .laboratory import user
from .processes import Sandbox
from .visits import Visitor, typical

CELL = "observations.0.temperature"


def calculation(sandbox: Sandbox) -> Iterator[Figure]:
    live, empty = sandbox.run(_calculate, sandbox.scaled(300, least=2))
    yield Figure("Live recalculation of a hydrometer sheet", live, "an empty logged-in page", empty, Target(4))


def issuing(sandbox: Sandbox) -> Iterator[Figure]:
    for name, (issued, rendered) in sandbox.run(_issue, sandbox.scaled(10)).items():
        yield Figure(f"Issuing one sealed {name} sheet", issued, "WeasyPrint alone", rendered, Target(1.5))


def new_records(count: int, state: State, method_id: str = HYDROMETER) -> list[Record]:
    copies = Copies(1, count)
    copies.add_records(copies.numbers, state)
    return list(with_sheet(Record.objects.filter(project__in=copies.projects, current__method_id=method_id)))


def reading(record: Record, turn: int) -> str:
    """Another text for `CELL` at each turn, near enough to the first to keep the sheet complete."""
    return f"{float(paths.value_at(record.revision.typed, CELL)) + (turn + 1) / 1000:.3f}"


def html_of(report: Report) -> str:
    assert report.record
    return sheet.html(Frame(Laboratory.current(), report.project, report), replay(report.record.revision))


def _calculate(repeats: int) -> tuple[Cost, Cost]:
    settings.ROOT_URLCONF = f"{__package__}.urls"
    [record], visitor = new_records(1, State.DRAFT), Visitor(user("technician"))
    address, live, empty = reverse("record-calculate", args=[record.pk]), [], []
    for turn in range(repeats + 1):
        edits = [[CELL, "", reading(record, turn)]]
        live.append(visitor.post(address, {"user": record.assignee_id, "version": record.version, "edits": edits}))
        empty.append(visitor.get("/empty/"))
    return typical(live), typical(empty)


def _issue(repeats: int) -> dict[str, tuple[Cost, Cost]]:
    """The heaviest sheet, and the lightest, on which all but WeasyPrint weighs most."""
    supervisor, found = user("supervisor"), {}
    for name, method_id in {"hydrometer": HYDROMETER, "moisture": MOISTURE}.items():
        issued, rendered = [], []
        for record in new_records(repeats + 1, State.APPROVED, method_id):
            with Stopwatch() as whole:
                report = issue_sheet(supervisor, record)
            html = html_of(report)
            with Stopwatch() as alone:
                pdf.render(html)
            issued.append(Cost(whole.seconds))
            rendered.append(Cost(alone.seconds))
        found[name] = typical(issued), typical(rendered)
    return found
