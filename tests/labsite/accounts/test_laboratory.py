from datetime import date
from io import BytesIO
from random import Random

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from PIL import Image

from labsite.models import Laboratory

DETAILS = {"name": "Phòng Ví dụ", "site_url": "https://lab.example.com"}


def encoded(picture, kind):
    stream = BytesIO()
    picture.save(stream, kind)
    return stream.getvalue()


@pytest.fixture
def save(lab, visit):
    manager = visit(lab.manager)

    def post(logo=None, **fields):
        files = {"new_logo": SimpleUploadedFile("logo.png", logo)} if logo else {}
        return manager.post("/laboratory/", DETAILS | fields | files)

    return post


@pytest.mark.parametrize("address", ["http://lab-pc:8000", "http://192.168.1.10", "https://lab.example.com/"])
def test_the_sites_address_may_be_a_name_or_a_number(save, address):
    save(site_url=address)
    assert Laboratory.current().site_url == address.rstrip("/")


@pytest.mark.parametrize("field", ["site_url", "timestamp_url"])
@pytest.mark.parametrize(
    "address",
    ["lab.example.com", "javascript:alert(1)", "http://", "http://a b", "http://a:99999", "http://[:]", "http://a:b@c"],
)
def test_a_faulty_address_is_refused_beside_its_field(save, field, address):
    assert list(save(**{field: address}).context["form"].errors) == [field]


def test_a_photograph_becomes_a_modest_png_that_stays_until_removed(save, stranger):
    save(logo=encoded(Image.frombytes("RGB", (1200, 600), Random(1).randbytes(1200 * 600 * 3)), "JPEG"))
    save(phone="024")
    served = stranger.get("/laboratory/logo/").content
    picture = Image.open(BytesIO(served))
    assert (picture.format, picture.size) == ("PNG", (480, 240))
    assert len(served) < 150_000
    save(remove_logo="on")
    assert stranger.get("/laboratory/logo/").status_code == 404


@pytest.mark.parametrize(
    ("make", "why"),
    [
        (lambda: b'<svg xmlns="http://www.w3.org/2000/svg"/>', "not a picture"),
        (lambda: encoded(Image.linear_gradient("L"), "PNG")[:100], "not a picture"),
        (lambda: encoded(Image.new("1", (6000, 6000)), "PNG"), "25 megapixels"),
        (lambda: bytes(5 * 2**20 + 1), "5 MB"),
    ],
)
def test_a_file_that_is_no_logo_is_refused(save, make, why):
    assert why in save(logo=make()).context["form"].errors["new_logo"][0]
    assert not Laboratory.current().logo


def test_a_change_of_store_moves_the_deadlines_of_samples_still_kept(lab, save):
    # 14 TCN 124, 3.4.3: soft soil keeps 15 days, or a month in a controlled store.
    kept = lab.sample(sampled_on=date(2025, 3, 1))
    gone = lab.sample(sampled_on=date(2025, 3, 1), received_on=date(2025, 3, 2), disposed_on=date(2025, 6, 1))
    save(controlled_store="on")
    kept.refresh_from_db(), gone.refresh_from_db()
    assert (kept.storage_deadline, gone.storage_deadline) == (date(2025, 4, 1), date(2025, 3, 16))


def test_the_history_pages_through_every_event_and_filters_by_person(lab, visit):
    first = lab.approved().sample
    last = [lab.sample() for _ in range(50)][-1]
    manager = visit(lab.manager)
    newest, oldest = manager.get("/history/").text, manager.get("/history/?page=2").text
    assert last.number in newest and first.number not in newest
    assert first.number in oldest
    assert last.number not in manager.get("/history/", {"user": lab.technician.pk}).text


def test_the_history_costs_no_more_queries_as_it_grows(lab, visit):
    manager, counts = visit(lab.manager), []
    for _ in range(2):
        lab.approved()
        with CaptureQueriesContext(connection) as queries:
            manager.get("/history/")
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_the_page_shows_what_was_changed(lab, save, visit):
    save()
    assert "<del>Phòng thí nghiệm Ví dụ</del>" in visit(lab.manager).get("/laboratory/").text
