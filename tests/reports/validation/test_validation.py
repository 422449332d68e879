from dataclasses import replace
from io import BytesIO

import pytest
from django.core.management import CommandError, call_command
from pypdf import PdfReader

import soillab
from reports.validation import document, running
from tests.cast import MOISTURE
from tests_app import methods
from tests_app.methods.core.cases import Case

# By hand: 100 × 5 / 20 = 25 %.
RIGHT = Case("one tin", MOISTURE, {"tins": [{"tare": 10, "wet": 35, "dry": 30}]}, {"reported": {"moisture": "25.0"}})
WRONG = replace(RIGHT, expect={"reported": {"moisture": "26.0"}})


@pytest.fixture
def ship(monkeypatch):
    """A product of one method and the cases given, which is quick to print."""

    def only(*cases):
        moisture = {MOISTURE: methods.methods()[MOISTURE]}
        monkeypatch.setattr(methods, "methods", lambda: moisture)
        monkeypatch.setattr(methods, "procedures", lambda: moisture)
        monkeypatch.setattr(running, "shipped_cases", lambda: cases)

    return only


def text_of(content):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(BytesIO(content)).pages).split())


@pytest.mark.slow
def test_every_procedure_passes_and_each_case_and_ruling_is_printed(english):
    validation = running.run()
    printed = document.html(validation).replace("&#x27;", "'")
    assert validation.passed
    assert {each.procedure.id for each in validation.series} == methods.procedures().keys()
    assert printed.count('class="case"') == len(running.shipped_cases())
    assert all(str(ruling) in printed for each in methods.procedures().values() for ruling in each.rulings)


def test_the_command_writes_a_vietnamese_report_without_a_database(ship, tmp_path):
    ship(RIGHT)
    call_command("validate", output=tmp_path / "report.pdf")
    text = text_of((tmp_path / "report.pdf").read_bytes())
    assert all(
        words in text for words in (f"SoilLab {soillab.__version__}", "Đạt. Cả 1", "25,0 25,0", "Người thẩm định")
    )


def test_a_wrong_answer_is_printed_as_a_failure_and_exits_with_1(ship, tmp_path, capsys):
    ship(RIGHT, WRONG)
    with pytest.raises(SystemExit, match=r"^1$"):
        call_command("validate", output=tmp_path / "report.pdf", language="en")
    text = text_of((tmp_path / "report.pdf").read_bytes())
    assert all(words in text for words in ("Cases that differ: 1 of 2", "Not met", "≠", "26.0 25.0"))
    assert "one tin: reported.moisture" in capsys.readouterr().out


@pytest.mark.parametrize("cases", [(), (replace(RIGHT, expect={}),)], ids=["no case", "a case that expects nothing"])
def test_nothing_compared_is_no_pass(ship, cases):
    ship(*cases)
    assert not running.run().passed


def test_a_calculation_that_breaks_is_a_failure(ship, monkeypatch, english):
    ship(RIGHT)
    monkeypatch.setattr(methods, "answer", lambda sheet: 1 / 0)
    validation = running.run()
    assert not validation.passed
    assert "ZeroDivisionError" in document.html(validation)


def test_a_file_that_cannot_be_written_is_named(ship, tmp_path):
    ship(RIGHT)
    with pytest.raises(CommandError, match="cannot be written"):
        call_command("validate", output=tmp_path / "absent" / "report.pdf", language="en")


def test_only_the_manager_gets_the_report_which_names_the_laboratory(ship, lab, visit):
    ship(WRONG)
    assert visit(lab.supervisor).post("/validation/").status_code == 403
    assert "Failed." in visit(lab.manager).get("/validation/").text
    assert "LAS-XD 0000" in text_of(visit(lab.manager).post("/validation/").content)
