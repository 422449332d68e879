import errno
import json
from contextlib import contextmanager

import pytest
from django.contrib.sessions.models import Session
from django.core.files.storage import FileSystemStorage
from django.db import connection

from labsite.accounts.sessions import LAST_ACTIVE
from reports.models import Report
from tests.labsite.operations.support import differences
from tests_app.models import Revision
from tests_app.services.storing import fresh

NO_ROOM = "CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS $$BEGIN RAISE disk_full; END$$"


@contextmanager
def full_database(table):
    """SQLite really runs out of pages. PostgreSQL is made to give the error that it gives on a full disk."""
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("VACUUM")  # else free pages left by other tests are used first
            cursor.execute("PRAGMA max_page_count = 1")  # which means: no more than it has
            afterwards = "PRAGMA max_page_count = 1073741823"
        else:
            cursor.execute(NO_ROOM)
            cursor.execute(f"CREATE TRIGGER no_room BEFORE INSERT OR UPDATE ON {table} EXECUTE FUNCTION no_room()")
            afterwards = "DROP FUNCTION no_room CASCADE"
        try:
            yield
        finally:
            cursor.execute(afterwards)


@pytest.fixture
def lab(live):
    return live


def test_a_save_onto_a_full_disk_says_why_and_goes_through_once_there_is_room(lab, visit):
    record, page = lab.ordered(), visit(lab.technician)
    page.raise_request_exception = False

    def save(*edit):
        typing = {"user": lab.technician.pk, "version": fresh(record).version, "edits": [edit]}
        return page.post(f"/records/{record.pk}/save/", json.dumps(typing), "application/json")

    long_remark = "ữ" * 1000  # too long for the room left in SQLite's pages
    assert save("tins.0.tare", "", "10").status_code == 200
    with full_database("labsite_event"):
        refused = save("remarks", "", long_remark)
    assert refused.status_code == 507 and "disk is full" in refused.json()["message"]
    kept = Revision.objects.get().typed
    assert (kept["tins"][0], kept.get("remarks"), differences()) == ({"tare": "10"}, None, [])
    assert save("remarks", "", long_remark).status_code == 200


def test_a_login_that_cannot_be_renewed_on_a_full_disk_says_why(lab, visit):
    page = visit(lab.technician)
    session = page.session
    session[LAST_ACTIVE] = 0
    session.save()

    with pytest.MonkeyPatch.context() as patch, full_database(Session._meta.db_table):
        patch.setattr(type(session), "encode", lambda *args: "x" * 100_000)  # so that it needs a new page
        response = page.get("/projects/")
    assert response.status_code == 507 and "disk is full" in response.text


def test_an_issue_onto_a_full_disk_says_why_and_leaves_no_half_report(lab, visit, settings):
    record, page, save = lab.approved(), visit(lab.supervisor), FileSystemStorage._save

    def fills_up(storage, name, content):
        save(storage, name, content)
        raise OSError(errno.ENOSPC, "No space left on device")

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(FileSystemStorage, "_save", fills_up)
        assert "disk may be full" in page.post(f"/records/{record.pk}/issue/", {"version": record.version}).text
    assert (Report.objects.published().count(), list(settings.MEDIA_ROOT.rglob("*.pdf"))) == (0, [])
    page.post(f"/records/{record.pk}/issue/", {"version": record.version})
    assert (Report.objects.published().get().number[-5:], differences()) == ("00001", [])


def test_another_fault_is_not_blamed_on_the_disk(lab, visit, monkeypatch):
    record, page = lab.approved(), visit(lab.supervisor)
    page.raise_request_exception = False
    monkeypatch.setattr(Report, "save", lambda *args, **options: 1 / 0)
    assert page.post(f"/records/{record.pk}/issue/", {"version": record.version}).status_code == 500
