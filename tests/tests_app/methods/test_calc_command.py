import json
import os
import subprocess
import sys
from io import StringIO

import pytest
from django.core.management import call_command

from tests.tests_app.methods.bench import faulted
from tests_app.management.commands import calc as command

TINS = [{"tare": 10, "wet": "34,85", "dry": 30}, {"tare": 10, "wet": 34.85, "dry": 30}]
SHEET = {"method": "14tcn125-2002.oven", "readings": {"tins": TINS}}


@pytest.fixture
def calc(tmp_path):
    """Gives the exit status and what was printed. These tests have no database."""

    def run(content, language="en"):
        file, printed = tmp_path / "sheet.json", StringIO()
        if content is not None:
            file.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
        try:
            call_command("calc", str(file), language=language, stdout=printed)
        except SystemExit as stopped:
            return stopped.code, json.loads(printed.getvalue())
        return 0, json.loads(printed.getvalue())

    return run


def with_readings(**readings):
    return {**SHEET, "readings": readings}


def test_one_sheet_gets_one_answer_with_null_for_what_cannot_be_had(calc):
    status, answer = calc(SHEET)
    assert status == 0
    assert answer["results"]["specimens"] == pytest.approx([24.25, 24.25])
    assert answer["reported"] == {"moisture": "24.3", "equivalent_moisture": None}
    assert answer["checks"] == []


def test_a_refused_sheet_exits_one_and_the_others_are_still_answered(calc):
    status, answers = calc([with_readings(), SHEET, "sheet"])
    assert status == 1
    assert [faulted(answer) for answer in answers] == [["tins"], [], [""]]


def test_a_failed_check_cites_its_clause_and_is_no_refusal(calc):
    status, answer = calc(with_readings(tins=TINS[:1]))
    (check,) = answer["checks"]
    assert (status, check["code"], check["level"], check["clause"]) == (0, "too_few", "fail", "14 TCN 125, 1.4.3")


def test_every_error_comes_at_once(calc):
    tins = [{"tare": -1, "wet": "x", "dry": 30}, {"tare": 10, "wet": 20, "dry": 30}]
    _, answer = calc(with_readings(tins=tins, colour="red"))
    assert sorted(faulted(answer)) == ["colour", "tins.0.tare", "tins.0.wet", "tins.1.dry"]


def test_an_implausible_decimal_is_named_as_likely_thousands(calc):
    _, answer = calc(with_readings(tins=[{"tare": 300, "wet": "1.985", "dry": 1700}]))
    assert "if you meant 1985" in answer["errors"][0]["message"]


def test_messages_are_vietnamese_on_request_and_numbers_keep_their_point(calc):
    _, answer = calc(with_readings(tins=TINS[:1]), language="vi")
    assert "mẫu thử" in answer["checks"][0]["message"]
    assert answer["reported"]["moisture"] == "24.3"


@pytest.mark.parametrize(
    ("sheet", "field"), [({**SHEET, "method": "oven"}, "method"), ({**SHEET, "readings": []}, "readings")]
)
def test_a_bad_envelope_is_named(calc, sheet, field):
    assert faulted(calc(sheet)[1]) == [field]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
def test_a_file_from_windows_reads_like_a_clean_one(calc, encoding):
    assert calc(json.dumps(SHEET, indent=2).replace("\n", "\r\n").encode(encoding)) == calc(SHEET)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "cannot be read"),
        (b"", "line 1, column 1"),
        (b'{"method":\n34,85}', "line 2"),
        (b'{"method": "a", "method": "b"}', "given twice"),
        ('{"remarks": "cát"}'.encode("cp1258"), "UTF-8"),
        (b"[" * 100_000, "nested too deeply"),
    ],
    ids=["absent", "empty", "decimal comma", "repeated name", "code page", "deep"],
)
def test_an_unreadable_file_gets_an_error_that_names_the_cause(calc, content, cause):
    status, answer = calc(content)
    assert status == 1
    assert cause in answer["errors"][0]["message"]


@pytest.mark.parametrize("number", ["NaN", "Infinity", "1e999999999", "1e-999999999", "true"])
def test_a_json_value_that_is_no_reading_is_refused_at_its_cell(calc, number):
    _, answer = calc(json.dumps(SHEET).replace("34.85", number).encode())
    assert faulted(answer) == ["tins.1.wet"]


def test_input_over_the_limit_is_refused(calc, monkeypatch):
    monkeypatch.setattr(command, "LARGEST_MB", 1)
    assert "limit of 1 MB" in calc(b" " * 2**20 + b"[]")[1]["errors"][0]["message"]


def test_the_command_reads_standard_input_and_makes_no_database(tmp_path):
    environment = {
        **os.environ,
        "SOILLAB_DATA_DIR": str(tmp_path),
        "DJANGO_SETTINGS_MODULE": "labsite.settings",
    }
    done = subprocess.run(
        [sys.executable, "-m", "soillab", "calc", "-"],
        input=json.dumps([SHEET]).encode(),
        capture_output=True,
        env=environment,
        check=True,
    )
    assert json.loads(done.stdout)[0]["reported"]["moisture"] == "24.3"
    assert not list(tmp_path.rglob("*.sqlite*"))
