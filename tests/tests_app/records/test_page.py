import pytest
from django.utils import translation

from labsite import history
from labsite.history import recorder
from labsite.models import Event
from tests.tests_app.desk.making import retype
from tests_app import methods
from tests_app.methods.core.method import Method
from tests_app.records import record_history
from tests_app.records.sheet import Sheet
from tests_app.services import workflow
from tests_app.sheets.assessment import standing


def send(client, record, what, user, **body):
    body = {"user": user.pk, "version": record.version} | body
    address = f"/records/{record.pk}/{what}/"
    return client.post(address, body, content_type="application/json", headers={"Accept": "application/json"})


def test_live_calculation_answers_without_saving(lab, visit):
    record = lab.filled()
    events = Event.objects.count()
    # By hand: 100 × 5.4 / 20 = 27.0, and (27.0 + 26.0) / 2 = 26.5.
    view = send(visit(lab.technician), record, "calculate", lab.technician, edits=[["tins.0.wet", "35", "35,4"]]).json()
    record.revision.refresh_from_db()
    assert (view["figures"]["tins.0.tin_moisture"], view["figures"]["moisture"]) == ("27.0", "26.5")
    assert (record.revision.reported["moisture"], Event.objects.count()) == ("25.5", events)


def test_saving_a_cell_calculates_its_sheet_once(lab, visit, monkeypatch):
    record, runs, run = lab.filled(), [], Method.run
    monkeypatch.setattr(Method, "run", lambda *given: runs.append(given) or run(*given))
    view = send(visit(lab.technician), record, "save", lab.technician, edits=[["tins.0.wet", "35", "35,4"]]).json()
    assert (view["figures"]["moisture"], len(runs)) == ("26.5", 1)


def test_a_wrong_test_date_is_named_by_its_label(lab, visit):
    record, client = retype(lab, lab.filled(), "tested_on", "2001-01-01"), visit(lab.technician)
    page = client.post(f"/records/{record.pk}/move/", {"move": "submit", "version": record.version})
    assert "The sheet is not complete. Date tested: The sample was only received" in page.text
    assert ">Date tested</a>" in page.context["state"]["summary"]


def test_the_history_shows_a_choice_by_its_label(lab, english):
    record = retype(lab, lab.ordered("t100-06.pycnometer"), "vessel", "bottle")
    assert "Stoppered bottle" in [line.new for line in history.entries_of(record)[0].lines]


def test_readings_are_never_saved_under_the_name_of_the_next_person_to_log_in(lab, visit):
    record = lab.filled()
    answer = send(visit(lab.other_technician), record, "save", lab.technician, edits=[["tins.0.wet", "35", "36"]])
    record.revision.refresh_from_db()
    assert (answer.status_code, record.revision.typed["tins"][0]["wet"]) == (401, "35")


def test_a_row_is_not_removed_from_a_sheet_that_has_changed_unseen(lab, visit):
    record = lab.filled()
    client = visit(lab.technician)
    send(client, record, "save", lab.technician, action="remove:tins.0")
    again = send(client, record, "save", lab.technician, action="remove:tins.0").json()
    assert (again["merged"], again["typed"]["tins.0.wet"]) == (True, "35,2")


@pytest.mark.parametrize("body", [{"edits": "x"}, {"edits": [["a", 1]]}, {"action": "drop:all"}, {"version": "x"}])
def test_a_garbled_request_is_a_bad_request(lab, visit, body):
    assert send(visit(lab.technician), lab.ordered(), "save", lab.technician, **body).status_code == 400


@pytest.mark.parametrize("action", ["add:oven", "remove:tins", "preset:none", "borrow:oven", "method:none", "add:."])
def test_an_action_that_fits_nothing_is_refused_in_words(lab, visit, action):
    answer = send(visit(lab.technician), lab.ordered(), "save", lab.technician, action=action)
    assert answer.status_code == 409
    assert answer.json()["message"]


def test_a_refused_move_says_why_and_keeps_the_reason(lab, visit):
    record = lab.submitted()
    form = {"move": "return", "version": record.version - 1, "reason": "Weigh tin 2 again"}
    page = visit(lab.supervisor).post(f"/records/{record.pk}/move/", form).text
    assert "has changed since you opened it" in page
    assert 'value="Weigh tin 2 again"' in page


def test_users_text_stays_text_on_the_sheet_and_in_its_history(lab, visit):
    markup = "<img src=x onerror=alert(1)>"
    record = lab.filled(typed={"remarks": markup, "tins": [{"number": markup, "wet": markup}]})
    page = visit(lab.technician).get(record.get_absolute_url())
    assert "<img src=x" not in page.text
    assert "<img src=x" not in page.context["state"]["summary"]


def test_an_old_revision_can_still_be_read(lab, visit):
    record = lab.amended(lab.approved(), {"tins": [{"tare": "10", "wet": "36", "dry": "30"}] * 2})
    client = visit(lab.technician)
    assert 'data-result="moisture">25.5<' in client.get(f"/records/{record.pk}/?revision=1").text
    assert 'data-result="moisture">30.0<' in client.get(f"/records/{record.pk}/").text
    assert client.get(f"/records/{record.pk}/?revision=9").status_code == 404


def test_the_history_groups_one_sitting_and_shows_each_correction(lab, visit):
    record = lab.ordered()
    client = visit(lab.technician)
    for seen, typed in [("", "35"), ("35", "36"), ("36", "37")]:
        send(client, record, "save", lab.technician, edits=[["tins.0.wet", seen, typed]])
    entries = client.get(record.get_absolute_url()).context["entries"]
    assert len(entries) == 2 < len(recorder.history_of(record))
    assert [(line.old, line.new) for line in entries[0].corrected] == [("35", "36"), ("36", "37")]


@pytest.mark.parametrize("method_id", {method.test.id: method.id for method in methods.methods().values()}.values())
def test_a_cancelled_empty_sheet_claims_no_check_met(lab, visit, method_id):
    record = lab.ordered(method_id)
    workflow.move(lab.supervisor, record, "cancel", record.version, "Ordered twice")
    page = visit(lab.supervisor).get(record.get_absolute_url()).text
    assert "No readings have been entered." in page
    assert "All checks are met" not in page


def test_sieve_sizes_and_the_history_have_the_readers_decimal_mark(lab):
    record = lab.filled("tcvn4198-2014.dry", typed={"mass": "200.5", "sieves": [{"size": "0.25", "retained": "1.2.3"}]})
    with translation.override("vi"):
        html = Sheet(record, standing(record), lab.technician).html()
        described = record_history.describe(record, recorder.Change("mass", "", "200.5"))
    assert described.new == "200,5"
    assert 'value="0,25"' in html
    assert 'value="1.2.3"' in html


def test_the_sheet_names_its_tester(lab, visit):
    record, tester = lab.filled(), lab.other_technician
    state = send(visit(lab.technician), record, "save", lab.technician, action=f"tester:{tester.pk}").json()
    record.revision.refresh_from_db()
    assert (state["tester"], record.revision.tested_by) == (tester.pk, tester)
