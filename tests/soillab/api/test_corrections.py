import pytest

from labsite.accounts import tokens
from tests.cast import TWO_TINS
from tests.soillab.api.conftest import Caller
from tests.tests_app.services.test_copies import RING, RINGS, tins

OVEN = "tcvn4196-2012.oven"


@pytest.fixture
def manager(lab):
    return Caller(tokens.make(lab.manager, "Phần mềm quản lý"))


def moved(caller, record, transition, status=200, **more):
    body = {"transition": transition, "version": record["version"]} | more
    return caller(f"POST /records/{record['id']}/transitions", body, status)


def test_a_test_is_voided_with_a_reason(lab, supervisor):
    record = supervisor(f"GET /records/{lab.approved().pk}")
    moved(supervisor, record, "void", 422)
    voided = moved(supervisor, record, "void", reason="Nhầm mẫu")
    assert (voided["state"], voided["approved_revision"], voided["transitions"]) == ("voided", None, ["reinstate"])


def test_a_program_names_the_tester_and_moves_readings(lab, technician):
    wrong, right = lab.ordered(), lab.ordered()
    sent = {"version": 1, "readings": TWO_TINS, "tested_by": "other-technician"}
    assert "tested_by" in technician.refused(f"PUT /records/{wrong.pk}/readings", sent | {"tested_by": "client"})
    version = technician(f"PUT /records/{wrong.pk}/readings", sent)["version"]
    body = {"version": version, "other": right.pk, "other_version": 1, "reason": "Nhầm dòng"}
    record = technician(f"POST /records/{wrong.pk}/move-readings", body)
    assert (record["id"], record["tested_by"], record["entered_by"]) == (right.pk, "other-technician", "technician")


def test_a_stale_copy_is_shown_and_can_be_kept_or_updated(lab, supervisor):
    source = lab.approved(typed=tins("35"))
    address = f"/records/{lab.approved(RING, source.sample, RINGS).pk}"
    source = lab.amended(source, tins("34"))
    copy = {"field": "moisture", "value": "25.0", "source": source.pk}
    assert supervisor(f"GET {address}")["copies"] == [copy | {"stale": True, "kept_reason": ""}]
    kept = supervisor(f"POST {address}/keep-copy", {"field": "moisture", "reason": "Đầu mẫu ướt hơn"})
    assert kept["copies"] == [copy | {"stale": False, "kept_reason": "Đầu mẫu ướt hơn"}]
    lab.amended(source, tins("36"))  # 30 %, and 1.80 / 1.30 = 1.38
    [updated] = supervisor(f"POST /records/{source.pk}/update-dependants")["items"]
    assert (updated["state"], updated["reported"]["dry_density"]) == ("submitted", "1.38")


def test_a_method_is_ordered_before_it_is_adopted_and_approved_after(lab, sample, technician, supervisor, manager):
    record = supervisor("POST /records", {"sample": sample.pk, "method": OVEN}, 201)
    record = technician(f"PUT /records/{record['id']}/readings", {"version": 1, "readings": TWO_TINS})
    moved(supervisor, moved(technician, record, "submit"), "approve", 409)
    supervisor.refused(f"POST /scope/{OVEN}/adoptions", {}, 403)
    assert "rules.limit" in manager.refused(f"POST /scope/{OVEN}/adoptions", {"rules": {"limit": [1]}})
    adopted = manager(f"POST /scope/{OVEN}/adoptions", {"rules": {"limit": 1.5}, "form_code": "BM 05"}, 201)
    assert (adopted["in_use"], adopted["awaits_adoption"], adopted["adoption"]["version"]) == (True, False, 1)
    approved = moved(supervisor, supervisor(f"GET /records/{record['id']}"), "approve")
    assert (approved["readings_used"]["rules"]["limit"], approved["form_code"]) == ("1.5", "BM 05")


def test_a_twin_is_adopted_ordered_and_hidden(sample, manager):
    twin = manager(f"POST /scope/{OVEN}/twins", {"designation": "AASHTO T 265-22"}, 201)["id"]
    assert manager("POST /records", {"sample": sample.pk, "method": twin}, 201)["designation"] == "AASHTO T 265-22"
    assert manager(f"GET /methods/{twin}")["rules"]["limit"]["proposal"] == "2.0"
    assert not manager(f"PATCH /scope/{twin}", {"in_use": False})["in_use"]
    assert "method" in manager.refused("POST /records", {"sample": sample.pk, "method": f"{OVEN}~9"})


def test_a_projects_defaults_are_set_and_read(lab, technician):
    technician("PATCH /sheet-defaults", {"project": lab.project.pk, "values": {"shear.height": 20}})
    assert technician(f"GET /sheet-defaults?project={lab.project.pk}") == {"shear.height": "20"}
    technician.refused("PATCH /sheet-defaults", {"values": {"shear.height": 20}}, 403)
