from datetime import date
from decimal import Decimal
from io import BytesIO

import pytest
from django.urls import reverse
from pypdf import PdfReader

from samples import custody
from samples.models import Borehole, Delivery, Sample

pytestmark = pytest.mark.slow

NAMES = [
    ("LK-KM12+345", "U1"),
    ("W" * 60, "M" * 60),
    ("Hố đào vai trái đập phụ số 2, thượng lưu", "Mẫu nguyên dạng 12"),
]


@pytest.fixture
def printed(lab, visit):
    card = {"depth_from": Decimal(1), "sampled_on": date(2026, 3, 2), "type": "disturbed"}
    samples = [
        Sample(borehole=Borehole(project=lab.project, name=hole), field_number=name, **card) for hole, name in NAMES
    ]
    delivery = custody.receive(lab.technician, Delivery(project=lab.project), samples)
    return lambda route: visit(lab.technician, "vi").get(reverse(route, args=[delivery.pk])).content


def test_no_name_moves_the_deadline_on_a_label_or_is_cut_short(printed):
    heights = []

    def note(text, matrix, text_matrix, *font):
        if "17/03/2026" in text:
            heights.append(round(text_matrix[5] * matrix[3] + matrix[5]))

    text = "".join(PdfReader(BytesIO(printed("delivery-labels"))).pages[0].extract_text(visitor_text=note).split())
    assert len(heights) == 3 and len(set(heights)) == 1
    assert all("".join(f"{hole}·{name}".split()) in text for hole, name in NAMES)


def test_a_boreholes_name_keeps_to_one_line_on_the_receipt(printed):
    assert "LK-KM12+345" in PdfReader(BytesIO(printed("delivery-receipt"))).pages[0].extract_text()


def test_a_label_leads_to_a_sample_whose_number_has_a_stroke(lab, sample, visit):
    Sample.objects.update(number="0042/26-TN")
    address, browser = reverse("sample-scanned", args=["0042/26-TN"]), visit(lab.technician)
    assert browser.get(address).url == sample.get_absolute_url()
    assert browser.get("/search/", {"q": f"http://testserver{address}"}).url == sample.get_absolute_url()
