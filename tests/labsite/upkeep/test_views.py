from datetime import timedelta
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.utils import timezone

from labsite.history import recorder
from labsite.models import Laboratory, RefusedMail
from labsite.operations import daily
from labsite.server import heartbeats
from labsite.upkeep import banner
from labsite.upkeep.findings import survey
from reports.models import Job
from reports.services import keys
from tests.cast import PASSWORD
from tests.reports.sealing.test_sealing import key_file


@pytest.fixture(autouse=True)
def _own_folder(monkeypatch, settings, tmp_path):
    monkeypatch.setenv("SOILLAB_DATA_DIR", str(tmp_path / "data"))
    settings.STATUS_BANNER, settings.SECRET_KEY = True, "a made-up key"
    banner.forget()


def found(name):
    return next(finding for topic, finding in survey() if topic.name == name)


def test_only_a_manager_sees_the_banner_and_the_gravest_fault_leads(lab, visit):
    assert "No worker is running" in visit(lab.manager).get("/projects/").text
    assert "status-strip" not in visit(lab.supervisor).get("/projects/").text


def test_a_backup_a_verification_and_a_worker_put_their_lines_right(lab):
    topics = ("backup", "verification", "worker")
    assert [found(name).level for name in topics] == ["warning", "warning", "fail"]
    daily.catch_up()
    heartbeats.beat("one")
    assert [found(name).level for name in topics] == ["good"] * 3


def test_a_backup_two_days_old_is_a_fault(lab, monkeypatch):
    daily.catch_up()
    later = timezone.now() + timedelta(days=2)
    monkeypatch.setattr(timezone, "now", lambda: later)
    assert found("backup").level == "fail"


def test_a_second_folder_must_exist_outside_the_data_and_is_told_to_be_on_the_same_disk(lab, visit, tmp_path, english):
    manager = visit(lab.manager)
    daily.catch_up()
    for typed, objection in (
        ("usb", "no such folder"),
        (tmp_path / "gone", "no such folder"),
        (tmp_path / "data", "inside"),
    ):
        assert objection in manager.post("/status/", {"backup_copies": typed}).text
    assert manager.post("/status/", {"backup_copies": f' "{tmp_path}" '}).status_code == 302
    daily.catch_up()
    assert "on the same disk" in found("backup_copy").message.in_language("en")


def test_refused_mail_stays_quiet_once_noted_until_more_is_refused(lab, visit):
    manager = visit(lab.manager)
    RefusedMail.objects.create(address="a@gone.example", subject="Báo cáo", cause="550 <no such user>")
    assert "550 &lt;no such user&gt;" in manager.get("/status/").text
    manager.post("/status/accept/", {"mail": found("mail").key})
    assert found("mail").level == "accepted"
    RefusedMail.objects.create(address="b@gone.example", subject="Báo cáo", cause="550")
    assert found("mail").level == "warning"


def test_a_failed_job_is_listed_with_its_cause(lab, english):
    Job.objects.create(
        project=lab.project, kind="summary", asked_by=lab.supervisor, failure={"en": "No room", "vi": ""}
    )
    assert "No room" in found("failed_jobs").details[0]


@pytest.mark.parametrize(("days", "level"), [(29, "warning"), (31, "good")])
def test_the_certificate_warns_a_month_ahead(lab, days, level):
    keys.set_certificate(lab.manager, key_file(days=(-1, days)), "mật khẩu")
    assert found("certificate").level == level


@pytest.mark.parametrize(
    ("url", "level"),
    [
        ("http://127.0.0.1:8000", "warning"),
        ("http://192.168.1.10:8000", "warning"),
        ("http://lab-pc:8000", "warning"),
        ("http://lab.local", "warning"),
        ("https://lab.example.vn", "good"),
    ],
)
def test_an_address_that_clients_cannot_open_is_named(lab, url, level):
    Laboratory.objects.update(site_url=url)
    assert found("qr_address").level == level


def test_the_newest_backup_is_downloaded_only_with_the_password_and_that_is_recorded(lab, visit):
    manager = visit(lab.manager)
    assert "no backup yet" in manager.post("/status/backup/", {"current_password": PASSWORD}).text
    daily.catch_up()
    assert "not your current password" in manager.post("/status/backup/", {"current_password": "guess"}).text
    content = manager.post("/status/backup/", {"current_password": PASSWORD}).getvalue()
    assert "manifest.json" in ZipFile(BytesIO(content)).namelist()
    assert [event.action for event in recorder.history_of(lab.laboratory)] == ["backup.downloaded"]
