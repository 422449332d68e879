from pathlib import Path

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from labsite.models import Event
from reports.models import Inclusion, Report
from reports.services import issued
from reports.services.sheets import issue_sheet
from tests.labsite.operations.support import differences, photograph
from tests.reports.helpers import CORRECTED
from tests.unguarded import drop_guards, unguarded
from tests_app import methods
from tests_app.models import Record, Revision


def test_an_untouched_laboratory_passes_and_its_head_is_printed(lab, capsys):
    for method in methods.methods():
        lab.approved(method, reason="Ví dụ")
    record = lab.approved()
    issue_sheet(lab.supervisor, record)
    issued.withdraw(lab.supervisor, issue_sheet(lab.supervisor, lab.amended(record, CORRECTED)), "Nhầm mẫu")
    call_command("verify", f"--head={Event.objects.first().hash}")
    assert Event.objects.last().hash in capsys.readouterr().out


def test_a_difference_is_named_and_the_command_exits_1(lab, capsys):
    with unguarded():
        Event.objects.filter(pk=2).update(actor_name="Người khác")
    with pytest.raises(CommandError, match="Differences found: 1") as failure:
        call_command("verify")
    assert failure.value.returncode == 1
    assert "Entry 2 of the history does not match its hash." in capsys.readouterr().out


def test_a_gap_in_the_history_is_named_once(lab):
    with unguarded():
        Event.objects.filter(pk__in=[1, 2]).delete()
    assert differences() == ["Entries 1 to 2 of the history are missing."]


def test_a_cut_off_tail_shows_only_against_a_noted_head(lab):
    last = Event.objects.last()
    with unguarded():
        Event.objects.filter(pk=last.pk).delete()
    assert differences() == []
    assert "cut short" in differences(last.hash)[0]


def test_a_cut_off_tail_that_held_an_approval_and_an_issue_shows_by_itself(lab):
    issue_sheet(lab.supervisor, lab.approved())
    with unguarded():
        Event.objects.filter(pk__gte=Event.objects.get(action="record.approved").pk).delete()
    found = " ".join(differences())
    assert "no approval of revision 1" in found and "state is not the one in the history" in found


@pytest.mark.parametrize(
    ("field", "change", "expected"),
    [
        ("reported", lambda old: dict.fromkeys(old, "99.9"), "differs from what was approved"),
        ("deviation_reason", lambda old: "Khác", "differs from what was approved"),
        ("results", lambda old: old | {"moisture": 25.51}, "no longer calculates"),
        ("typed", lambda old: CORRECTED, "other readings than it calculates from"),
        ("method_id", lambda old: "unknown", "cannot be calculated"),
        ("approved_at", lambda old: None, "approved a revision that is gone"),
    ],
)
def test_a_changed_approved_revision_is_found(lab, field, change, expected):
    record = lab.approved()
    with unguarded():
        Revision.objects.update(**{field: change(getattr(record.revision, field))})
    assert any(record.sample.number in found and expected in found for found in differences())


def test_a_record_put_back_to_its_earlier_revision_is_found(lab):
    record = lab.approved()
    lab.amended(record, CORRECTED)
    Record.objects.update(approved=record.revision)
    [found] = differences()
    assert "not the one last approved" in found


def test_each_damaged_or_missing_file_is_named(lab):
    report, photo = issue_sheet(lab.supervisor, lab.approved()), photograph(lab, lab.filled())
    Path(report.sealed.path).write_bytes(b"%PDF-")
    Path(photo.file.path).unlink()
    assert set(differences()) == {
        f"The file {report.sealed.name} differs from its recorded hash.",
        f"The file {photo.file.name} is missing or cannot be read.",
    }


def test_a_report_swapped_together_with_its_hash_is_found(lab):
    report = issue_sheet(lab.supervisor, lab.approved())
    Report.objects.update(sealed=report.unsealed.name, sha256=report.unsealed_sha256)
    assert differences() == [f"{report.number}: The report's file is not the one in the history."]


def test_a_deleted_report_is_found(lab):
    issue_sheet(lab.supervisor, lab.approved())
    Inclusion.objects.all().delete()
    Report.objects.all().delete()
    [found] = differences()
    assert "issued a report that is gone" in found


def test_missing_guards_are_named_and_migrate_puts_them_back(transactional_db):
    drop_guards()
    assert any("labsite_event_guard_update is missing" in found for found in differences())
    call_command("migrate", verbosity=0)
    assert differences() == []


def test_a_guard_that_is_there_but_does_nothing_is_named(db):
    name = "labsite_event_guard_delete"
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute(f"DROP TRIGGER {name}")
            cursor.execute(f"CREATE TRIGGER {name} BEFORE DELETE ON labsite_event BEGIN SELECT 1; END")
        else:
            cursor.execute(f"ALTER TABLE labsite_event DISABLE TRIGGER {name}")
    [found] = differences()
    assert name in found
