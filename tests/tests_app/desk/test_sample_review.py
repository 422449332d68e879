from django.urls import reverse

from labsite.models import Laboratory, User
from tests_app.services.storing import fresh

from .making import move, ticks, with_first_tin

RING, CONE = "14tcn126-2002.ring", "14tcn128-2002.cone"


def address(record):
    return reverse("sample-review", args=[record.sample_id])


def states(*records):
    return [fresh(record).state for record in records]


def test_a_sample_is_seen_whole_with_its_doubts_and_approved_in_one_action(lab, visit):
    moisture = lab.submitted(typed=with_first_tin(wet="37"), reason="Hết mẫu")
    cone, draft = lab.submitted(CONE, moisture.sample), lab.filled(RING, moisture.sample)
    following, client = lab.submitted(), visit(lab.supervisor)
    page = client.get(address(moisture))
    assert page.context["ready"] == [moisture, cone]
    assert all(shown in page.text for shown in ("Deviation", "Hết mẫu", "35.2", "<svg"))
    answer = client.post(address(moisture), {"move": "next", "record": ticks(moisture, cone)})
    assert (states(moisture, cone, draft), answer.url) == (["approved", "approved", "draft"], address(following))


def test_only_what_was_shown_is_approved_and_a_refusal_keeps_the_reviewer_there(lab, visit):
    moisture = lab.submitted()
    cone, stranger, client = lab.submitted(CONE, moisture.sample), lab.submitted(), visit(lab.supervisor)
    move(lab.technician, move(lab.technician, cone, "recall"), "submit")
    client.post(address(moisture), {"move": "next", "record": ticks(moisture, stranger)})
    assert states(moisture, stranger) == ["submitted"] * 2
    answer = client.post(address(moisture), {"move": "next", "record": ticks(moisture, cone)})
    assert (states(moisture, cone), answer.url) == (["approved", "submitted"], address(moisture))


def test_one_test_is_returned_from_the_screen_with_its_reason(lab, visit):
    record, client = lab.submitted(), visit(lab.supervisor)
    assert (
        "Give a reason" in client.post(address(record), {"move": "return", "record": ticks(record)}, follow=True).text
    )
    client.post(address(record), {"move": "return", "record": ticks(record), "reason": "Cân lại"})
    assert (states(record), fresh(record).return_reason) == (["returned"], "Cân lại")


def test_own_work_is_approved_only_where_allowed_with_a_reason_and_never_in_bulk(lab, visit):
    record, client = move(lab.supervisor, lab.filled(by=lab.supervisor), "submit"), visit(lab.supervisor)
    assert client.get(address(record)).context["ready"] == []
    User.objects.filter(pk=lab.manager.pk).update(is_active=False)
    Laboratory.objects.update(self_approval=True)
    assert "Your own work" in client.get("/queue/").text
    client.post("/queue/review/", {"move": "approve", "record": ticks(record)})
    client.post(address(record), {"move": "stay", "record": ticks(record)})
    assert states(record) == ["submitted"]
    client.post(address(record), {"move": "stay", "record": ticks(record), "reason": "Chỉ còn một người"})
    assert fresh(record).approved.self_approval_reason == "Chỉ còn một người"


def test_with_two_steps_the_screen_checks_first(lab, visit):
    Laboratory.objects.update(two_step_review=True)
    record = lab.submitted()
    for person, state in ((lab.supervisor, "checked"), (lab.manager, "approved")):
        visit(person).post(address(record), {"move": "stay", "record": ticks(fresh(record))})
        assert states(record) == [state]
