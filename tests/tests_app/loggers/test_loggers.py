import hashlib
import io
from datetime import time

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from labsite.folders import ROOT
from labsite.history import recorder
from labsite.services import Refused, Stale
from samples.importing.services import Source
from tests_app import methods
from tests_app.loggers.plan import plan_import
from tests_app.loggers.services import import_series
from tests_app.loggers.target import Target
from tests_app.methods.core import series
from tests_app.services.storing import fresh
from tests_app.sheets import paths

CU, CONSOLIDATION, CURVE = "tcvn8868-2011.cu", "tcvn4200-2012.consolidation", "specimens.0.curve"
GDS = ROOT.parent / "shared/files/logger/cu-triaxial.gds"
RIGHT = [(0, 0), (0.5, 120), (1.25, 1250)]
pytestmark = pytest.mark.usefixtures("english")


def planned(content, readings=None, method=CU, path=CURVE, **chosen):
    target = Target.at(methods.methods()[method].readings, readings or {}, path)
    chosen = {name.replace("_", "-"): value for name, value in chosen.items()}
    return plan_import(
        content.encode() if isinstance(content, str) else content, target, chosen and {"shown": "0"} | chosen
    )


def taken(plan):
    assert plan.error is None, str(plan.error)
    return [tuple(map(float, row.values())) for row in plan.rows]


def workbook(*rows):
    book = openpyxl.Workbook()
    book.active.append(["A cover page"])
    sheet = book.create_sheet("Data")
    for row in rows:
        sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


SAME = {
    "plain": "Displacement (mm),Load (N)\n0,0\n0.5,120\n1.25,1250\n",
    "no headings": "0\t0\r\n0,5\t120\r\n1,25\t1250\r\n",
    "spaces": "0 0\n0,5 120\n1,25 1250\n",
    "other units and order": "Time;Load [kN];Disp. [cm]\n0:00:00;0;0\n0:00:30;0,12;0,05\n0:01:00;1,25;0,125\n",
    "vietnamese": "Thí nghiệm ba trục\n\nTT;Biến dạng;Lực\n;(mm);(kN)\n1;2;3\n1;0;0\n2;0,5;0,12\n3;1,25;1,25".encode(
        "utf-16"
    ),
    "wide brackets": "Displacement（mm）,Load（kN） ch. 2\n0,0\n0.5,0.12\n1.25,1.25\n",
    "exponents": "Displacement   Load\n0.0E+00   0.0E+00\n5.0E-01   1.2E+02\n1.25E+00   1.25E+03\n",
    "thousands": 'Displacement,Load\n0,0\n0.5,120\n1.25,"1,250"\n',
    "remarks": "Height,76,Diameter,38\nDisplacement,Load\n0,0\n\n0.5,120\nDisplacement,Load\n1.25,1250\nEnd",
    "stages": "Stage,Displacement,Load\n1,0,5\n1,0.1,5\n2,0,0\n2,0.5,120\n2,1.25,1250\n3,1.25,9\n3,1.2,0\n",
    "workbook": workbook(["Load (kN)", "Displacement (mm)"], [0, 0], [0.12, 0.5], [1.25, 1.25]),
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_a_file_gives_the_same_rows_however_it_was_saved(content):
    assert taken(planned(content)) == RIGHT


REFUSED = {
    "Displacement,Load\n0,0\n0.5,12O\n1,3": "Line 3, column B: “12O” is not a number",
    "Displacement,Load\n0,0\n0.5,\n1,3": "Line 3, column B: This is needed",
    "Displacement,Load\n0,0\n0,5,12,5\n1,3": "Line 3: This line has more fields",
    "Displacement,Load\n0,0\n1,3\nMax,3": "Line 4, column A: “Max” is not a number",
    "Displacement,Load\n0,0\n99999999,3": "Line 3, column A: 99999999 mm is impossible",
    "Displacement;Load\n0;950\n1;1,020": "Line 3, column B: “1,020” may be a decimal or thousands",
    "Displacement (%),Load\n0,0\n1,3": "Choose the unit of",
    "Displacement,Load (kN)\nmm,N\n0,0\n1,3": "Choose the unit of",
    "Displacement,Volts\n0,0\n1,3": "Choose the column that holds",
    "Just some words": "No columns of numbers",
    "%PDF-1.7": "cannot be read",
}


@pytest.mark.parametrize(("content", "message"), REFUSED.items())
def test_a_file_that_cannot_be_read_rightly_is_refused_with_its_place(content, message):
    plan = planned(content)
    assert message in str(plan.error)
    assert plan.rows == []


def test_the_limit_is_twenty_thousand_rows():
    assert len(planned("0.1\t5\n" * 20_000).rows) == 20_000
    assert str(planned("0.1\t5\n" * 20_001).error) == "There are 20001 rows, and the limit is 20000."


def test_the_user_chooses_columns_units_zero_and_sign():
    chosen = {"column_displacement": "3", "column_load": "1", "shown_load": "1", "unit_load": "kG"}
    plan = planned("1;x;-10\n2;x;-10,5\n", **chosen, zero_displacement="on", reversed_displacement="on")
    assert taken(plan) == [(0, 9.80665), (0.5, 19.6133)]


def test_a_force_becomes_divisions_of_the_ring_and_a_pressure_takes_the_sheets_unit():
    content, sheet = "Displacement,Load (kN),Pore pressure (kPa)\n0,0,300\n1,0.1,350", {"unit": "kG/cm2"}
    assert taken(planned(content, sheet | {"load_factor": "2,5"})) == [(0, 0, 3), (1, 40, 3.5)]


def test_a_clock_becomes_seconds_from_the_first_row_and_millimetres_become_divisions():
    content = workbook(["Time", "Settlement (mm)"], [time(9, 0), 1.0], [time(9, 0, 15), 1.05], [time(10, 0), 1.2])
    plan = planned(content, {"dial": "0.01"}, CONSOLIDATION, "steps.0.times")
    assert taken(plan) == [(0, 100), (15, 105), (3600, 120)]


def upload(browser, record, name, content):
    page = f"{reverse('record-series', args=[record.pk])}?series={CURVE}"
    return browser.post(page, {"file": SimpleUploadedFile(name, content)}).url


@pytest.mark.slow
@pytest.mark.skipif(not GDS.exists(), reason="the logger's file is not part of the project")
def test_a_real_gds_file_gives_the_loggers_own_peak(lab, visit):
    record, browser = lab.filled(CU, typed={"specimens": [{"volume_change": "4"}]}), visit(lab.technician)
    browser.post(upload(browser, record, GDS.name, GDS.read_bytes()), {"version": record.version})
    revision = fresh(record).revision
    assert series.length(paths.value_at(revision.typed, CURVE)) == 979
    assert revision.results["specimens"][0]["deviator"] == pytest.approx(126.95, abs=0.005)


def test_a_gds_file_gives_the_specimen_as_it_was_at_the_start_of_shear():
    headings = ["Stage Number", "Radial Pressure (kPa)", "Back Pressure (kPa)", "Load Cell (kN)", "Pore Pressure (kPa)"]
    headings += ["Axial Displacement (mm)", "Axial Force (kN)", "Axial Strain (%)", "Current Area (mm²)"]
    rows = ["1 400 300 0 390 0 0,5 0 1300", "2 400 300 0 300 0 0,5 0 1256,637", "2 400 330 0,2 330 8 0,7 10 1396,263"]
    lines = [["Initial Height (mm)", "82"], headings, *map(str.split, rows)]
    plan = planned("\r\n".join(",".join(f'"{cell}"' for cell in line) for line in lines).encode("latin-1"))
    assert taken(plan) == [(0, 0, 300), (8, 200, 330)]
    by_hand = {"diameter": "40", "height": "80", "cell": "400", "back_pressure": "300", "volume_change": ""}
    assert plan.beside == {f"specimens.0.{name}": value for name, value in by_hand.items()}


def test_the_series_is_stored_whole_and_the_history_names_the_file_and_its_hash(lab, visit):
    record, browser = lab.ordered(CU), visit(lab.technician)
    content = ("Displacement,Load\n" + "".join(f"{row / 100},{row}\n" for row in range(500))).encode()
    preview = upload(browser, record, "mẫu <1>.csv", content)
    assert "mẫu &lt;1&gt;.csv" in browser.get(preview).text
    assert paths.value_at(fresh(record).revision.typed, CURVE) is None
    assert browser.post(preview, {"version": record.version}).url == record.get_absolute_url()

    events = recorder.history_of(record)
    assert any(
        event.note.startswith(f"mẫu <1>.csv · SHA-256 {hashlib.sha256(content).hexdigest()}") for event in events
    )
    assert max(len(str(event.changes)) for event in events) < 500
    assert list(fresh(record).revision.authors.all()) == [lab.technician]
    lines = browser.get(f"{reverse('record-series-csv', args=[record.pk])}?series={CURVE}").text.splitlines()
    assert (len(lines), lines[-1]) == (501, "4.99,499,")


def test_a_sheet_that_has_changed_or_is_locked_takes_no_series(lab):
    plan, source = planned(SAME["plain"]), Source.of("a.csv", b"")
    record, submitted = lab.filled(CU), lab.submitted(CU)
    with pytest.raises(Stale):
        import_series(lab.technician, record, plan, source, record.version - 1)
    with pytest.raises(Refused, match="locked"):
        import_series(lab.technician, submitted, plan, source, submitted.version)


def test_the_factor_that_made_divisions_of_a_force_is_typed_in_so_that_no_later_ring_changes_it():
    assert planned(SAME["plain"]).values["load_factor"] == "1"
    assert planned(SAME["plain"], {"load_factor": "2,50"}).values["load_factor"] == "2,50"
    assert "load_factor" not in planned(SAME["no headings"]).values
