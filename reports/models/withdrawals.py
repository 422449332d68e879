"""
Which figures are withdrawn. Every table, volume, export and flag follows this one rule.

Withdrawing a result sheet or a sample sheet withdraws the revisions that it printed, and their records' earlier ones.
Two things keep a revision standing: a current result sheet of its own, and the same kind of sheet issued again.
Every revision of a voided test is withdrawn.
"""

from collections.abc import Collection

from django.db.models import Exists, OuterRef, Q

from samples.models import Project
from tests_app.models import Revision, State

from .reports import Inclusion, Kind, Status

SHEETS = (Kind.SHEET, Kind.SAMPLE)


def withdrawn_revisions(project: Project | int, kinds: Collection[Kind] = SHEETS) -> set[int]:
    """The ids of the revisions whose figures nothing may give a client. `kinds` are the sheets that are heeded."""
    return set(records_by_withdrawn_revision(project, kinds))


def records_by_withdrawn_revision(project: Project | int, kinds: Collection[Kind] = SHEETS) -> dict[int, int]:
    again = Inclusion.objects.filter(revision=OuterRef("revision")).filter(
        Q(report__kind=Kind.SHEET, report__state=Status.ISSUED)
        | Q(report__kind=OuterRef("report__kind"), report__gt=OuterRef("report"))
    )
    lost = Inclusion.objects.filter(
        ~Exists(again), revision__record__project=project, report__state=Status.WITHDRAWN, report__kind__in=kinds
    )
    voided = Revision.objects.filter(record__state=State.VOIDED, record__project=project)
    found = dict(voided.order_by().values_list("pk", "record"))
    if last := dict(lost.order_by("revision_id").values_list("revision__record", "revision")):
        revisions = Revision.objects.filter(record__in=lost.values("revision__record")).values_list("pk", "record")
        found |= {pk: record for pk, record in revisions if pk <= last.get(record, 0)}
    return found
