import errno
import hashlib
import os
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.utils import timezone

from labsite import pdf
from labsite.history import recorder
from labsite.services import Refused, Stale
from reports import files
from reports.models import Kind, Report, awaiting_issue
from reports.services import issuing
from reports.services.issued import withdraw
from reports.services.sheets import issue_sheet
from samples import services as samples
from samples.models import Borehole, Layer, Sample
from tests.reports.helpers import BLANK_PAGE, CORRECTED, stored_files
from tests_app.models import Revision
from tests_app.services import workflow

pytestmark = pytest.mark.usefixtures("english", "meanwhile")


def number(serial, series="KQ"):
    return f"{series}{timezone.localdate():%y}-{serial:05}"


def notes(subject, action):
    return [event.note for event in recorder.history_of(subject) if event.action == action]


def outdated():
    return list(Report.objects.needing_reissue())


def change(lab, thing, **values):
    save = getattr(samples, f"save_{type(thing).__name__.lower()}")
    thing = type(thing).objects.get(pk=thing.pk)
    vars(thing).update(values)
    save(lab.supervisor, thing, *["Chép nhầm thẻ mẫu"] * isinstance(thing, Sample))


def summary(lab, *records, reason=""):
    draft = issuing.begin(lab.supervisor, Kind.SUMMARY, lab.project, [each.approved for each in records], reason=reason)
    return issuing.complete(lab.supervisor, draft, BLANK_PAGE)


def test_an_issued_report_is_stored_bytes_with_a_number_and_a_hash(lab, report):
    assert (report.number, report.state, report.issued_by) == (number(1), "issued", lab.supervisor)
    assert hashlib.sha256(Path(report.sealed.path).read_bytes()).hexdigest() == report.sha256
    assert files.unsealed(report) == BLANK_PAGE
    assert list(report.revisions.all()) == [report.record.approved]
    assert notes(report.record, "report.issued") == [number(1)]


def test_only_a_supervisor_issues_or_withdraws(lab, report):
    for user in (lab.technician, lab.client):
        with pytest.raises(PermissionDenied):
            issue_sheet(user, lab.approved())
        with pytest.raises(PermissionDenied):
            withdraw(user, report, "Nhầm mẫu")


def test_only_an_approved_test_is_issued(lab):
    record = lab.approved()
    being_amended = workflow.move(lab.supervisor, record, "amend", record.version, "Ghi nhầm")
    for record in (lab.filled(), lab.submitted(), being_amended):
        with pytest.raises(Refused, match="is not approved"):
            issue_sheet(lab.supervisor, record)


def test_figures_that_no_longer_calculate_are_not_issued(lab, monkeypatch):
    record = lab.approved()
    run = type(record.revision.method).run
    monkeypatch.setattr(type(record.revision.method), "run", lambda method, typed, version: run(method, CORRECTED))
    with pytest.raises(Refused, match="no longer calculates"):
        issue_sheet(lab.supervisor, record)


def test_no_qr_code_is_printed_that_would_lead_nowhere(lab):
    lab.laboratory.site_url = ""
    lab.laboratory.save()
    with pytest.raises(Refused, match="this site's address"):
        issue_sheet(lab.supervisor, lab.approved())


def test_a_second_click_gives_no_second_report(lab, report):
    with pytest.raises(Refused, match="already issued and up to date"):
        issue_sheet(lab.supervisor, report.record)
    issue_sheet(lab.supervisor, report.record, "Đổi logo", replacing=report)
    with pytest.raises(Stale):
        issue_sheet(lab.supervisor, report.record, "Đổi logo", replacing=report)
    assert Report.objects.count() == 2


def test_an_amendment_gives_a_replacement_that_says_what_changed_and_why(lab, report):
    old_bytes, record = files.sealed(report), lab.amended(report.record, CORRECTED)
    assert outdated() == [report]
    replacement = issue_sheet(lab.supervisor, record)
    report.refresh_from_db()
    assert (report.state, files.sealed(report), outdated()) == ("replaced", old_bytes, [])
    assert (replacement.number, replacement.replaces, replacement.reason) == (number(2), report, "Ghi nhầm số cân")
    assert [each["en"] for each in replacement.changes] == ["Readings corrected", "Moisture: 25.5 % → 25.0 %"]


def test_an_abandoned_amendment_leaves_the_report_up_to_date(lab, report):
    record = workflow.move(lab.supervisor, report.record, "amend", report.record.version, "Ghi nhầm")
    workflow.move(lab.supervisor, record, "abandon", record.version, "Không nhầm")
    assert (outdated(), list(awaiting_issue(lab.supervisor))) == ([], [])


@pytest.mark.parametrize(
    ("find", "name"),
    [
        (lambda report: report.record.sample, "field_number"),
        (lambda report: report.record.sample.borehole, "name"),
        (lambda report: report.project, "work_item"),
        (lambda report: report.project.client, "name"),
    ],
)
def test_a_printed_detail_flags_the_report_for_as_long_as_it_differs(lab, report, find, name):
    thing = find(report)
    change(lab, thing, **{name: "Khác"})
    assert outdated() == [report]
    change(lab, thing, **{name: getattr(thing, name)})
    assert outdated() == []


def test_a_corrected_card_gives_the_replacement_its_reason(lab, report):
    change(lab, report.record.sample, field_number="U7")
    replacement = issue_sheet(lab.supervisor, report.record)
    assert (replacement.reason, replacement.changes[0]["en"]) == ("Chép nhầm thẻ mẫu", "Sample no.: U1 → U7")


def test_a_detail_flags_only_the_reports_that_print_it(lab, report):
    table, sample = summary(lab, report.record), report.record.sample
    change(lab, sample, shelf="K3")
    assert outdated() == []
    layer = samples.save_layer(lab.supervisor, Layer(project=lab.project, name="2a"))
    samples.put_in_layer(lab.supervisor, [sample], layer)
    assert outdated() == [table]


def test_a_test_awaits_issue_from_approval_until_it_is_issued(lab):
    record = lab.approved()
    lab.submitted()
    assert (list(awaiting_issue(lab.supervisor)), list(awaiting_issue(lab.client))) == ([record], [])
    withdraw(lab.supervisor, issue_sheet(lab.supervisor, record), "Nhầm mẫu")
    assert list(awaiting_issue(lab.supervisor)) == []
    lab.amended(record, CORRECTED)
    assert list(awaiting_issue(lab.supervisor)) == [record]


def test_a_withdrawal_needs_a_reason_and_is_in_the_history(lab, report):
    with pytest.raises(Refused, match="Give a reason"):
        withdraw(lab.supervisor, report, " ")
    assert withdraw(lab.supervisor, report, "Nhầm mẫu").state == "withdrawn"
    assert notes(report.record, "report.withdrawn") == [f"{number(1)}: Nhầm mẫu"]
    with pytest.raises(Stale):
        withdraw(lab.supervisor, report, "Nhầm mẫu")


@pytest.mark.parametrize(
    "slip",
    [
        lambda lab, old: lab.amended(old.record, CORRECTED),
        lambda lab, old: workflow.move(lab.supervisor, old.record, "amend", old.record.version, "Ghi nhầm"),
        lambda lab, old: withdraw(lab.manager, old, "Nhầm mẫu"),
        lambda lab, old: change(lab, old.record.sample, description="Cát"),
        lambda lab, old: change(lab, old.project, name="Hồ khác"),
    ],
    ids=["amended", "amendment opened", "withdrawn", "sample", "project"],
)
def test_a_change_that_slips_in_during_rendering_stops_the_issue(lab, report, meanwhile, slip):
    before = stored_files()
    meanwhile.append(lambda: slip(lab, report))
    with pytest.raises(Stale):
        issue_sheet(lab.supervisor, report.record, "Đổi logo")
    assert (list(Report.objects.visible_to(lab.manager)), stored_files()) == ([report], before)


def test_a_crash_leaves_no_report_and_no_gap_in_the_numbers(lab, meanwhile):
    record = lab.approved()
    meanwhile.append(lambda: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        issue_sheet(lab.supervisor, record)
    assert not Report.objects.visible_to(lab.manager) and not Report.objects.visible_to(lab.client)
    assert issue_sheet(lab.supervisor, record).number == number(1)


def test_a_full_disk_leaves_no_half_report(lab, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    record = lab.approved()
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(Refused, match="disk may be full"):
        issue_sheet(lab.supervisor, record)
    assert (list(Report.objects.published()), stored_files()) == ([], [])
    assert list(awaiting_issue(lab.supervisor)) == [record]


@pytest.mark.django_db(transaction=True)
def test_simultaneous_issues_give_no_repeated_number_and_no_double_report(lab, monkeypatch):
    records = [lab.approved() for _ in range(3)] * 2
    all_rendering = threading.Barrier(len(records), timeout=60)  # which also shows that rendering holds no lock

    def render(html):
        all_rendering.wait()
        return BLANK_PAGE

    def issue(record):
        try:
            return issue_sheet(lab.supervisor, record).number
        except Stale:
            return "refused"
        finally:
            connection.close()

    monkeypatch.setattr(pdf, "render", render)
    with ThreadPoolExecutor(len(records)) as threads:
        assert sorted(threads.map(issue, records)) == [number(1), number(2), number(3), *["refused"] * 3]
    assert (Report.objects.count(), len(stored_files()), list(recorder.broken_links())) == (3, 6, [])


def test_a_report_of_many_tests_replaces_the_last_of_its_kind(lab):
    first, second = lab.approved(), lab.approved()
    old = summary(lab, first)
    first = lab.amended(first, CORRECTED)
    assert outdated() == [old]
    new = summary(lab, first, second)
    assert (new.number, new.replaces) == (number(2, "TH"), old)
    assert [each["en"] for each in new.changes][1:] == [f"{first.sample}, Moisture: 25.5 % → 25.0 %", "Tests added: 1"]


def test_a_report_takes_only_approved_tests_of_its_own_project(lab):
    elsewhere = samples.save_borehole(lab.supervisor, Borehole(project=lab.other_project, name="HK9"))
    for record in (lab.approved(sample=lab.sample(borehole=elsewhere)), lab.submitted()):
        with pytest.raises(Refused):
            issuing.begin(lab.supervisor, Kind.VOLUME, lab.project, Revision.objects.filter(record=record))
