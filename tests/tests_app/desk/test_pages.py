from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from reports.desk import lots
from reports.services.sheets import issue_sheet
from samples.models import Layer
from tests_app.desk import worklists
from tests_app.desk.overview import backlog, recent_weeks
from tests_app.services import orders

from .making import borrower, move, registered_tin, seen, tins, void, with_first_tin

LISTS = ["/work/", "/queue/", "/to-issue/", *(f"/records/?show={key}" for key in worklists.WORKLISTS)]


def day(offset):
    return timezone.localdate() + timedelta(offset)


def due(lab, offset, record=None, person=None):
    return orders.assign(lab.supervisor, record or lab.ordered(), person or lab.technician, day(offset))


def listed(client, query):
    return list(client.get(f"/records/?{query}").context["page"].rows)


def test_a_technician_sees_their_own_work_with_the_most_urgent_first(lab, visit):
    returned = move(lab.supervisor, lab.submitted(), "return", "Cân lại hộp 2")
    soon, late, later, undated = due(lab, 2), due(lab, -1), due(lab, 3), lab.ordered()
    due(lab, -5, person=lab.other_technician)
    helped = due(lab, 9, lab.filled(), lab.other_technician)
    nobodys = orders.assign(lab.supervisor, lab.ordered(), None, None)
    expiring = lab.sample(sampled_on=day(-12))
    page = visit(lab.technician).get("/work/")
    assert [glance.rows for glance in page.context["own"]] == [[returned], [late, soon], [later, helped, undated]]
    assert (page.context["unassigned"].rows, page.context["expiring"].rows) == ([nobodys], [expiring])
    assert "Cân lại hộp 2" in page.text
    assert "/queue/" not in page.text
    for glance in (*page.context["own"], page.context["unassigned"], page.context["expiring"]):
        assert list(visit(lab.technician).get(glance.address).context["page"].rows) == glance.rows


def test_a_supervisor_also_sees_what_went_wrong_after_approval(lab, visit):
    source, calibration = lab.approved(), registered_tin(lab)
    borrowing = move(lab.supervisor, borrower(lab, source), "approve")
    voided = lab.approved(typed=with_first_tin(number="H1"))
    report = issue_sheet(lab.supervisor, source)
    lab.amended(source, tins(26))
    void(calibration)
    waiting = lab.submitted()
    page = visit(lab.supervisor).get("/work/")
    rows = {key: glance.rows for key, glance in page.context["attention"].items()}
    assert (rows["source-changed"], rows["calibration-changed"]) == ([borrowing], [voided])
    assert page.context["queue"].rows == [waiting]
    assert report.number in page.text
    assert "Approved, not yet issued" in page.text


def test_repeats_are_listed_from_the_second_approval_until_the_choice(lab, visit):
    client, first = visit(lab.supervisor), lab.approved()
    second = lab.submitted(sample=first.sample)
    assert listed(client, "show=repeats") == []
    move(lab.supervisor, second, "approve")
    assert listed(client, "show=repeats") == [first, second]
    orders.choose(lab.supervisor, first)
    assert listed(client, "show=repeats") == []


def test_a_new_laboratory_is_told_its_next_steps_until_it_orders_a_test(lab, visit):
    assert "Receive its samples" in visit(lab.manager).get("/work/").text
    assert "When a supervisor assigns one" in visit(lab.technician).get("/work/").text
    lab.ordered()
    assert "Getting started" not in visit(lab.manager).get("/work/").text


def test_lists_are_filtered_and_a_bad_filter_says_so(lab, visit):
    client, moisture, ring = visit(lab.technician), lab.ordered(), lab.ordered("14tcn126-2002.ring")
    assert listed(client, "project=ho-a") == [moisture, ring]
    assert listed(client, "test=bulk_density") == [ring]
    assert listed(client, "project=DUONG") == listed(client, f"person={lab.manager.pk}") == []
    for query in ("show=x", "test=x", "person=x", f"person={10**30}", f"project={41 * 'x'}"):
        assert "state-fail" in client.get(f"/records/?{query}").text


def test_the_queue_can_show_only_the_clean_or_only_the_doubtful(lab, visit):
    clean, doubtful = lab.submitted(), lab.submitted(typed=with_first_tin(wet="37"), reason="Hết mẫu")
    for only, expected in (("clean", [clean]), ("doubtful", [doubtful]), ("x", [])):
        assert visit(lab.supervisor).get("/queue/", {"only": only}).context["page"].rows == expected


def test_a_long_list_is_counted_only_so_far(lab, visit, monkeypatch):
    monkeypatch.setattr(worklists, "MOST_COUNTED", 2)
    for _ in range(4):
        lab.ordered()
    glance = visit(lab.technician).get("/work/").context["own"][2]
    assert (glance.count, glance.total) == (3, "2+")


def test_the_backlog_counts_open_tests_by_test_and_by_person(lab):
    due(lab, -1), due(lab, 0, person=lab.other_technician), lab.approved(), lab.submitted()
    move(lab.supervisor, lab.submitted(), "return", "Xem lại")
    found = backlog(lab.manager)
    assert found.by_test["moisture"] == {"open": 4, "draft": 2, "returned": 1, "in_review": 1, "overdue": 1}
    assert [found.by_person[each.pk]["open"] for each in (lab.technician, lab.other_technician)] == [3, 1]


def test_the_overview_lists_the_calibrations_that_are_due(lab, visit):
    fine, soon, late = (registered_tin(lab, f"H{days}", due_in=days).equipment for days in (200, 5, -1))
    page = visit(lab.manager).get("/overview/")
    assert page.context["calibrations"].rows == [late, soon]
    assert str(fine) not in page.text


def test_turnaround_is_the_median_from_receipt_to_first_approval(lab, wait):
    first, *_ = [lab.approved(sample=lab.sample(received_on=day(-ago))) for ago in (1, 2, 30)]
    returned = move(lab.supervisor, lab.submitted(sample=lab.sample(received_on=day(-5))), "return", "Xem lại")
    move(lab.supervisor, move(lab.technician, returned, "submit"), "approve")
    wait(days=7)
    lab.amended(first, tins(26))
    this, last, *_ = recent_weeks()
    assert (this.days, last.median_days, len(last.days), last.returned) == ([], "3.5", 4, 1)


@pytest.mark.parametrize("role", ["technician", "client"])
def test_the_desk_is_closed_to_those_who_do_not_review(lab, visit, role):
    lot, client = lots.issue(lab.supervisor, seen(lab.approved())), visit(getattr(lab, role))
    closed = ["/queue/", "/queue/review/", "/queue/issue/", "/to-issue/", "/overview/", lot.get_absolute_url()]
    for address in closed + (["/work/", "/records/"] if role == "client" else []):
        assert client.get(address).status_code == client.post(address).status_code == 403


@pytest.mark.slow
def test_no_page_asks_more_queries_for_more_records(lab, visit):
    client, layer = visit(lab.supervisor), Layer.objects.create(project=lab.project, name="1")
    registered_tin(lab)

    def queries_after_adding(count):
        for _ in range(count):
            lab.approved(), due(lab, -1), move(lab.supervisor, lab.submitted(), "return", "Xem lại")
            lab.submitted(sample=lab.sample(layer=layer), typed=with_first_tin(number="H1", tare="10,1"))
        client.get("/work/")
        for address in (*LISTS, "/overview/"):
            with CaptureQueriesContext(connection) as queries:
                assert client.get(address).status_code == 200
            yield address, len(queries)

    assert dict(queries_after_adding(1)) == dict(queries_after_adding(3))
