import os
import subprocess
import sys
import time
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path

import pytest
from django.db import connection
from django.db.models.functions import Now
from django.urls import reverse
from django_tasks_db.models import DBTaskResult

from labsite import folders
from labsite.accounts.tasks import send_reset_link
from labsite.models import Worker
from labsite.server import heartbeats
from reports import files, tasks
from reports.desk import lots
from reports.models import Job, Kind, Report, Stage
from reports.services.sheets import issue_sheet
from reports.volumes import jobs
from reports.volumes.issuing import issue_summary

pytestmark = pytest.mark.slow

PATIENCE_SECONDS = 900  # a worker gives way to every other test that is running


@pytest.fixture
def job(lab, meanwhile):
    lab.approved()
    return jobs.ask(lab.supervisor, lab.project, Kind.SUMMARY)


def worked(job):
    jobs.run.call(job.pk)
    return Job.objects.get(pk=job.pk)


def fall_silent(**which):
    Worker.objects.filter(**which).update(seen_at=Now() - timedelta(seconds=61))


def test_asking_twice_gives_one_job_and_running_it_twice_one_report(lab, job):
    assert jobs.ask(lab.manager, lab.project, Kind.SUMMARY) == job
    assert jobs.ask(lab.manager, lab.project, Kind.VOLUME) != job
    assert worked(job).report == worked(job).report == Report.objects.get()


def test_mail_goes_before_lots_and_lots_before_volumes_whichever_was_asked_first(lab, report):
    jobs.ask(lab.supervisor, lab.project, Kind.VOLUME)
    record = lab.approved()
    lots.issue(lab.supervisor, {record.pk: record.version})
    tasks.announce.enqueue(report.pk)
    send_reset_link.enqueue(lab.client.pk, "vi")
    taken = []
    while queued := DBTaskResult.objects.ready().get_locked():  # as the worker does
        queued.claim("one")
        taken.append(queued.task.name)
    assert taken == ["announce", "send_reset_link", "issue_lot", "run"]


def test_the_page_polls_in_the_background_and_says_when_no_worker_runs(lab, job, visit):
    def page():
        return visit(lab.technician).get(job.get_absolute_url()).text

    assert ("No background worker is running" in page(), "X-Background" in page()) == (True, True)
    heartbeats.beat("one")
    assert "No background worker" not in page()
    report = worked(job).report
    assert (f"Issued as {report}" in page(), "hx-get" in page()) == (True, False)


def test_a_failure_is_shown_in_words_and_can_be_retried(lab, job, meanwhile, visit):
    meanwhile.append(lambda: 1 / 0)
    worked(job)
    assert "could not be made" in visit(lab.supervisor).get(job.get_absolute_url()).text
    assert "last attempt failed" in visit(lab.supervisor).get(reverse("project-reports", args=[lab.project.pk])).text
    assert visit(lab.technician).post(job.get_absolute_url()).status_code == 403
    visit(lab.supervisor).post(job.get_absolute_url())
    assert worked(Job.objects.first()).report.number.endswith("00001")


def test_clients_see_no_job_and_technicians_ask_for_none(lab, job, visit):
    assert visit(lab.client).get(job.get_absolute_url()).status_code == 403
    assert visit(lab.technician).post(reverse("volume-issue", args=[lab.project.pk])).status_code == 403


def test_replacing_what_is_up_to_date_needs_a_reason_and_the_report_that_was_seen(lab, job, visit):
    old, address = worked(job).report, reverse("summary-issue", args=[lab.project.pk])
    client = visit(lab.supervisor)
    assert "This field is required" in client.post(address, {"replacing": old.pk}).text
    assert "Someone else has just issued" in client.post(address, {"reason": "In lại"}).text
    client.post(address, {"replacing": old.pk, "reason": "In lại"})
    new = worked(Job.objects.first()).report
    assert (new.replaces, new.reason) == (old, "In lại")


def test_a_crash_just_after_issuing_issues_nothing_twice(lab, job):
    old = worked(job).report
    again = jobs.ask(lab.supervisor, lab.project, Kind.SUMMARY, "In lại", old)
    issued = issue_summary(lab.supervisor, lab.project, "In lại")
    assert (worked(again).report, Report.objects.count()) == (issued, 2)


def test_a_lot_finds_the_sheet_that_it_issued_just_before_a_crash(lab, meanwhile):
    record = lab.approved()
    lot = lots.issue(lab.supervisor, {record.pk: record.version})
    issued = issue_sheet(lab.supervisor, record)
    lots.issue_lot.call(lot.pk)
    assert lot.items.get().report == issued


def test_a_worker_wrongly_taken_for_dead_cannot_spoil_its_successors_report(job, meanwhile):
    meanwhile.append(lambda: worked(job))
    done = worked(job)
    assert (done.report, done.failure) == (Report.objects.get(), None)


def test_only_a_silent_workers_task_is_taken_up(job):
    heartbeats.beat("one")
    DBTaskResult.objects.get().claim("one")
    heartbeats.beat("two")
    assert DBTaskResult.objects.get().status == "RUNNING"
    fall_silent(name="one")
    heartbeats.beat("two")
    assert DBTaskResult.objects.get().status == "READY"


def test_a_task_whose_worker_was_forced_to_stop_is_taken_up(job):
    DBTaskResult.objects.get().set_failed(SystemExit(1))
    assert not jobs.abandoned(job)
    heartbeats.beat("next")
    assert DBTaskResult.objects.get().status == "READY"


def test_a_job_that_keeps_killing_its_worker_is_given_up_and_says_so(lab, job, visit):
    for name in "abc":
        DBTaskResult.objects.ready().get().claim(name)
        heartbeats.beat("survivor")
    assert "stopped each time" in visit(lab.supervisor).get(job.get_absolute_url()).text
    assert jobs.ask(lab.supervisor, lab.project, Kind.SUMMARY) != job


@contextmanager
def worker_process(settings):
    """The real command, on the tests' database and files."""
    folder = Path(settings.MEDIA_ROOT).parent
    (folder / "worker_settings.py").write_text(
        f"from labsite.settings import *\nDATABASES = {{'default': {connection.settings_dict!r}}}\n"
    )
    environment = os.environ | {
        "DJANGO_SETTINGS_MODULE": "worker_settings",
        "PYTHONPATH": os.pathsep.join([str(folder), str(folders.ROOT)]),
        "SOILLAB_DATA_DIR": str(folder),
        "SOILLAB_SECRET_KEY": str(settings.SECRET_KEY),
    }
    with subprocess.Popen([sys.executable, "-m", "django", "worker"], env=environment) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_until(process, happened):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not happened():
        assert process.poll() is None and time.monotonic() < deadline
        time.sleep(0.1)


@pytest.mark.django_db(transaction=True)
def test_a_volume_whose_worker_is_killed_leaves_nothing_and_is_finished_by_another(lab, settings):
    lab.approved()
    job = jobs.ask(lab.supervisor, lab.project, Kind.VOLUME)
    with worker_process(settings) as first:
        wait_until(first, Job.objects.filter(stage=Stage.PAGES).exists)
    assert not Report.objects.published().filter(kind=Kind.VOLUME).exists()
    assert DBTaskResult.objects.get().status == "RUNNING"

    fall_silent()  # as a minute's wait would
    with worker_process(settings) as second:
        wait_until(second, lambda: not Job.objects.get().is_open)
    job.refresh_from_db()
    assert (job.failure, len(DBTaskResult.objects.get().worker_ids)) == (None, 2)
    assert [report.number[-5:] for report in Report.objects.all()] == ["00001"] * 3
    assert files.sealed(job.report).startswith(b"%PDF")
