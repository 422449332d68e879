import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from labsite.accounts import tokens
from reports.services.sheets import issue_sheet
from soillab.api.v1 import api
from tests.cast import MOISTURE, TWO_TINS
from tests.soillab.api.conftest import Caller

ODD_VALUES = ["null", "[]", "NaN", "1e999999", r'"\u0000"', r'"\ud800"', '"9999-12-31"']


@pytest.mark.slow
def test_no_value_in_any_field_breaks_the_server(lab, report):
    record, project, manager = lab.filled(), lab.project.pk, Caller(tokens.make(lab.manager, "Thử"))
    layer = manager("POST /layers", {"project": project, "name": "1"}, 201)["id"]
    ids = {"clients": lab.client.client_id, "projects": project, "boreholes": lab.borehole.pk, "layers": layer}
    ids |= {"samples": lab.sample().pk, "records": record.pk, "reports": report.pk, "scope": "tcvn4196-2012.oven"}
    usual = {"project": project, "client": ids["clients"], "borehole": lab.borehole.pk, "sample": ids["samples"]}
    usual |= {"record": report.record_id, "method": f'"{MOISTURE}"', "transition": '"submit"', "readings": "{}"}
    schema, tried = api.get_openapi_schema(), 0
    for address, methods in schema["paths"].items():
        address = address.removeprefix("/api/v1")
        for method, operation in methods.items():
            body = operation.get("requestBody", {}).get("content", {}).get("application/json", {}).get("schema", {})
            shape = schema["components"]["schemas"].get(body.get("$ref", "").rpartition("/")[2], {})
            request = f"{method.upper()} {address.format(id=ids.get(address.split('/')[1]))}"
            for name in shape.get("properties", ()):
                for odd in ODD_VALUES:
                    record.refresh_from_db(fields=["version"])
                    known, tried = usual | {"version": record.version}, tried + 1
                    fields = {each: known.get(each, f'"{tried}"') for each in shape.get("required", ())} | {name: odd}
                    sent = ", ".join(f'"{each}": {value}' for each, value in fields.items())
                    assert manager.send(request, f"{{{sent}}}").status_code in (200, 201, 409, 422), (request, name)
    assert tried > 400


@pytest.mark.parametrize("request_line", ["POST /clients", "POST /calculate"])
def test_a_body_that_cannot_be_read_is_refused_with_its_cause(supervisor, request_line):
    for body, status, words in [
        ("{'name': 1}", 400, "line 1, column 2"),
        ('{"name": "a", "name": "b"}', 400, "given twice"),
        (b'{"name": "\xe9"}', 400, "UTF-8"),
        ("[" * 900 + "]" * 900, 400, "too deeply"),
        ("[" * 200_000, 400, "too deeply"),
        ("[" + "0," * 100_000 + "0]", 413, "100000 values"),
        (" " * (20 * 2**20 + 1), 413, "20 MB"),
        ("7", 422, "object"),
    ]:
        assert words in supervisor.refused(request_line, body, status)[""]
    assert supervisor.client.post(f"/api/v1{request_line[5:]}", {"name": "as a form"}).status_code == 400


def test_each_bad_field_is_named(lab, technician):
    card = {"borehole": True, "depth_from": "deep", "sampled_on": "04/05/2026", "type": "wet", "depht_to": 3}
    assert set(technician.refused("POST /samples", card)) == {*card, "field_number"}
    card = {"borehole": lab.borehole.pk, "field_number": "U1", "depth_from": "2.0001"}
    assert list(technician.refused("POST /samples", card)) == ["depth_from"]
    assert list(technician.refused("POST /samples", card | {"borehole": 99999})) == ["borehole"]
    assert list(technician.refused(f"PATCH /boreholes/{lab.borehole.pk}", {"project": 2})) == ["project"]
    technician.refused("POST /samples")
    technician.refused("POST /samples", r'{"\ud800": 1}')
    technician.refused("POST /calculate", r'{"\ud800": 1}')


def test_wrong_addresses_and_methods_get_the_same_shape(technician):
    for address in (
        "/",
        "/nothing",
        "/samples/",
        "/samples/-1",
        "/methods/x",
        *(f"/samples/{'9' * n}" for n in (30, 5000)),
    ):
        technician.refused(f"GET {address}", status=404)
    technician.refused("GET /methods/%00", status=400)
    technician.refused("DELETE /samples/1", status=405)
    assert set(technician.send("DELETE /samples/1")["Allow"].split(", ")) == {"GET", "PATCH"}


@pytest.mark.parametrize("query", ["limit=201", "limit=0", "after=x", f"project={'9' * 30}", "projet=1", "state=done"])
def test_a_bad_or_unknown_filter_is_an_error(technician, query):
    assert list(technician.refused(f"GET /records?{query}")) == [query.partition("=")[0]]


@pytest.mark.parametrize(
    ("wish", "word"), [("", "Hãy"), ("fr", "Hãy"), ("en-GB,vi;q=0.5", "Send"), ("en;q=0.1,vi", "Hãy"), (";;", "Hãy")]
)
def test_messages_follow_accept_language(db, wish, word):
    assert Caller(None, wish).refused("GET /samples", status=401)[""].startswith(word)


def test_pages_keep_the_filter_and_miss_nothing_while_rows_are_added(lab, technician):
    wanted = [lab.sample().pk for _ in range(3)]
    first = technician(f"GET /samples?limit=2&project={lab.project.pk}")
    borehole = technician("POST /boreholes", {"project": lab.other_project.pk, "name": "HK1"}, 201)
    technician("POST /samples", {"borehole": borehole["id"], "field_number": "U1", "depth_from": 1}, 201)
    wanted.append(lab.sample().pk)
    second = technician(f"GET {first['next']}")
    assert ([sample["id"] for sample in first["items"] + second["items"]], second["next"]) == (wanted, None)


def test_a_list_costs_two_queries_and_counts_nothing(lab, meanwhile, supervisor):
    for _ in range(3):
        record = lab.amended(lab.approved(), TWO_TINS)
        issue_sheet(lab.supervisor, record)
    supervisor("POST /layers", {"project": lab.project.pk, "name": "1"}, 201)
    costs = dict.fromkeys(("clients", "projects", "boreholes", "layers", "samples", "records"), 2)
    costs["reports"] = 6  # four more find the repeats that were set aside, however many rows there are
    for name, cost in (costs | {f"records/{record.pk}/{part}": 3 for part in ("revisions", "history")}).items():
        with CaptureQueriesContext(connection) as queries:
            assert supervisor(f"GET /{name}")["items"]
        assert len(queries) == cost and not any("COUNT(" in query["sql"] for query in queries), name
