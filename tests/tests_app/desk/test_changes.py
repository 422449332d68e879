from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django.utils import timezone

from labsite import history
from labsite.services import Refused
from tests_app import methods
from tests_app.desk import changes
from tests_app.desk.changes import Changes
from tests_app.desk.worklists import WORKLISTS
from tests_app.services.storing import fresh

from .making import move, registered_tin, seen, ticks, with_first_tin

pytestmark = pytest.mark.usefixtures("english")
WHY = "Ghi theo phiếu giấy"
RING, OTHER_RING = "14tcn126-2002.ring", "tcvn4202-1995.ring"


def day(offset):
    return timezone.localdate() + timedelta(offset)


def old_sample(lab):
    return lab.sample(received_on=day(-10))


def post(client, name, records, **given):
    return client.post(reverse(name, query={"record": ticks(*records)}), {"reason": WHY, **given}, follow=True)


def reasons(record):
    return {entry.first.note for entry in history.entries_of(record)}


def test_date_method_assignee_and_due_date_change_together_with_the_reason_in_each_history(lab, visit):
    moisture, ring = lab.filled(sample=old_sample(lab)), lab.filled(RING, old_sample(lab))
    given = {"tested_on": f"{day(-6):%d/%m}", "method": OTHER_RING, "due_on": f"{day(3):%d/%m}"}
    page = post(visit(lab.manager), "records-change", [moisture, ring], assignee=lab.other_technician.pk, **given)
    assert "Tests changed: 2." in page.text
    for record in map(fresh, (moisture, ring)):
        assert (record.revision.tested_on, record.assignee, record.due_on) == (day(-6), lab.other_technician, day(3))
        assert WHY in reasons(record)
    assert [fresh(each).revision.method_id for each in (moisture, ring)] == [moisture.revision.method_id, OTHER_RING]


def test_what_is_refused_stays_wholly_as_it_was_and_is_named(lab, visit):
    fine, new, signed, stale = (
        lab.filled(sample=old_sample(lab)),
        lab.filled(),
        lab.approved(sample=old_sample(lab)),
        lab.filled(sample=old_sample(lab)),
    )
    stale.version -= 1
    page = post(visit(lab.manager), "records-change", [fine, new, signed, stale], tested_on=day(-6), assignee="nobody")
    assert [fresh(each).assignee for each in (fine, new, signed, stale)] == [None, *[lab.technician] * 3]
    assert all(f"Left as it was: {each}." in page.text for each in (new, signed, stale))


def test_an_approved_date_is_corrected_by_an_amendment_that_someone_else_approves(lab, visit):
    record, client = lab.approved(sample=old_sample(lab)), visit(lab.supervisor)
    assert "you can no longer approve it" in client.get(reverse("records-change"), {"record": ticks(record)}).text
    post(client, "records-change", [record], tested_on=day(-6), resubmit="on")
    record = fresh(record)
    assert (record.state, record.approved.tested_on, record.revision.tested_on) == ("submitted", day(0), day(-6))
    assert record.revision.tested_by == lab.technician
    with pytest.raises(Refused):
        move(lab.supervisor, record, "approve")
    assert move(lab.manager, record, "approve").approved.tested_on == day(-6)


def test_a_head_who_only_reopens_can_approve_what_the_technician_then_corrects(lab):
    records = [lab.approved(sample=old_sample(lab)), lab.submitted(sample=old_sample(lab))]
    changes.reopen(lab.supervisor, seen(*records), WHY)
    changes.change(lab.technician, seen(*map(fresh, records)), Changes(tested_on=day(-6)), WHY, resubmit=True)
    assert [move(lab.supervisor, each, "approve").approved.tested_on for each in records] == [day(-6)] * 2


def test_a_date_that_brings_a_failed_check_is_not_submitted_under_an_old_reason(lab):
    calibration = registered_tin(lab)
    calibration.calibrated_on = day(-2)
    calibration.save()
    record = lab.submitted(sample=old_sample(lab), typed=with_first_tin(number="H1", wet="37"), reason="Hết mẫu")
    [outcome] = changes.change(lab.technician, seen(record), Changes(tested_on=day(-6)), WHY, resubmit=True)
    assert "fails a check" in str(outcome.refusal)
    assert (fresh(record).state, fresh(record).revision.tested_on) == ("submitted", day(0))


def test_a_change_needs_a_reason_a_past_date_and_for_assigning_a_supervisor(lab):
    ticked, ring = seen(lab.filled()), methods.methods()[RING]
    for wanted, reason in ((Changes(), WHY), (Changes(method=ring), " "), (Changes(tested_on=day(1)), WHY)):
        with pytest.raises(Refused):
            changes.change(lab.supervisor, ticked, wanted, reason)
    with pytest.raises(PermissionDenied):
        changes.change(lab.technician, ticked, Changes(unassign=True), WHY)


def test_many_are_cancelled_at_once_but_never_an_approved_one(lab, visit):
    records = [lab.ordered(), lab.filled(), lab.approved()]
    post(visit(lab.supervisor), "records-cancel", records)
    assert [fresh(each).state for each in records] == ["cancelled", "cancelled", "approved"]
    assert WHY in reasons(records[1])
    assert list(WORKLISTS["open"].seen_by(lab.supervisor)) == []


def test_a_projects_tests_are_found_by_their_date(lab, visit):
    wrong, right = lab.approved(), lab.filled(sample=old_sample(lab))
    changes.change(lab.technician, seen(right), Changes(tested_on=day(-6)), WHY)
    page = visit(lab.technician).get(reverse("project-tests", args=[lab.project.pk]), {"tested_on": f"{day(0):%d/%m}"})
    assert page.context["page"].rows == [wrong]


def test_the_work_of_one_who_left_is_unassigned_until_it_is_handed_over(lab, visit):
    draft, waiting, done = lab.filled(), lab.submitted(), lab.approved()
    lab.technician.is_active = False
    lab.technician.save()
    assert list(WORKLISTS["unassigned"].seen_by(lab.manager)) == [draft]
    client, address = visit(lab.manager), reverse("hand-over", args=[lab.technician.pk])
    assert "successor" in client.post(address, {"successor": lab.technician.pk, "reason": WHY}).context["form"].errors
    client.post(address, {"successor": lab.other_technician.pk, "reason": WHY})
    assert [fresh(each).assignee for each in (draft, waiting, done)] == [*[lab.other_technician] * 2, lab.technician]
    assert WHY in reasons(draft)
    assert client.get(address).status_code == 302
