import io
import json
from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.urls import reverse
from django.utils import timezone
from pypdf import PdfReader

from labsite import pdf
from labsite.history import recorder
from samples import custody
from samples.models import Borehole, Delivery, Sample
from tests.cast import TWO_TINS
from tests.samples.importing.test_importing import bring_in
from tests_app.services import readings

COMMON = {"received_on": "2025-03-12", "kind": "borehole", "keeping": "soft", "type": "undisturbed"}


def row(number=1, **cells):
    return {"borehole": "HK1", "field_number": f"U{number}", "depth_from": f"{number},5"} | cells


@pytest.fixture
def send(lab, visit):
    def post(rows, **common):
        address = reverse("project-receive", args=[lab.project.pk])
        return visit(lab.technician).post(address, COMMON | {"rows": json.dumps(rows)} | common)

    return post


def pages_of(response):
    return [page.extract_text() for page in PdfReader(io.BytesIO(response.content)).pages]


def test_a_delivery_takes_cells_as_people_type_them_and_common_values_once(lab, send):
    rows = [
        row(1, borehole="hk1", depth_to="1.7", sampled_on="2/3/2025", keeping="than bùn", wrapping_torn="x"),
        {},
        row(2, borehole="HĐ 2", depth_from="2,0 - 2,2", type="Không nguyên trạng"),
        row(3, borehole=""),
    ]
    response = send(rows, sampled_on="10/3/2025", survey_unit="Đội khảo sát 1", kind="pit")
    assert response.url == Delivery.objects.get().get_absolute_url()
    first, second, third = Sample.objects.order_by("number")
    assert (first.borehole, first.depth_from, first.depth_to) == (lab.borehole, Decimal("1.5"), Decimal("1.7"))
    assert (first.sampled_on, first.storage_deadline, first.wrapping_torn) == (date(2025, 3, 2), date(2025, 3, 7), True)
    assert (second.borehole.name, second.borehole.kind, second.depth_to) == ("HĐ 2", "pit", Decimal("2.2"))
    assert (first.type, second.type) == ("undisturbed", "disturbed")
    assert (third.borehole, third.survey_unit) == (second.borehole, "Đội khảo sát 1")
    assert (third.received_on, third.storage_deadline) == (date(2025, 3, 12), date(2025, 3, 25))
    assert [event.action for event in recorder.history_of(third)] == ["sample.received"]


@pytest.mark.parametrize(
    ("cells", "column"),
    [
        ({"depth_from": "2,5,1"}, "depth_from"),
        ({"depth_from": "-1"}, "depth_from"),
        ({"depth_to": "1"}, "depth_to"),
        ({"depth_from": "2-3", "depth_to": "4"}, "depth_to"),
        ({"field_number": ""}, "field_number"),
        ({"field_number": "u1", "depth_from": "1.50"}, "field_number"),
        ({"sampled_on": "3/14/2025"}, "sampled_on"),
        ({"sampled_on": "13/3/2025"}, "sampled_on"),
        ({"type": "nước"}, "type"),
        ({"keeping": "đất"}, "keeping"),
        ({"wrapping_torn": "?"}, "wrapping_torn"),
        ({"borehole": "H" * 61}, "borehole"),
    ],
)
def test_one_bad_cell_is_marked_and_nothing_is_saved_or_lost(lab, send, cells, column):
    sent = send([row(1, borehole="HK9"), {}, row(2, borehole="HK9") | cells]).context["sent"]
    assert {index: list(faults) for index, faults in sent["faults"].items()} == {2: [column]}
    assert sent["rows"][2].items() >= cells.items()
    assert (Sample.objects.count(), Delivery.objects.count(), Borehole.objects.count()) == (0, 0, 1)


@pytest.mark.parametrize("day", ["1/1/2099", "1/1/1925"])
def test_a_bad_common_value_keeps_the_rows(send, day):
    context = send([row()], received_on=day).context
    assert list(context["form"].errors) == ["received_on"]
    assert context["sent"]["rows"][0]["field_number"] == "U1"


@pytest.mark.parametrize("rows", [[], None, [1], [{"borehole": 1}], [row(number) for number in range(1001)]])
def test_rows_that_are_missing_malformed_or_too_many_get_a_message(send, rows):
    assert send(rows).context["form"].non_field_errors()
    assert not Sample.objects.exists()


def test_sending_250_rows_twice_makes_one_delivery(send):
    rows = [row(number) for number in range(250)]
    assert send(rows).url == send(rows).url
    assert (Sample.objects.count(), Delivery.objects.count()) == (250, 1)
    assert list(recorder.broken_links()) == []


def test_a_sample_received_earlier_is_named_when_sent_with_other_details(send):
    send([row()])
    faults = send([row(description="Sét pha")]).context["sent"]["faults"]
    assert Sample.objects.get().number in faults[0]["field_number"]


LISTED = (
    "Hố khoan;Số hiệu mẫu;Độ sâu;Loại mẫu;Ngày lấy mẫu;Mô tả\n"
    "HK1;U1;1,5 - 1,7;Không nguyên trạng;01/03/2025;Sét pha\nHK1;U2;2,5;;;Cát\nHK1;U3;3,5;;;\n"
).encode()


def test_imported_samples_keep_their_numbers_and_cards_on_the_delivery_that_brings_them(lab, send):
    numbers = [sample.number for sample in bring_in(lab, LISTED)]
    rows = [row(1, borehole="hk1", field_number="u1"), row(2, description="Cát pha", wrapping_torn="x"), row(4)]
    assert send(rows, sampled_on="10/3/2025", shelf="K2").url == send(rows, sampled_on="10/3/2025", shelf="K2").url
    delivery = Delivery.objects.get()
    first, second, absent, new = Sample.objects.order_by("number")
    assert [first.number, second.number, absent.number] == numbers
    assert list(delivery.samples.all()) == [first, second, new]
    assert list(Sample.objects.awaited()) == [absent]
    # What is typed beats the list, and the list beats the common values.
    assert (first.field_number, first.type, first.depth_to) == ("U1", "disturbed", Decimal("1.7"))
    assert (first.description, first.sampled_on, first.shelf) == ("Sét pha", date(2025, 3, 1), "K2")
    assert (second.description, second.type, second.wrapping_torn) == ("Cát pha", "undisturbed", True)
    assert (second.received_on, second.storage_deadline) == (date(2025, 3, 12), date(2025, 3, 25))
    imported, received = recorder.history_of(second)
    assert (imported.action, received.action) == ("imported", "sample.received")
    assert ["description", "Cát", "Cát pha"] in received.changes
    assert ["delivery", "", delivery.number] in received.changes
    assert list(recorder.broken_links()) == []


def test_a_sample_that_was_disposed_of_is_neither_offered_nor_received(lab, visit, send):
    gone, *kept = bring_in(lab, LISTED)
    custody.dispose(lab.technician, [gone], timezone.localdate())
    context = send([row(1)]).context
    assert "disposed of" in context["sent"]["faults"][0]["field_number"]
    assert [offered["number"] for offered in context["awaited"]] == [sample.number for sample in kept]


def test_a_delivery_may_not_change_a_card_behind_an_approved_test(lab, send):
    sample = lab.approved(sample=lab.sample(depth_from=Decimal("1.5"), field_number="U1")).sample
    today = timezone.localdate()
    faults = send([row(7), {}, row(1, description="Cát")], received_on=today).context["sent"]["faults"]
    assert "only a supervisor" in faults[2]["field_number"]
    assert (Sample.objects.get().description, Delivery.objects.count()) == ("", 0)
    send([row(1)], received_on=today, shelf="K2")
    assert list(Delivery.objects.get().samples.all()) == [sample]


def test_a_delivery_cannot_be_dated_after_a_test_of_its_sample(lab, send):
    today = timezone.localdate()
    sample = lab.sample(depth_from=Decimal("1.5"), field_number="U1", received_on=today - timedelta(2))
    record = lab.ordered(sample=sample)
    readings.replace_readings(lab.technician, record, TWO_TINS, record.version, today - timedelta(1))
    [fault] = send([row(1)], received_on=today).context["sent"]["faults"][0].values()
    assert fault.startswith("Date received: ") and "was done before this day" in fault


def test_the_receipt_lists_each_sample_and_keeps_markup_as_text(lab, visit, send):
    send([row(1, description="Sét <b>xám</b>"), row(2)], delivered_by="Người giao 1")
    [page] = pages_of(visit(lab.technician, "vi").get(reverse("delivery-receipt", args=[Delivery.objects.get().pk])))
    for words in ("Hồ chứa Ví dụ", "Sét <b>xám</b>", "Người giao 1", "2,50", *map(str, Sample.objects.all())):
        assert words in page


def test_labels_come_24_to_a_sheet_and_their_codes_open_the_sample(lab, visit, send, monkeypatch):
    send([row(number) for number in range(25)])
    encoded, encode = [], pdf.qr_svg
    monkeypatch.setattr(pdf, "qr_svg", lambda text: encoded.append(text) or encode(text))
    staff, last = visit(lab.technician), Sample.objects.last()
    pages = pages_of(staff.get(reverse("delivery-labels", args=[last.delivery_id])))
    assert [page.count("HK1") for page in pages] == [24, 1]
    assert encoded[-1] == f"http://testserver/s/{last.number}/"
    assert staff.get(encoded[-1]).url == last.get_absolute_url()
    assert visit(lab.client).get(encoded[-1]).status_code == 403
    assert visit().get(encoded[-1]).url.startswith("/login/")
