import errno
import json
import os
import shutil
import sqlite3
from contextlib import closing
from decimal import Decimal
from pathlib import Path
from zipfile import ZipFile

import pytest
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.loader import MigrationLoader

from labsite import data_folder
from labsite.models import Event, User
from labsite.operations import archive, backups, disk, triggers
from reports import tasks
from reports.services.sheets import issue_sheet
from samples import services as samples
from samples.models import Borehole, Sample
from tests.labsite.operations.processes import environment, soillab
from tests.labsite.operations.support import at_once, differences, every_row, photograph
from tests.reports.helpers import CORRECTED
from tests_app import migrations
from tests_app.bench import photos

pytestmark = pytest.mark.slow

LATER_MIGRATION = """
from django.db import migrations, models

class Migration(migrations.Migration):
    dependencies = [{leaf!r}]
    operations = [
        migrations.AddField("revision", "later", models.IntegerField(default=7)),
        migrations.RenameField("comment", "text", "words"),
    ]
"""


@pytest.fixture
def file(tmp_path):
    return tmp_path / "Sao lưu.zip"


@pytest.fixture
def later_version(live, settings, tmp_path, monkeypatch):
    """Call it to install a version with one more migration, which on SQLite rebuilds a guarded table."""
    [leaf] = MigrationLoader(None).graph.leaf_nodes("tests_app")
    package = shutil.copytree(Path(migrations.__file__).parent, tmp_path / f"later_{tmp_path.name}")
    (package / "9999_later.py").write_text(LATER_MIGRATION.format(leaf=leaf))
    monkeypatch.syspath_prepend(tmp_path)
    yield lambda: setattr(settings, "MIGRATION_MODULES", {"tests_app": package.name})
    call_command("migrate", *leaf, verbosity=0)


def lose_everything(settings):
    call_command("flush", interactive=False, verbosity=0)
    shutil.rmtree(settings.MEDIA_ROOT, ignore_errors=True)


def rewritten(file, change):
    with ZipFile(file) as zipped:
        members = {name: zipped.read(name) for name in zipped.namelist()}
    change(members)
    with ZipFile(file, "w") as zipped:
        for name, content in members.items():
            zipped.writestr(name, content)


def in_manifest(**changes):
    return lambda members: members.update({"manifest.json": json.dumps(json.loads(members["manifest.json"]) | changes)})


def full_disk(*args):
    raise OSError(errno.ENOSPC, "No space left on device")


def test_a_laboratory_moves_to_the_other_database_and_back_unchanged(live, file, settings, tmp_path, request):
    record = live.approved(sample=live.sample(depth_from=Decimal("1.10"), description='Sét pha, "xám" \\ 100%\n'))
    tasks.announce_soon(issue_sheet(live.supervisor, record))
    live.amended(record, CORRECTED)
    photograph(live, live.filled())
    removed = samples.save_borehole(live.supervisor, Borehole(project=live.project, name="HK2"))
    samples.remove_unused(live.supervisor, Borehole.objects.get(pk=removed.pk))
    before = every_row()
    call_command("backup", file)

    url = request.getfixturevalue("new_postgresql") if connection.vendor == "sqlite" else ""
    elsewhere = environment(tmp_path / "elsewhere", DATABASE_URL=url)
    soillab(elsewhere, "restore", file)
    assert Event.objects.last().hash in soillab(elsewhere, "verify")
    soillab(elsewhere, "backup", tmp_path / "back.zip")

    lose_everything(settings)
    call_command("restore", tmp_path / "back.zip")
    assert every_row() == before
    assert (differences(), data_folder.secret_key()) == ([], settings.SECRET_KEY)
    # Given the removed borehole's key, a new one would inherit its history.
    assert samples.save_borehole(live.supervisor, Borehole(project=live.project, name="HK3")).pk == removed.pk + 1


def test_a_backup_is_of_one_moment_and_holds_no_writer_up(live, file, monkeypatch):
    first, add_table = live.sample(), backups._add_table

    def while_others_work(*args):
        at_once(lambda _: live.sample(), [1])
        add_table(*args)

    events = Event.objects.count()
    monkeypatch.setattr(backups, "_add_table", while_others_work)
    call_command("backup", file)
    with ZipFile(file) as zipped:
        [sample] = zipped.read("tables/samples_sample.jsonl").splitlines()
        assert len(zipped.read("tables/labsite_event.jsonl").splitlines()) == events
    assert first.number in json.loads(sample) and Sample.objects.count() > 20


def test_a_photo_removed_during_a_backup_is_left_out_whole(live, file, monkeypatch):
    photo, add_file = photograph(live, live.filled()), backups._add_file
    monkeypatch.setattr(backups, "_add_file", lambda *args: photos.remove(live.technician, photo) or add_file(*args))
    call_command("backup", file)
    with ZipFile(file) as zipped:
        assert zipped.read("tables/tests_app_photo.jsonl") == b""


def test_a_lost_file_is_named_and_the_rest_is_still_saved(lab, file, capsys):
    report = issue_sheet(lab.supervisor, lab.approved())
    default_storage.delete(report.unsealed.name)
    with pytest.raises(CommandError, match="Keep the older backups"):
        call_command("backup", file)
    assert report.unsealed.name in capsys.readouterr().out
    with archive.opened(file) as (zipped, _manifest):
        assert zipped.read(f"files/{report.sealed.name}") == Path(report.sealed.path).read_bytes()


def test_a_backup_is_private_holds_no_login_and_replaces_no_file(lab, visit, tmp_path):
    visit(lab.manager)
    call_command("backup", tmp_path)
    [file] = tmp_path.glob("soillab-*.zip")
    assert os.name != "posix" or file.stat().st_mode & 0o777 == 0o600
    with ZipFile(file) as zipped:
        assert zipped.read("tables/django_session.jsonl") == b""
    with pytest.raises(CommandError, match="exists already"):
        call_command("backup", file)


def test_a_backup_onto_a_full_disk_says_so_and_leaves_nothing(lab, file, monkeypatch):
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(CommandError, match="No space left"):
        call_command("backup", file)
    assert list(file.parent.glob("*.zip*")) == []


def test_restore_refuses_a_laboratory_that_is_not_empty(live, file):
    call_command("backup", file)
    live.sample()
    before = every_row()
    with pytest.raises(CommandError, match="not empty"):
        call_command("restore", file)
    assert every_row() == before


@pytest.mark.parametrize(
    ("spoil", "expected"),
    [
        (lambda file: file.unlink(), "cannot be read"),
        (lambda file: file.write_text("Không phải bản sao lưu", encoding="utf-8"), "not a SoilLab backup"),
        (lambda file: file.write_bytes(file.read_bytes()[:-500]), "damaged"),
        (lambda file: rewritten(file, lambda members: members.pop("secret.key")), "damaged .*secret.key"),
        (
            lambda file: rewritten(file, lambda members: members.update({"tables/labsite_user.jsonl": b""})),
            "damaged .*labsite_user",
        ),
        (lambda file: rewritten(file, in_manifest(format=2, version="9.0", tables=None)), r"newer SoilLab \(9.0\)"),
        (lambda file: rewritten(file, in_manifest(migrations=[["samples", "9999_later"]])), "newer SoilLab"),
    ],
)
def test_restore_says_what_is_wrong_with_a_file(lab, file, spoil, expected):
    call_command("backup", file)
    spoil(file)
    with pytest.raises(CommandError, match=expected):
        call_command("restore", file)


def test_restore_refuses_another_secret_key_in_the_environment(lab, file, monkeypatch):
    call_command("backup", file)
    monkeypatch.setenv("SOILLAB_SECRET_KEY", "another")
    with pytest.raises(CommandError, match="not this backup's key"):
        call_command("restore", file)


def test_a_restore_that_fails_at_its_last_step_leaves_nothing(live, file, settings, monkeypatch):
    issue_sheet(live.supervisor, live.approved())
    call_command("backup", file)
    lose_everything(settings)
    own_key = data_folder.secret_key()
    monkeypatch.setattr(disk, "whole_file", full_disk)
    with pytest.raises(CommandError, match=r"Nothing was restored: .*No space left"):
        call_command("restore", file)
    assert (User.objects.count(), list(settings.MEDIA_ROOT.rglob("*.pdf")), triggers.missing()) == (0, [], [])
    assert data_folder.secret_key() == own_key


def test_a_backup_restores_into_a_later_version(live, file, settings, later_version):
    live.approved()
    call_command("backup", file)
    lose_everything(settings)
    later_version()
    call_command("migrate", verbosity=0)
    call_command("restore", file)
    with connection.cursor() as cursor:
        cursor.execute("SELECT later FROM tests_app_revision")
        assert cursor.fetchall() == [(7,)]
    assert differences() == []


def test_an_upgrade_copies_sqlite_first_and_keeps_the_guards(live, later_version):
    live.approved()
    call_command("migrate", verbosity=0)  # has nothing to do, and so copies nothing
    later_version()
    call_command("migrate", verbosity=0)
    assert differences() == []
    copies = list(data_folder.location().glob("backups/*"))
    assert len(copies) == (connection.vendor == "sqlite")
    for copy in copies:
        with closing(sqlite3.connect(copy)) as old:
            revisions = old.execute("SELECT * FROM tests_app_revision")
            assert len(revisions.fetchall()) == 1 and "later" not in [column[0] for column in revisions.description]
