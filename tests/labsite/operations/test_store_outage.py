"""A remote store that is down raises errors of its own library. Nothing may take them for lost files."""

import pytest
from django.core.files.storage import FileSystemStorage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from reports.models import Report
from reports.services.sheets import issue_sheet
from tests.labsite.operations.support import differences, photograph, picture

OUTAGE = "The file store cannot be reached"


class LibraryError(Exception):
    pass


@pytest.fixture(params=[LibraryError, ConnectionRefusedError])
def cut_off(request, monkeypatch):
    def fail(*args):
        raise request.param("store.internal is down")

    def cut():
        for name in ("_open", "_save", "exists", "delete", "listdir"):
            monkeypatch.setattr(FileSystemStorage, name, fail)

    return cut


def test_pages_say_so_without_the_cause_and_nothing_is_half_done(lab, visit, cut_off, caplog):
    report, approved, draft = issue_sheet(lab.supervisor, lab.approved()), lab.approved(), lab.filled()
    photo, staff = photograph(lab, lab.filled()), visit(lab.supervisor)
    cut_off()
    pages = [
        visit(lab.client).get(f"/reports/{report.pk}/download/"),
        staff.get(photo.get_absolute_url()),
        staff.post(f"/records/{approved.pk}/issue/", {"version": approved.version}),
        staff.post(f"/records/{draft.pk}/photos/", {"photo": SimpleUploadedFile("a.png", picture())}),
        staff.post(f"/projects/{lab.project.pk}/import/", {"file": SimpleUploadedFile("a.csv", b"a;b")}),
    ]
    assert [(OUTAGE in page.text, "store.internal" in page.text) for page in pages] == [(True, False)] * 5
    assert "store.internal is down" in caplog.text
    assert (list(Report.objects.published()), draft.photos.count()) == ([report], 0)


def test_verify_says_so_once_and_no_backup_is_made_without_the_files(lab, cut_off, tmp_path):
    issue_sheet(lab.supervisor, lab.approved())
    cut_off()
    [difference] = differences()
    assert difference.startswith(OUTAGE)
    with pytest.raises(CommandError, match=r"store\.internal is down"):
        call_command("backup", tmp_path / "backup.zip")
    assert list(tmp_path.glob("*backup*")) == []
