import io
import json
from contextlib import suppress
from random import Random

from django.core.management import call_command

from tests.cast import MOISTURE, TWO_TINS
from tests_app import methods
from tests_app.methods.core.soil import CLAY
from tests_app.methods.external import VALUES


def test_the_calculation_answers_as_the_command_does(technician, tmp_path):
    sheets = [{"method": each.id, "readings": each.example(CLAY, Random(1))} for each in methods.methods().values()]
    sheets += [{"method": MOISTURE, "readings": {"tins": [{"wet": float("nan")}]}}, {"method": "none"}, 7]
    (file := tmp_path / "sheets.json").write_text(json.dumps(sheets))
    printed = io.StringIO()
    with suppress(SystemExit):
        call_command("calc", str(file), language="en", stdout=printed)
    assert technician("POST /calculate", sheets) == json.loads(printed.getvalue())


def test_one_sheet_gets_its_results_or_an_error_status(technician):
    assert technician("POST /calculate", {"method": MOISTURE, "readings": TWO_TINS})["reported"]["moisture"] == "25.5"
    assert "tins.0.dry" in technician.refused(
        "POST /calculate", {"method": MOISTURE, "readings": {"tins": [{"wet": 1}]}}
    )


def test_a_methods_schema_gives_units_and_ranges(technician):
    method = technician(f"GET /methods/{MOISTURE}")
    tin = method["readings"]["properties"]["tins"]["items"]
    tare = tin["properties"]["tare"]
    assert (tare["x-unit"], tare["minimum"], tare["maximum"]) == ("g", 0, 1_000_000)
    assert {"wet", "dry"} <= set(tin["required"]) and tin["additionalProperties"] is False
    assert (method["test"], method["reported"]["moisture"]["unit"]) == ("moisture", "%")


def test_every_calculation_is_listed_with_what_it_needs(technician):
    listed = {each["id"]: each for each in technician("GET /methods")["items"]}
    assert list(listed) == list(methods.procedures())
    assert listed[MOISTURE]["readings"]["required"] == ["tins"]
    assert listed[VALUES.id]["readings"]["required"] == ["source"]
