import shutil
import subprocess
from datetime import date, datetime, timedelta
from pathlib import Path
from types import SimpleNamespace

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from labsite import data_folder
from labsite.models import Event
from labsite.operations import archive, backups, daily, journal, series
from reports.services.sheets import issue_sheet
from tests.labsite.operations.processes import (
    SOILLAB,
    environment,
    running,
    sharing_the_test_database,
    soillab,
    wait_until,
)
from tests.reports.helpers import stored_files
from tests.unguarded import unguarded


def names(folder=None):
    return [backup.path.name for backup in series.listed(folder or series.own_folder())]


def age(days):
    """As if each backup had been made that much earlier."""
    for at, path in reversed(series.listed(series.own_folder())):
        path.rename(path.with_name(f"{series.prefix()}-{at - timedelta(days=days):{series.STAMP}}.zip"))


def faults(step):
    return " ".join(fault["en"] for fault in getattr(journal.read(), step).faults)


@pytest.fixture
def second(settings, tmp_path):
    settings.BACKUP_COPIES = str(tmp_path / "ổ USB")
    Path(settings.BACKUP_COPIES).mkdir()
    return Path(settings.BACKUP_COPIES)


def test_one_backup_is_made_a_day_and_a_missed_night_is_caught_up(live, second):
    daily.catch_up()
    first = names()
    daily.catch_up()
    assert len(first) == 1 and names() == names(second) == first
    age(3)
    daily.catch_up()
    assert (len(names()), faults("backup"), faults("copy_made"), faults("verified")) == (2, "", "", "")


def test_the_series_keeps_seven_days_four_weeks_and_six_months():
    last = datetime(2026, 12, 24)  # a Thursday
    made = [series.Backup(last - timedelta(days=days), Path()) for days in range(400)]
    kept = {backup.made_at.date() for backup in set(made) - set(series.surplus(made))}
    december = {date(2026, 12, day) for day in (*range(18, 25), 13, 6)}
    assert kept == december | {date(2026, month, day) for month, day in ((11, 30), (10, 31), (9, 30), (8, 31), (7, 31))}


def test_thinning_leaves_every_other_file_in_the_second_folder(live, second):
    others = [
        second / f"soillab-{whose}202001{day:02}-000000.zip" for whose in ("", "daily-ffffff-") for day in range(1, 20)
    ]
    ours = [second / f"{series.prefix()}-20200106-0000{second_:02}.zip" for second_ in range(3)]
    for path in (*others, *ours):
        path.touch()
    daily.catch_up()
    assert all(path.exists() for path in others) and [path.exists() for path in ours] == [False, False, True]


def test_an_unplugged_drive_is_reported_not_made_and_filled_once_it_is_back(live, second, monkeypatch):
    second.rmdir()
    daily.catch_up()
    assert ("plugged in" in faults("copy_made"), second.exists(), len(names())) == (True, False, 1)
    second.mkdir()
    monkeypatch.setattr(daily, "PAUSE_AFTER_FAILURE", timedelta())
    daily.catch_up()
    assert (faults("copy_made"), names(second)) == ("", names())


def test_a_backup_that_cannot_be_read_back_is_not_kept(live, monkeypatch):
    def spoilt(path):
        backups.back_up(path)
        path.write_bytes(path.read_bytes()[:-99])
        return []

    monkeypatch.setattr(daily, "back_up", spoilt)
    daily.catch_up()
    assert ("could not be read back" in faults("backup"), list(series.own_folder().iterdir())) == (True, [])


def test_a_backup_with_a_lost_file_stays_out_of_the_series(live):
    issue_sheet(live.supervisor, live.approved())
    daily.catch_up()
    age(1)
    whole = names()
    stored_files()[0].unlink()
    daily.catch_up()
    assert (names(), "is missing" in faults("backup")) == (whole, True)
    assert len(list(series.own_folder().glob("*-incomplete.zip"))) == 1


def test_a_backup_never_fills_the_disk(live, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda folder: SimpleNamespace(free=2**20))
    daily.catch_up()
    assert (names(), "no room" in faults("backup")) == ([], True)


@pytest.mark.parametrize("witness", ["daily", "daily, with the journal lost", "by hand"])
def test_verify_finds_a_history_cut_short_with_no_noted_hash(live, witness, tmp_path, capsys):
    live.sample()
    call_command("backup", tmp_path / "mine.zip") if witness == "by hand" else daily.catch_up()
    call_command("verify")
    if "lost" in witness:
        (data_folder.location() / journal.FILE).unlink()
    with unguarded():
        Event.objects.filter(pk=Event.objects.last().pk).delete()
    with pytest.raises(CommandError, match="Differences found"):
        call_command("verify")
    assert "cut short" in capsys.readouterr().out and "cut short" in faults("verified")


@pytest.mark.slow
def test_a_server_killed_during_a_backup_leaves_the_earlier_one_whole_and_that_restores(live, tmp_path, settings):
    issue_sheet(live.supervisor, live.approved())
    daily.catch_up()
    age(1)
    (earlier,) = series.listed(folder := series.own_folder())
    variables = sharing_the_test_database() | {"SOILLAB_DATA_DIR": str(data_folder.location())}
    (gate := Path(settings.MEDIA_ROOT) / "unreadable").touch()
    with running(
        [*SOILLAB, "serve", "--port", "0"], variables, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ) as server:
        wait_until(lambda: server.poll() is not None or list(gate.parent.glob("waiting-*")))
        server.kill()
        server.communicate()  # ends once the worker has gone too
    gate.unlink()
    assert list(folder.glob(".*.part")) and series.listed(folder) == [earlier]

    restored = environment(tmp_path / "restored")
    soillab(restored, "restore", earlier.path)
    assert "No difference" in soillab(restored, "verify")

    daily.catch_up()
    assert (list(folder.glob(".*.part")), series.listed(folder)[0].made_at.date()) == ([], timezone.localdate())
    assert archive.manifest_of(earlier.path).head.hash == Event.objects.last().hash


def test_a_backup_made_while_the_clock_was_ahead_does_not_pass_for_the_newest(live, second):
    daily.catch_up()
    age(-365)
    for path in second.iterdir():
        path.unlink()
    daily.catch_up()
    assert [backup.made_at.date() for backup in series.listed(second)] == [timezone.localdate()]


def test_a_trial_restore_beside_the_laboratory_has_a_series_of_its_own(live, second, monkeypatch, tmp_path):
    daily.catch_up()
    monkeypatch.setenv("SOILLAB_DATA_DIR", str(tmp_path / "trial"))
    assert (names(second), len(list(second.iterdir()))) == ([], 1)
