import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django_tasks_db.models import DBTaskResult

from labsite import pdf
from labsite.history import recorder
from labsite.services import Refused
from reports import tasks
from reports.desk import lots
from reports.models import Lot, Report
from reports.services.sheets import issue_sheet
from tests_app.desk import bulk
from tests_app.models import Comment, Record
from tests_app.services import orders
from tests_app.services.storing import fresh

from .making import borrower, mark, move, registered_tin, seen, ticks, tins, void, with_first_tin

pytestmark = pytest.mark.usefixtures("english")


def states(*records):
    return [fresh(record).state for record in records]


def worked(lot):
    """Each record's report number or refusal, once the worker has run."""
    lots.issue_lot.call(lot.pk)
    assert Lot.objects.get(pk=lot.pk).finished
    return [item.report.number[:2] if item.report else item.refusal["en"] for item in lot.items.all()]


def test_each_clean_record_is_approved_with_its_own_entry_in_the_history(lab):
    records = [lab.submitted() for _ in range(bulk.AT_A_TURN + 1)]
    assert [refusal for _, refusal in bulk.review(lab.supervisor, seen(*records), "approve")] == [None] * len(records)
    for record in records:
        event = recorder.history_of(record)[-1]
        assert (event.action, event.actor) == ("record.approved", lab.supervisor)
        assert event.changes[-1] == ["fingerprint", "", fresh(record).revision.fingerprint()]
    assert list(recorder.broken_links()) == []


def test_the_page_says_which_were_done_and_why_the_others_were_not(lab, visit):
    clean, changed = lab.submitted(), lab.submitted()
    flagged = lab.submitted(typed=with_first_tin(wet="37"), reason="Hết mẫu")
    own = move(lab.supervisor, lab.filled(by=lab.supervisor), "submit")
    move(lab.technician, move(lab.technician, changed, "recall"), "submit")
    posted = {"move": "approve", "record": ticks(clean, changed, flagged, own)}
    page = visit(lab.supervisor).post("/queue/review/", posted, follow=True)
    assert states(clean, changed, flagged, own) == ["approved", "submitted", "submitted", "submitted"]
    assert page.context["outcome"]["done"] == [clean]
    for why in ("has changed since you opened it", "must be opened: Deviation.", "someone else must review it"):
        assert why in page.text
    assert f'value="{ticks(flagged)[0]}"' not in page.text
    assert f'value="{ticks(fresh(changed))[0]}"' in page.text


def test_a_doubt_that_no_mark_shows_yet_is_found_at_the_moment_of_approval(lab):
    record = lab.submitted()
    Comment.objects.create(record=record, author=lab.manager, text="Khoan đã")
    assert mark(record) == 0
    [(_, refusal)] = bulk.review(lab.supervisor, seen(record), "approve")
    assert "Open comment" in str(refusal)
    assert states(record) == ["submitted"]


def test_two_step_review_takes_two_people_in_bulk_too(lab):
    lab.laboratory.two_step_review = True
    lab.laboratory.save()
    record = lab.submitted()
    for actor, transition, state in [
        (lab.supervisor, "approve", "submitted"),
        (lab.supervisor, "check", "checked"),
        (lab.supervisor, "approve", "checked"),
        (lab.manager, "approve", "approved"),
    ]:
        bulk.review(actor, seen(fresh(record)), transition)
        assert states(record) == [state]


def test_only_supervisors_act_in_bulk_and_only_to_check_or_approve(lab):
    record = lab.submitted()
    for act in (lots.issue, lots.approve_and_issue):
        with pytest.raises(PermissionDenied):
            act(lab.other_technician, seen(record))
    for ticked, transition in [(seen(record), "return"), ({}, "approve"), (dict.fromkeys(range(101), 1), "approve")]:
        with pytest.raises(Refused):
            bulk.review(lab.supervisor, ticked, transition)
    assert states(record) == ["submitted"]


@pytest.mark.parametrize("address", ["/queue/review/", "/queue/issue/", "/to-issue/"])
@pytest.mark.parametrize("tick", ["1", "1:", "a:1", "²:1", "1:1:1", f"{10**30}:1"])
def test_a_garbled_tick_is_a_bad_request(lab, visit, address, tick):
    assert visit(lab.supervisor).post(address, {"move": "approve", "record": tick}).status_code == 400


def test_approving_and_issuing_leaves_the_sheets_to_the_worker(lab, visit):
    clean, flagged = lab.submitted(), lab.submitted(typed=with_first_tin(wet="37"), reason="Hết mẫu")
    client = visit(lab.supervisor)
    page = client.post("/queue/issue/", {"record": ticks(clean, flagged)}, follow=True)
    lot = page.context["lot"]
    assert states(clean, flagged) == ["approved", "submitted"]
    assert "Issued: 0 of 2" in page.text
    assert [task.args_kwargs["args"] for task in DBTaskResult.objects.all()] == [[lot.pk]]
    assert worked(lot) == ["KQ", "It has doubts, so it must be opened: Deviation."]
    assert "Issued: 1 of 2" in client.get(lot.get_absolute_url()).text
    assert Report.objects.get().issued_by == lab.supervisor


def test_a_deviation_that_was_opened_and_approved_can_be_issued_in_bulk(lab):
    record = lab.approved(typed=with_first_tin(wet="37"), reason="Hết mẫu")
    assert worked(lots.issue(lab.supervisor, seen(record))) == ["KQ"]


def test_what_happens_while_a_lot_waits_keeps_a_record_from_being_issued(lab):
    calibration, source = registered_tin(lab), lab.approved()
    amended, issued, repeated = lab.approved(), lab.approved(), lab.approved()
    voided = lab.approved(typed=with_first_tin(number="H1"))
    borrowing = move(lab.supervisor, borrower(lab, source), "approve")
    lot = lots.issue(lab.supervisor, seen(amended, issued, repeated, voided, borrowing))
    lab.amended(amended, tins(30))
    issue_sheet(lab.manager, issued)
    lab.approved(sample=repeated.sample)
    void(calibration)
    lab.amended(source, tins(26))
    expected = ["changed since you opened", "already has the report", "which of the repeats", "voided", "taken from"]
    for refusal, words in zip(worked(lot), expected, strict=True):
        assert words in refusal
    assert Report.objects.count() == 1


def test_a_repeat_that_lost_the_choice_is_not_issued_in_bulk(lab):
    first = lab.approved()
    second = orders.choose(lab.supervisor, lab.approved(sample=first.sample))
    lost, won = worked(lots.issue(lab.supervisor, seen(first, second)))
    assert ("Another result" in lost, won) == (True, "KQ")


def test_a_supervisor_who_has_left_issues_nothing_more(lab):
    lot = lots.issue(lab.supervisor, seen(lab.approved()))
    lab.supervisor.is_active = False
    lab.supervisor.save()
    assert worked(lot) == ["The person who asked for this may no longer issue reports."]


@pytest.mark.slow
def test_one_sheet_that_breaks_does_not_stop_the_rest_and_none_is_made_under_the_lock(lab, monkeypatch):
    render, depths, outside = pdf.render, [], len(connection.atomic_blocks)

    def break_once(html):
        depths.append(len(connection.atomic_blocks))
        if len(depths) == 1:
            raise OSError
        return render(html)

    monkeypatch.setattr(pdf, "render", break_once)
    first, second = worked(lots.issue(lab.supervisor, seen(lab.approved(), lab.approved())))
    assert ("could not be made" in first, second, depths) == (True, "KQ", [outside, outside])


def test_a_stalled_lot_can_be_carried_on_and_issues_nothing_twice(lab, visit, wait):
    lot, client = lots.issue(lab.supervisor, seen(lab.approved())), visit(lab.supervisor)
    client.post(lot.get_absolute_url())
    assert DBTaskResult.objects.count() == 1
    wait(minutes=3)
    assert "Carry on" in client.get(lot.get_absolute_url()).text
    client.post(lot.get_absolute_url())
    assert DBTaskResult.objects.count() == 2
    assert worked(lot) == worked(lot) == ["KQ"]


@pytest.mark.slow
def test_the_client_gets_one_message_for_the_lot(lab, settings, mailoutbox):
    settings.MAIL_IS_SET_UP = True
    worked(lots.approve_and_issue(lab.supervisor, seen(lab.submitted(), lab.submitted())))
    reports = Report.objects.order_by("pk")
    for report in reports:
        tasks.announce.call(report.pk)
    [message] = mailoutbox
    assert [report.number in message.body for report in reports] == [True, True]
    assert not Record.objects.filter(unissued__isnull=False).exists()
