"""Why approved results may not go into a report now. Each answer says what to do."""

from collections.abc import Collection, Sequence

from labsite.text import Text
from reports.models import Kind, withdrawn_revisions
from reports.models.withdrawals import SHEETS
from tests_app.models import Borrowing, Revision
from tests_app.sheets.borrowed import stale_objection

# Issuing a withdrawn sheet again is how its figures come back, so a kind does not heed its own withdrawal.
HEEDED: dict[str, Collection[Kind]] = {Kind.SHEET: (), Kind.SAMPLE: (Kind.SHEET,)}


def objection(kind: str, project_id: int, revisions: Sequence[Revision]) -> Text | None:
    return stale_objection(revisions) or _withdrawn(kind, project_id, revisions)


def _withdrawn(kind: str, project_id: int, revisions: Sequence[Revision]) -> Text | None:
    if not (withdrawn := withdrawn_revisions(project_id)):
        return None
    barred = withdrawn_revisions(project_id, HEEDED.get(kind, SHEETS))
    if own := next((revision for revision in revisions if revision.pk in barred), None):
        return Text(
            "The sheet of {record} was withdrawn. Amend the test, void it, or issue its sheet again.", record=own.record
        )
    printed = {revision.pk for revision in revisions}
    copies = Borrowing.objects.filter(source__approved__in=withdrawn - printed).select_related("source", "revision")
    if copy := next((copy for copy in copies if copy.revision_id in printed), None):
        return Text(
            "{record} uses a value from “{source}”, whose sheet was withdrawn. "
            "Amend that test, void it, or issue its sheet again.",
            record=copy.revision.record,
            source=copy.source.test_name,
        )
    return None
