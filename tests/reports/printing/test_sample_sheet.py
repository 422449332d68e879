import io
import re

import pytest
from pypdf import PdfReader

from reports import files
from reports.models import ReportForm
from reports.services.sample_sheets import issue_sample_sheet, prepare_sample_sheet, preview_html
from tests.cast import MOISTURE
from tests.reports.helpers import words_of
from tests_app import methods
from tests_app.methods.core.soil import CLAY
from tests_app.properties.derived import derive_one
from tests_app.services import workflow

pytestmark = pytest.mark.slow

INDEX = (MOISTURE, "14tcn127-2002.pycnometer", "14tcn126-2002.ring", "tcvn4198-2014.hydrometer", "14tcn128-2002.cone")
MECHANICAL = ("tcvn4199-1995.shear", "tcvn4200-2012.quick")


def having(lab, tests, **card):
    sample = lab.sample(**card)
    for method in tests:
        lab.approved(method, sample, soil=CLAY)
    return sample


def pages(content):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages]


def test_seventeen_properties_and_three_charts_fit_one_page_with_long_names_and_room_to_sign(lab):
    lab.project.name = "Dự án đầu tư xây dựng tuyến đường Ví dụ, giai đoạn hai, gói thầu khảo sát địa chất " * 3
    lab.project.stress_unit, lab.borehole.name = "kG/cm2", "LK-KM12+345"
    for row in (lab.project, lab.borehole, ReportForm(pk=1, room_to_sign=True)):
        row.save()
    sample = having(lab, INDEX + MECHANICAL, description="Sét pha màu nâu vàng lẫn sạn, trạng thái dẻo cứng " * 3)
    prepared = prepare_sample_sheet(lab.supervisor, sample)
    content = files.sealed(prepared.issue())
    words = words_of(content)
    assert len(pages(content)) == 1 and prepared.html.count('role="img"') == 3
    values = derive_one(sample, approved_only=True).values
    assert len(values) >= 17 and [name for name, value in values.items() if value.text not in words] == []
    assert all(methods.methods()[each].standard in words for each in INDEX + MECHANICAL)
    assert "LK-KM12+345" in words and "100 kPa" in words and words.count("Kỹ thuật viên 1") == 8


def test_a_second_shear_test_is_listed_and_the_page_still_holds_all(lab):
    sample = having(lab, INDEX + MECHANICAL)
    specimens = [{"normal": load, "shear": shear} for load, shear in (("100", "31"), ("200", "51"), ("300", "71"))]
    lab.approved(MECHANICAL[0], sample, {"state": "saturated", "specimens": specimens})
    [page] = pages(files.sealed(issue_sample_sheet(lab.supervisor, sample)))
    # By hand: the line rises 20 for each 100 kPa, from 11.
    assert "31,0; 51,0; 71,0" in page and "11,0" in page


def test_compaction_adds_a_page_of_its_own(lab):
    report = issue_sample_sheet(lab.supervisor, having(lab, (MOISTURE, "14tcn135-2005.proctor")))
    first, second = pages(files.sealed(report))
    assert "Xem tiếp trang sau" in first and "End of report" not in first
    assert "14 TCN 135" in second and "End of report" in second and report.number in second


@pytest.mark.parametrize("method", methods.methods())
def test_any_one_test_makes_a_sheet_with_all_its_values_and_no_empty_section(lab, method):
    sample = having(lab, [method])
    html, derived = preview_html(sample), derive_one(sample, approved_only=True)
    figures = [value.text.replace("-", "−") for value in derived.values.values()]
    assert [each for each in figures if f">{each}<" not in html] == []
    assert ("Nhóm hạt" in html) == bool(derived.curve)
    assert "<td></td><td></td>" not in html and "</h2><h2>" not in "".join(html.split())


def test_values_from_elsewhere_are_printed_with_their_source(lab, sample):
    lab.approved("external.values", sample, {"cohesion": "21", "cbr": "8", "source": "Phòng thí nghiệm khác, BC 12"})
    assert re.search(r"\(c, CBR\):</b> Phòng thí nghiệm khác, BC 12", preview_html(sample))


def test_deviations_self_approval_and_the_testers_name_as_signed_are_printed(lab, sample):
    lab.laboratory.self_approval = True
    lab.laboratory.save()
    tins = [{"tare": "10", "wet": "35", "dry": "30"}, {"tare": "10", "wet": "39", "dry": "30"}]
    record = lab.filled(sample=sample, typed={"tins": tins}, by=lab.supervisor)
    lab.manager.is_active = False
    lab.manager.save()
    record = workflow.move(lab.supervisor, record, "submit", record.version, "Hết mẫu")
    workflow.move(lab.supervisor, record, "approve", record.version, "Trưởng phòng đi vắng")
    lab.supervisor.full_name = "Tên mới"
    lab.supervisor.save()
    html = preview_html(sample)
    assert all(
        words in html for words in ("Sai lệch so với", "Hết mẫu", "Tự duyệt", "Giám sát viên 1: Trưởng phòng đi vắng")
    )
    assert "Tên mới" not in html
