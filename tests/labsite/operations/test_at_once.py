"""People who act in the same instant, each on a connection of their own."""

from decimal import Decimal

from labsite.models import Event
from reports.models import Report
from reports.services.sheets import issue_sheet
from samples import custody
from samples.models import Borehole, Delivery, Sample
from tests.labsite.operations.support import at_once, differences
from tests_app.services.workflow import move


def serials(rows):
    return sorted(int(row.number[-5:]) for row in rows)


def test_two_people_approving_the_same_sheets_approve_each_once(live):
    records = [live.submitted() for _ in range(3)]
    attempts = [(person, record) for person in (live.supervisor, live.manager) for record in records]
    approved = at_once(lambda each: move(each[0], each[1], "approve", each[1].version), attempts)
    assert sorted(record.pk for record in approved if record) == [record.pk for record in records]
    assert (Event.objects.filter(action="record.approved").count(), differences()) == (3, [])


def test_two_people_issuing_the_same_sheets_give_each_one_report_and_its_own_number(live):
    records = [live.approved() for _ in range(3)]
    attempts = [(person, record) for person in (live.supervisor, live.manager) for record in records]
    reports = list(filter(None, at_once(lambda each: issue_sheet(*each), attempts)))
    assert sorted(report.record_id for report in reports) == [record.pk for record in records]
    assert (serials(reports), Report.objects.count(), differences()) == ([1, 2, 3], 3, [])


def test_receipts_sent_together_and_twice_over_number_each_sample_once(live):
    def receive(lorry):
        samples = [
            Sample(
                borehole=Borehole(project=live.project, name="HK2"),
                field_number=f"U{lorry}-{depth}",
                depth_from=Decimal(depth),
                type="disturbed",
            )
            for depth in range(1, 4)
        ]
        return custody.receive(live.technician, Delivery(project=live.project), samples)

    assert serials(filter(None, at_once(receive, [1, 2, 3, 4] * 2))) == [1, 2, 3, 4]
    assert serials(Sample.objects.all()) == list(range(1, 13))
    assert (Borehole.objects.filter(name="HK2").count(), differences()) == (1, [])
