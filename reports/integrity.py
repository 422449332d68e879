"""A report's file is checked against its row, so the row is checked here against the history."""

from collections import defaultdict
from collections.abc import Iterator

from django.db.models import Exists, OuterRef

from labsite.bulk import batches
from labsite.models import Event
from labsite.operations.verifying import check, logged_value
from labsite.text import Text

from .models import Report, Status

# The codes as they are stored. Importing their actions would load the PDF libraries for every `migrate`.
STATE_AFTER = {
    "report.issued": Status.ISSUED,
    "report.replaced": Status.REPLACED,
    "report.withdrawn": Status.WITHDRAWN,
}
LOGGED_HASHES = {"sealed": "sha256", "countersigned": "countersigned_sha256"}


@check
def reports_are_as_logged() -> Iterator[Text]:
    events = Event.objects.filter(subject_type=Report._meta.label_lower)
    for reports in batches(Report.objects.order_by("pk").iterator()):
        histories = defaultdict(list)
        for event in events.filter(subject_id__in=[report.pk for report in reports]):
            histories[event.subject_id].append(event)
        for report in reports:
            for fault in _faults_of(report, histories[report.pk]):
                yield Text("{subject}: {fault}", subject=report, fault=fault)
    issues = events.filter(action="report.issued")
    for event in issues.exclude(Exists(Report.objects.filter(pk=OuterRef("subject_id")))).iterator():
        yield Text("Entry {position} of the history issued a report that is gone.", position=event.position)


def _faults_of(report: Report, history: list[Event]) -> Iterator[Text]:
    states = [Status.RESERVED, *(STATE_AFTER[event.action] for event in history if event.action in STATE_AFTER)]
    if report.state != states[-1]:
        yield Text("The report's state is not the one in the history.")
    for file, field in LOGGED_HASHES.items():
        logged = ["", *filter(None, (logged_value(event, field) for event in history))][-1]
        if getattr(report, field) != logged or bool(getattr(report, file)) != bool(logged):
            yield Text("The report's file is not the one in the history.")
