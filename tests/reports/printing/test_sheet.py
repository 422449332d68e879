import io
import subprocess
from datetime import date, timedelta
from random import Random

import pytest
from django.utils import timezone
from django.utils.html import strip_tags
from PIL import Image
from pypdf import PdfReader

from labsite.services import Refused
from reports import files
from reports.printing import sheet
from reports.printing.frame import Frame
from reports.printing.languages import Voice
from reports.services.sheets import issue_sheet, preview
from tests.cast import TWO_TINS
from tests.reports.helpers import CORRECTED, words_of
from tests_app import methods
from tests_app.methods.core.checks import finding_of
from tests_app.methods.core.soil import CLAY, SAND
from tests_app.models import Equipment
from tests_app.services import equipment, readings, workflow
from tests_app.sheets.assessment import replay

pytestmark = pytest.mark.slow

HYDROMETER, PROCTOR = "tcvn4198-2014.hydrometer", "14tcn135-2005.proctor"
ONE_OF_EACH_LAYOUT = {method.name.english: method.id for method in methods.methods().values()}.values()


@pytest.fixture
def lab(lab):
    """With every optional detail filled in, since each takes room."""
    logo = io.BytesIO()
    Image.new("RGB", (200, 200), "teal").save(logo, "PNG")
    lab.laboratory.logo, lab.project.location, lab.project.client.address = logo.getvalue(), "Xã Ví dụ", "Phố Ví dụ"
    for row in (lab.laboratory, lab.project, lab.project.client):
        row.save()
    return lab


def issued(lab, record):
    return files.sealed(issue_sheet(lab.supervisor, record))


def html(lab, record):
    return sheet.html(Frame(lab.laboratory, lab.project), replay(record.revision))


def pages(content):
    return PdfReader(io.BytesIO(content)).pages


def example(method, soil=CLAY):
    return methods.methods()[method].example(soil, Random(1))


@pytest.mark.parametrize("method", ONE_OF_EACH_LAYOUT)
def test_a_usual_test_fits_one_page_with_all_its_results(lab, method):
    record = lab.approved(method, soil=SAND if "oversize" in method else CLAY, reason="Ví dụ")
    content, assessment = issued(lab, record), replay(record.revision)
    figures = [cell.value for cell in assessment.grid().results if record.revision.reported[cell.path]]
    printed = words_of(content).replace(" ", "")
    assert [each for each in map(Voice(False), figures) if each.replace(" ", "") not in printed] == []
    assert len(pages(content)) == (2 if len(assessment.outcome.work.charts) > 4 else 1)


def test_every_chart_is_drawn_and_a_long_series_is_not_listed(lab):
    typed = example("astm-d2166.unconfined")
    typed["specimens"][0]["curve"] = [{"displacement": at / 50, "load": 777 - abs(at - 300)} for at in range(600)]
    printed = html(lab, lab.filled("astm-d2166.unconfined", typed=typed))
    assert "600 số đọc" in printed and printed.count("<td") < 150
    record = lab.filled("tcvn8868-2011.cu")
    assert html(lab, record).count('role="img"') == len(replay(record.revision).outcome.work.charts) > 1


def test_a_sheet_in_kilograms_says_how_it_converts(lab):
    specimens = [{"normal": load, "shear": shear} for load, shear in (("1", "0,45"), ("2", "0,7"), ("3", "0,95"))]
    record = lab.submitted("tcvn4199-1995.shear", typed={"unit": "kG/cm2", "specimens": specimens})
    printed = html(lab, record)
    # By hand: the line rises 0.25 for each 1 kG/cm², from 0.2.
    assert ">0,200</td><td>kG/cm²<" in printed and "14°00′" in printed and "100 kPa" in printed


def test_a_name_that_no_font_has_is_refused_by_its_letters(lab):
    with pytest.raises(Refused, match="U\\+10FFFD"):
        issued(lab, lab.approved(sample=lab.sample(description="Sét \U0010fffd")))


def test_a_sheet_carries_what_the_decree_and_iso_17025_ask_in_vietnamese_whoever_issues_it(lab, english, tmp_path):
    sample = lab.sample(sampled_on=date(2020, 3, 4), condition="Bọc kín", type="disturbed")
    report = issue_sheet(lab.supervisor, lab.approved(sample=sample))
    content, today = files.sealed(report), f"{timezone.localdate():%d/%m/%Y}"
    printed = words_of(content)
    expected = [
        *("CÔNG TY VÍ DỤ", "Số 1 đường Ví dụ", "LAS-XD 0000", "01/HĐ", "Hồ chứa Ví dụ", "Đập chính", "Chủ đầu tư A"),
        *("PHIẾU KẾT QUẢ THÍ NGHIỆM", "Test result sheet", report.number, "Trang / Page 1/1", "Hết", "14 TCN 125"),
        *(sample.number, "HK1", "2,00–2,20 m", "04/03/2020", "Bọc kín", "Disturbed", "35,2", "25,5"),
        *(f"Kỹ thuật viên 1 {today}", f"Giám sát viên 1 {today}"),
        *("do khách hàng cung cấp", "chỉ có giá trị đối với mẫu", "không phải chữ ký số có giá trị pháp lý"),
    ]
    assert [words for words in expected if words not in printed] == []
    assert len(pages(content)[0].images) == 1
    (tmp_path / "sheet.pdf").write_bytes(content)
    seal = subprocess.run(["pdfsig", "-nocert", tmp_path / "sheet.pdf"], capture_output=True, text=True).stdout
    assert "Signature is Valid" in seal and "Total document signed" in seal


def test_a_project_that_wants_no_english_gets_none(lab, english):
    lab.project.bilingual = False
    lab.project.save()
    printed = words_of(issued(lab, lab.approved(HYDROMETER)))
    assert "Trang 1/1" in printed
    assert [word for word in ("Result", "Sieve", "Percent", "Page", "Sample", "Gravel") if word in printed] == []


def test_a_replacement_names_the_original_and_prints_what_changed_and_why(lab):
    original = issue_sheet(lab.supervisor, lab.approved())
    printed = words_of(issued(lab, lab.amended(original.record, CORRECTED)))
    assert f"thay thế báo cáo số {original.number}" in printed
    assert "Ghi nhầm số cân" in printed and "25,5 % → 25,0 %" in printed


def test_a_long_sheet_flows_on_with_its_number_on_every_page(lab):
    report = issue_sheet(
        lab.supervisor, lab.approved(HYDROMETER, typed=example(HYDROMETER) | {"remarks": "MỀM " * 490})
    )
    first, second = (" ".join(page.extract_text().split()) for page in pages(files.sealed(report)))
    assert "1/2" in first and "2/2" in second and report.number in second
    assert "End of report" in second and "Results" in second


@pytest.mark.parametrize("method", methods.methods())
def test_a_blank_or_spoilt_sheet_can_be_previewed(lab, method):
    def spoilt(typed):
        if isinstance(typed, list):
            return [*map(spoilt, typed[:1]), *typed[1:]]
        return {name: spoilt(part) for name, part in typed.items()} if isinstance(typed, dict) else typed and "x"

    assert "Bản nháp" in html(lab, lab.ordered(method))
    assert "chưa có kết quả" in html(lab, lab.filled(method, typed=spoilt(example(method))))


def test_a_preview_is_marked_as_a_draft_and_has_no_number_or_seal(lab):
    record = lab.approved()
    number = issue_sheet(lab.supervisor, record).number
    content = preview(record)
    assert "Bản nháp" in words_of(content) and number not in words_of(content)
    assert b"/ByteRange" not in content


def test_a_failed_check_is_a_deviation_with_its_reason_and_a_note_is_never_printed(lab):
    tins = [{"number": "H99", "tare": "10", "wet": "35", "dry": "30"}, {"tare": "10", "wet": "39", "dry": "30"}]
    record = lab.approved(typed={"tins": tins}, reason="Hết mẫu")
    checks = {check["level"]: finding_of(check)["vi"] for check in record.revision.checks}
    printed = html(lab, record)
    assert checks["fail"] in printed and "Hết mẫu" in printed
    assert checks["note"] not in printed


def test_blank_rows_columns_and_sections_are_not_printed(lab):
    printed = html(lab, lab.approved(typed={"tins": [TWO_TINS["tins"][0], {}, TWO_TINS["tins"][1], {}]}))
    assert "<td></td>" not in printed
    assert "Tin no." not in printed and "Equivalent moisture" not in printed


def test_a_row_left_out_of_the_result_is_marked(lab):
    typed = example(PROCTOR)
    typed["points"][0]["omitted"] = True
    printed = html(lab, lab.filled(PROCTOR, typed=typed))
    assert printed.count('<tr class="left-out">') == 1 and "Dòng bị gạch" in printed


def test_what_users_typed_stays_text(lab):
    markup = "<b>x</b> {0} {{ y }}"
    record = lab.approved(sample=lab.sample(description=markup), typed=TWO_TINS | {"remarks": markup})
    assert words_of(issued(lab, record)).count(markup) == 2


def test_a_full_hydrometer_sheet_names_its_equipment_and_sources_and_still_fits_one_page(lab):
    today, sample = timezone.localdate(), lab.sample()
    due = today + timedelta(days=100)
    for kind in ("balance", "oven", "hydrometer"):
        item = equipment.save_item(lab.supervisor, Equipment(kind_id=kind, number="TB1"))
        equipment.calibrate(lab.supervisor, item, item.kind.example, today, due)
    lab.approved("14tcn127-2002.pycnometer", sample, soil=SAND)
    typed = example(HYDROMETER, SAND) | {
        "balance": "TB1",
        "oven": "TB1",
        "drying_temperature": "105",
        "drying_time": "16",
    }
    typed["hydrometer"]["number"] = "TB1"
    record = lab.filled(HYDROMETER, sample, typed)
    record = readings.borrow(lab.technician, record, "particle_density", record.version)
    record = workflow.move(lab.technician, record, "submit", record.version)
    content = issued(lab, workflow.move(lab.supervisor, record, "approve", record.version))
    printed = words_of(content)
    assert (printed.count("TB1"), printed.count(f"{due:%d/%m/%Y}")) == (3, 3)
    assert "lấy từ thí nghiệm “Khối lượng riêng”" in printed
    assert len(pages(content)) == 1


def test_an_items_due_date_is_printed_once_and_an_unregistered_item_has_none(lab):
    for kind, number, due in (("balance", "CAN-1", date(2099, 1, 2)), ("tin", "H7", date(2099, 3, 4))):
        item = equipment.save_item(lab.supervisor, Equipment(kind_id=kind, number=number))
        equipment.calibrate(lab.supervisor, item, item.kind.example, timezone.localdate(), due)
    tins = [TWO_TINS["tins"][0] | {"number": "H7"}, TWO_TINS["tins"][1]]
    printed = strip_tags(html(lab, lab.approved(typed={"balance": "CAN-1", "oven": "TS-9", "tins": tins})))
    assert [printed.count(words) for words in ("CAN-1", "TS-9", "02/01/2099", "04/03/2099")] == [1, 1, 1, 1]
    assert "CAN-1 (Hạn hiệu chuẩn / Calibration due 02/01/2099)" in printed and "H7 (04/03/2099)" in printed
    assert "TS-9 (" not in printed
