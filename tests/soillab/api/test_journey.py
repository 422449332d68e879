import hashlib
from random import Random

import pytest

from tests.cast import MOISTURE, TWO_TINS
from tests.reports.helpers import CORRECTED, words_of
from tests_app import methods
from tests_app.methods.core.soil import CLAY


def move(caller, record, transition, reason=""):
    body = {"transition": transition, "version": record["version"], "reason": reason}
    return caller(f"POST /records/{record['id']}/transitions", body)


def put(caller, record, readings):
    return caller(f"PUT /records/{record['id']}/readings", {"version": record["version"], "readings": readings})


def test_a_sample_goes_from_creation_to_its_downloaded_report(lab, supervisor, technician, customer):
    project = supervisor("POST /projects", {"client": lab.client.client_id, "code": "DE-C", "name": "Đê Ví dụ"}, 201)
    borehole = technician("POST /boreholes", {"project": project["id"], "name": "HK7", "ground_level": "3,20"}, 201)
    card = f'{{"borehole": {borehole["id"]}, "field_number": "007", "depth_from": 2.50, "depth_to": 2.725}}'
    sample = technician("POST /samples", card, 201)
    assert (borehole["ground_level"], sample["depth_from"], sample["depth_to"]) == ("3.20", "2.50", "2.725")

    record = supervisor("POST /records", {"sample": sample["id"], "method": MOISTURE, "assignee": "technician"}, 201)
    tins = '[{"tare": 10.00, "wet": 35, "dry": 30.0}, {"tare": "10", "wet": "35,20", "dry": 30}]'
    record = technician(f"PUT /records/{record['id']}/readings", f'{{"version": 1, "readings": {{"tins": {tins}}}}}')
    assert record["readings"]["tins"] == [
        {"tare": "10.00", "wet": "35", "dry": "30.0"},
        {"tare": "10", "wet": "35,20", "dry": "30"},
    ]
    assert (record["reported"]["moisture"], record["problems"], record["transitions"]) == ("25.5", [], ["submit"])
    assert technician(f"GET /samples/{sample['id']}/properties")["properties"]["moisture"]["provisional"]

    record = move(supervisor, move(technician, record, "submit"), "approve")
    assert (record["state"], record["tested_by"], record["approved_by"]) == ("approved", "technician", "supervisor")
    derived = technician(f"GET /samples/{sample['id']}/properties")
    moisture = derived["properties"]["moisture"]
    assert (moisture["reported"], moisture["provisional"], moisture["records"]) == ("25.5", False, [record["id"]])
    assert derived["names"]["tcn123"]["symbol"] is None and derived["names"]["tcn123"]["missing"]

    assert customer("GET /reports")["items"] == []
    issued = supervisor("POST /reports", {"record": record["id"], "version": record["version"]}, 201)
    [listed] = customer(f"GET /reports?project={project['id']}")["items"]
    assert (listed["number"], listed["subject"]["field_number"]) == (issued["number"], "007")
    pdf = customer.send(f"GET /reports/{listed['id']}/pdf").content
    assert hashlib.sha256(pdf).hexdigest() == listed["sha256"]
    assert all(words in words_of(pdf) for words in ("25,5", "HK7", issued["number"]))


def test_an_amendment_is_a_revision_and_its_report_replaces_the_first(lab, report, supervisor, technician, customer):
    record = move(supervisor, supervisor(f"GET /records/{report.record_id}"), "amend", "Ghi nhầm")
    assert (record["revision"], record["approved_revision"]) == (2, 1)
    record = move(supervisor, move(technician, put(technician, record, CORRECTED), "submit"), "approve")
    revisions = technician(f"GET /records/{record['id']}/revisions")["items"]
    assert [each["reported"]["moisture"] for each in revisions] == ["25.5", "25.0"]
    history = technician(f"GET /records/{record['id']}/history")["items"]
    correction = {"field": "tins.1.wet", "old": "35,2", "new": "35"}
    assert [event["user"] for event in history if correction in event["changes"]] == ["technician"]
    assert [caller(f"GET /reports/{report.pk}")["outdated"] for caller in (technician, customer)] == [True, None]

    order = {"record": record["id"], "version": record["version"]}
    second = supervisor("POST /reports", order, 201)
    assert second["replaces"] == report.pk
    supervisor.refused("POST /reports", order, 409)
    assert list(supervisor.refused(f"POST /reports/{second['id']}/withdraw", {"reason": " "})) == ["reason"]
    supervisor(f"POST /reports/{second['id']}/withdraw", {"reason": "Nhầm mẫu"})
    assert [each["state"] for each in customer("GET /reports")["items"]] == ["replaced", "withdrawn"]


def test_a_bad_reading_is_kept_as_a_draft_but_one_with_no_cell_is_refused(lab, technician):
    record = technician(f"GET /records/{lab.ordered().pk}")
    record = put(technician, record, {"tins": [{"tare": "10", "wet": "3o", "dry": "30"}, TWO_TINS["tins"][0]]})
    assert (record["results"], [each["field"] for each in record["problems"]]) == (None, ["tins.0.wet"])
    body = {"version": record["version"], "readings": {"tins": [{"wett": 1}]}}
    assert list(technician.refused(f"PUT /records/{record['id']}/readings", body)) == ["tins.0.wett"]
    assert technician(f"GET /records/{record['id']}")["readings"]["tins"][0]["wet"] == "3o"


def test_nothing_is_done_to_a_version_that_the_caller_has_not_seen(lab, technician, supervisor):
    draft, submitted, approved = lab.filled(), lab.submitted(), lab.approved()
    technician.refused(f"PUT /records/{draft.pk}/readings", {"version": 1, "readings": {}}, 409)
    supervisor.refused(f"POST /records/{submitted.pk}/transitions", {"transition": "approve", "version": 2}, 409)
    supervisor.refused("POST /reports", {"record": approved.pk, "version": 1}, 409)


def test_the_rules_of_review_hold(lab, technician, supervisor):
    record = supervisor(f"GET /records/{lab.filled(by=lab.supervisor).pk}")
    record = move(supervisor, record, "submit")
    address, seen = f"/records/{record['id']}", {"version": record["version"]}
    assert "approve" not in record["transitions"]
    supervisor.refused(f"POST {address}/transitions", seen | {"transition": "approve"}, 409)
    technician.refused(f"POST {address}/transitions", seen | {"transition": "approve"}, 403)
    technician.refused(f"PUT {address}/readings", seen | {"readings": CORRECTED}, 409)
    assert list(supervisor.refused(f"POST {address}/transitions", seen | {"transition": "return"})) == ["reason"]


def test_an_order_sent_twice_makes_one_record(lab, supervisor):
    order = {"sample": lab.sample().pk, "method": MOISTURE}
    assert list(supervisor.refused("POST /records", order | {"assignee": "client"})) == ["assignee"]
    assert list(supervisor.refused("POST /records", order | {"due_on": "2020-01-01"})) == ["due_on"]
    supervisor("POST /records", order, 201)
    supervisor.refused("POST /records", order, 409)
    assert len(supervisor("GET /records")["items"]) == 1


def test_a_test_is_repeated_and_a_supervisor_chooses_the_one_that_counts(lab, technician, supervisor):
    first = lab.approved()
    repeat = technician(f"POST /records/{first.pk}/retest", status=201)
    assert (repeat["sample"], repeat["method"], repeat["state"]) == (first.sample_id, MOISTURE, "draft")
    choose, properties = f"POST /records/{repeat['id']}/choose", f"GET /samples/{first.sample_id}/properties"
    supervisor.refused(choose, status=409)
    move(supervisor, move(technician, put(technician, repeat, CORRECTED), "submit"), "approve")
    assert technician(properties)["awaiting_choice"] == [first.pk, repeat["id"]]
    assert (supervisor(choose)["chosen"], technician(f"GET /records/{first.pk}")["chosen"]) == (True, False)
    assert technician(properties)["properties"]["moisture"]["reported"] == "25.0"


def test_a_change_touches_only_the_fields_sent(lab, supervisor):
    client = supervisor("POST /clients", {"name": "Chủ đầu tư C", "phone": "0"}, 201)
    layer = supervisor("POST /layers", {"project": lab.project.pk, "name": "2a"}, 201)
    for address, change in {
        f"/clients/{client['id']}": {"address": "Số 2"},
        f"/projects/{lab.project.pk}": {"bilingual": False},
        f"/boreholes/{lab.borehole.pk}": {"ground_level": "-1.50"},
        f"/layers/{layer['id']}": {"description": "Sét pha"},
        f"/samples/{lab.sample().pk}": {"layer": layer["id"], "depth_to": None},
    }.items():
        before = supervisor(f"GET {address}")
        assert supervisor(f"PATCH {address}", change) == supervisor(f"GET {address}") == before | change != before


def test_a_card_is_corrected_under_the_rules_of_its_page(lab, technician, supervisor):
    address = f"PATCH /samples/{lab.approved().sample_id}"
    layer = supervisor("POST /layers", {"project": lab.other_project.pk, "name": "1"}, 201)
    technician.refused(address, {"layer": layer["id"]}, 403)
    technician.refused(address, {"field_number": "U9"}, 409)
    assert list(supervisor.refused(address, {"layer": layer["id"]})) == ["layer"]
    assert list(supervisor.refused(address, {"field_number": "U9"})) == ["reason"]
    assert supervisor(address, {"field_number": "U9", "reason": "Ghi nhầm"})["field_number"] == "U9"


@pytest.mark.parametrize("method", methods.methods().values(), ids=methods.methods())
def test_every_method_takes_back_the_readings_that_it_gives(lab, technician, method):
    record = technician(f"GET /records/{lab.ordered(method.id).pk}")
    record = put(technician, record, method.example(CLAY, Random(1)))
    assert record["problems"] == [] and record["results"]
    assert put(technician, record, record["readings"]) == record
    assert technician(f"GET /samples/{record['sample']}/properties")["properties"]
