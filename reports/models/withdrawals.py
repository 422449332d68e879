"""
Which figures are withdrawn. Every table, volume, export and flag follows this one rule.

Withdrawing a result sheet or a sample sheet withdraws the revisions that it printed, and their records' earlier ones.
Two things keep a revision standing: a current result sheet of its own, and the same kind of sheet issued again.
"""

from django.db.models import Exists, OuterRef, Q, QuerySet

from samples.models import Project
from tests_app.models import Revision

from .reports import Inclusion, Kind, Status


def withdrawals(project: Project | int) -> QuerySet[Inclusion]:
    """The rows of withdrawn sheets whose figures have not been issued again."""
    again = Inclusion.objects.filter(revision=OuterRef("revision")).filter(
        Q(report__kind=Kind.SHEET, report__state=Status.ISSUED)
        | Q(report__kind=OuterRef("report__kind"), report__gt=OuterRef("report"))
    )
    lost = Inclusion.objects.filter(report__project=project, report__state=Status.WITHDRAWN)
    return lost.filter(~Exists(again), report__kind__in=[Kind.SHEET, Kind.SAMPLE])


def withdrawn_revisions(project: Project | int) -> set[int]:
    """The ids of the revisions whose figures nothing may give a client."""
    last = dict(withdrawals(project).order_by("revision_id").values_list("revision__record", "revision"))
    revisions = Revision.objects.filter(record__in=withdrawals(project).values("revision__record")) if last else None
    if revisions is None:
        return set()
    return {pk for pk, record in revisions.values_list("pk", "record") if pk <= last.get(record, 0)}
