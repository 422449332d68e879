import io
from datetime import UTC, datetime, timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from pyhanko.pdf_utils.reader import PdfFileReader

from labsite.models import Event
from labsite.services import Refused
from reports import files
from reports.models import Report, SealKey
from reports.sealing import certificates
from reports.services import issued, keys
from reports.services.sheets import issue_sheet
from tests.reports.helpers import stored_files
from tests.reports.sealing import test_sealing
from tests.reports.sealing.test_sealing import countersign, key_file

pytestmark = pytest.mark.usefixtures("english", "meanwhile")
stamper, timestamp_server = test_sealing.stamper, test_sealing.timestamp_server

PASSWORD = "mật khẩu"


def upload(client, address, content, **data):
    return client.post(address, {"file": SimpleUploadedFile("file", content), **data})


def test_the_first_issue_makes_a_self_signed_certificate_and_the_pages_say_so(lab, report, visit):
    assert report.self_signed and keys.certificate().name == lab.laboratory.name
    for address in ("/certificate/", report.get_absolute_url()):
        assert "not a legal signature" in visit(lab.manager).get(address).text


def test_an_uploaded_certificate_seals_and_is_kept_encrypted(lab, visit):
    content = key_file("Phòng thử")
    assert upload(visit(lab.manager), "/certificate/", content, password=PASSWORD).status_code == 302
    report = issue_sheet(lab.supervisor, lab.approved())
    [seal] = PdfFileReader(io.BytesIO(files.sealed(report))).embedded_signatures
    assert (seal.signer_cert.subject.native["common_name"], report.self_signed) == ("Phòng thử", False)
    assert content[40:80] not in bytes(SealKey.objects.get().encrypted)
    assert PASSWORD not in str(list(Event.objects.values()))
    assert "not a legal signature" not in visit(lab.manager).get("/certificate/").text


@pytest.mark.parametrize(
    ("content", "password", "message"),
    [
        (key_file(), "sai", "password does not open"),
        (key_file(days=(-9, -2)), PASSWORD, "expired on"),
        (b"%PDF", PASSWORD, "not a PKCS#12 file"),
        (b"x" * 300_000, PASSWORD, "too large"),
    ],
    ids=["password", "expired", "other file", "large"],
)
def test_an_unusable_certificate_is_refused_with_the_reason(lab, visit, content, password, message):
    page = upload(visit(lab.manager), "/certificate/", content, password=password).text
    assert message in page and f'value="{password}"' not in page
    assert not SealKey.objects.exists()


def test_an_expired_certificate_stops_the_issue(lab, monkeypatch):
    class NextYear(datetime):
        @classmethod
        def now(cls, tz=None):
            return datetime.now(UTC) + timedelta(days=365)

    keys.set_certificate(lab.manager, key_file(), PASSWORD)
    monkeypatch.setattr(certificates, "datetime", NextYear)
    with pytest.raises(Refused, match=r"expired on .* must upload"):
        issue_sheet(lab.supervisor, lab.approved())
    assert not Report.objects.exists()


def test_another_secret_key_cannot_open_the_certificate(lab, settings, visit):
    keys.set_certificate(lab.manager, key_file(), PASSWORD)
    settings.SECRET_KEY = "another made-up secret"
    with pytest.raises(Refused, match="upload the sealing certificate again"):
        issue_sheet(lab.supervisor, lab.approved())
    assert upload(visit(lab.manager), "/certificate/", key_file(), password=PASSWORD).status_code == 302


def test_a_failing_time_stamp_server_stops_the_issue(lab, timestamp_server):
    record, lab.laboratory.timestamp_url = lab.approved(), f"{timestamp_server}/down"
    lab.laboratory.save()
    with pytest.raises(Refused, match="time-stamp server"):
        issue_sheet(lab.supervisor, record)
    assert stored_files() == []


def test_both_copies_are_kept_and_the_client_gets_the_countersigned_one(lab, report, visit):
    original, signed = files.sealed(report), countersign(files.sealed(report))
    assert upload(visit(lab.supervisor), f"/reports/{report.pk}/countersign/", signed).status_code == 302
    assert visit(lab.client).get(f"/reports/{report.pk}/download/").content == signed
    assert visit(lab.technician).get(f"/reports/{report.pk}/original/").content == original


def test_another_reports_signed_file_is_refused(lab, report, visit):
    other = countersign(files.sealed(issue_sheet(lab.supervisor, lab.approved())))
    assert "not the issued report" in upload(visit(lab.supervisor), f"/reports/{report.pk}/countersign/", other).text


def test_a_second_signer_adds_to_the_first_and_never_replaces_them(lab, report):
    first = countersign(files.sealed(report), name="Người ký 1")
    issued.countersign(lab.supervisor, report, first)
    with pytest.raises(Refused, match="already signed"):
        issued.countersign(lab.manager, report, countersign(files.sealed(report), name="Người ký 2"))
    both = countersign(first, field="Signature2", box=None, name="Người ký 2")
    assert issued.countersign(lab.manager, report, both).countersigners == "Người ký 1, Người ký 2"
