"""Copies of other tests' values whose source has changed since."""

from collections.abc import Iterable
from decimal import Decimal

from labsite.text import Text, local_number
from tests_app.models import Borrowing, Revision

from . import paths


def stale_objection(revisions: Iterable[Revision]) -> Text | None:
    """Why these revisions cannot be issued: one holds a copy that is neither updated nor kept with a reason."""
    stale = Borrowing.objects.filter(revision__in=[revision.pk for revision in revisions], source_changed=True)
    copy = stale.select_related("revision__record__sample", "source").first()
    return copy and Text(
        "{record}: “{cell}” = {value} was taken from “{source}”, which has changed since. "
        "Update it, or keep it with a reason.",
        record=copy.revision.record,
        cell=paths.describe(copy.revision.method.readings, copy.path),
        value=local_number(copy.value),
        source=copy.source.test_name,
    )


def kept_copies(revisions: Iterable[Revision]) -> dict[int, list[Text]]:
    """By revision's key, what a report says of each copy that was kept."""
    by_key = {revision.pk: revision for revision in revisions}
    notes: dict[int, list[Text]] = {}
    for copy in Borrowing.objects.filter(revision__in=by_key, source_changed=False).exclude(kept_reason=""):
        steps = paths.trace(by_key[copy.revision_id].method.readings, copy.path)
        notes.setdefault(copy.revision_id, []).append(_kept(steps[-1][0].label, copy))
    return notes


def _kept(label: Text, copy: Borrowing) -> Text:
    values = {"cell": label, "value": Decimal(copy.value), "reason": copy.kept_reason}
    if not copy.source_value:
        return Text(
            "{cell}: {value} is kept, although the test it came from no longer gives it. Reason: {reason}", **values
        )
    return Text(
        "{cell}: {value} is kept, although the sample's result is now {now}. Reason: {reason}",
        now=Decimal(copy.source_value),
        **values,
    )
