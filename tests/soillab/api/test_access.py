import re
from datetime import timedelta

import pytest
from django.core.serializers import serialize
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from labsite.accounts import services, tokens
from labsite.models import Event, Token
from soillab.api.v1 import api
from tests.cast import PASSWORD
from tests.soillab.api.conftest import Caller

OPEN_TO_CLIENTS = {"list_projects", "get_project", "list_reports", "get_report", "download_report"}
FOR_SUPERVISORS = {
    *("list_clients", "create_client", "get_client", "change_client", "create_project", "change_project"),
    *("create_layer", "change_layer", "order_test", "issue_sheet", "withdraw_report"),
    *("keep_copy", "update_dependants", "change_scope_entry", "adopt_method", "adopt_twin"),
    *("void_sample", "restore_sample", "move_sample"),
    *("choose_repeat", "start_job"),
}


def operations():
    return {
        operation["operationId"]: f"{method.upper()} {address.removeprefix('/api/v1')}"
        for address, methods in api.get_openapi_schema()["paths"].items()
        for method, operation in methods.items()
    }


def test_every_operation_refuses_a_stranger_a_wrong_token_and_a_login(lab):
    logged_in = Caller(None)
    logged_in.client.force_login(lab.manager, backend="django.contrib.auth.backends.ModelBackend")
    assert set(operations()) > OPEN_TO_CLIENTS | FOR_SUPERVISORS
    for caller in (Caller(None), Caller("soillab_wrong"), Caller("\xff"), logged_in):
        for request in operations().values():
            caller.refused(request.format(id=1), {}, 401)
    assert logged_in.send("GET /projects")["WWW-Authenticate"] == "Bearer"


def test_a_client_finds_their_projects_and_reports_and_nothing_else(lab, report, customer):
    ids = {"clients": lab.client.client_id, "projects": lab.project.pk, "boreholes": lab.borehole.pk}
    ids |= {"samples": report.record.sample_id, "records": report.record_id, "reports": report.pk}
    for name, request in operations().items():
        response = customer.send(request.format(id=ids.get(request.split("/")[1], 1)), {})
        assert response.status_code == (200 if name in OPEN_TO_CLIENTS else 404), name
    assert [project["code"] for project in customer("GET /projects")["items"]] == ["HO-A"]


def test_another_client_finds_no_trace_of_them(lab, report):
    other = Caller(tokens.make(lab.other_client, "Thử"))
    absent = other.refused("GET /reports/99999", status=404)
    for address in (f"/projects/{lab.project.pk}", f"/reports/{report.pk}", f"/reports/{report.pk}/pdf"):
        assert other.refused(f"GET {address}", status=404) == absent
    for address in ("/reports", f"/reports?project={lab.project.pk}", "/projects?code=HO-A"):
        assert other(f"GET {address}")["items"] == []


def test_a_technician_is_refused_exactly_what_is_a_supervisors(technician):
    statuses = {name: technician.send(request.format(id=1), {}).status_code for name, request in operations().items()}
    assert {name for name, status in statuses.items() if status == 403} == FOR_SUPERVISORS


def test_a_token_is_shown_once_and_stored_nowhere(lab, visit):
    browser, form = visit(lab.technician), {"name": "Cân", "current_password": PASSWORD}
    assert tokens.PREFIX not in browser.post("/tokens/", form | {"current_password": "wrong"}).text
    [secret] = re.findall(r"soillab_[\w-]{43}", browser.post("/tokens/", form).text)
    Caller(secret)("GET /samples")
    assert "already have a token" in browser.post("/tokens/", form).text
    kept = serialize("json", [*Token.objects.all(), *Event.objects.all()]) + str(dict(browser.session))
    assert secret.removeprefix(tokens.PREFIX) not in kept + browser.get("/tokens/").text
    assert Event.objects.get(action="token_made").note == "Cân"


@pytest.mark.parametrize(("who", "may"), [("technician", True), ("manager", True), ("supervisor", False)])
def test_only_its_owner_or_a_manager_sees_and_revokes_a_token(lab, visit, technician, who, may):
    browser = visit(getattr(lab, who))
    assert ("Cân điện tử" in browser.get("/tokens/").text) == may
    assert browser.post(f"/tokens/{Token.objects.get().pk}/revoke/").status_code == (302 if may else 404)
    assert technician.send("GET /samples").status_code == (401 if may else 200)
    assert Event.objects.filter(action="token_revoked").exists() == may


def test_reactivating_a_user_does_not_bring_their_tokens_back(lab, technician):
    services.deactivate(lab.manager, lab.technician)
    services.reactivate(lab.manager, lab.technician)
    technician.refused("GET /samples", status=401)


def test_use_is_noted_without_a_write_on_every_request(technician):
    def writes():
        with CaptureQueriesContext(connection) as queries:
            technician("GET /samples")
        return sum(query["sql"].startswith("UPDATE") for query in queries)

    assert [writes(), writes()] == [1, 0]
    Token.objects.update(last_used_at=timezone.now() - timedelta(hours=1))
    assert writes() == 1
