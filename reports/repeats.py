"""Which issued result sheets are of a repeat that does not count."""

from collections.abc import Iterable

from samples.models import Sample
from tests_app.properties.derived import derive

from .models import Report


def mark_set_aside(reports: Iterable[Report]) -> None:
    """Sets `set_aside` on each. The second of a parallel pair confirms the first, so it is no such repeat."""
    sheets = [report for report in reports if report.record_id and report.is_current]
    if not sheets:
        return
    lost = set()
    samples = Sample.objects.filter(pk__in={sheet.sample_id for sheet in sheets}).select_related("project")
    for derived in derive(list(samples), approved_only=True):
        counting = {source.record.pk for source in derived.count.counting}
        lost |= {source.record.pk for source in derived.count.set_aside if source.record.pair_id not in counting}
    for sheet in sheets:
        sheet.set_aside = sheet.record_id in lost
