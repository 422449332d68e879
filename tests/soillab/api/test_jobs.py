import pytest
from django_tasks_db.models import DBTaskResult

from reports.models import Job
from reports.volumes import jobs, pages
from tests.reports.helpers import CORRECTED


@pytest.fixture(autouse=True)
def _no_charts(meanwhile, monkeypatch):
    monkeypatch.setattr(pages, "charts", lambda frame, plan: [])


def worked(caller, job):
    jobs.run.call(job["id"])
    return caller(f"GET /jobs/{job['id']}")


@pytest.mark.parametrize(("kind", "stage"), [("summary", "table"), ("volume", "sheets")])
def test_a_job_shows_its_progress_and_ends_with_a_report(lab, supervisor, technician, customer, meanwhile, kind, stage):
    lab.approved()
    order, seen = {"project": lab.project.pk, "kind": kind}, []
    job = supervisor("POST /jobs", order, 202)
    assert (job["state"], job["stage"], job["percent"], job["report"]) == ("open", "waiting", 0, None)
    assert technician(f"GET /jobs?kind={kind}")["items"] == [supervisor("POST /jobs", order, 202)] == [job]
    meanwhile.append(lambda: seen.append(technician(f"GET /jobs/{job['id']}")))
    done = worked(technician, job)
    assert (seen[0]["state"], seen[0]["stage"], 0 < seen[0]["percent"] < 100) == ("open", stage, True)
    assert (done["state"], done["percent"], done["failure"]) == ("issued", 100, None)
    assert customer(f"GET /reports/{done['report']}")["kind"] == kind
    customer.refused(f"GET /jobs/{job['id']}", status=404)


def test_a_replacement_names_the_current_report_and_needs_a_change_or_a_reason(lab, supervisor):
    record, order = lab.approved(), {"project": lab.project.pk, "kind": "summary"}
    first = worked(supervisor, supervisor("POST /jobs", order, 202))["report"]
    assert "“replaces”" in supervisor.refused("POST /jobs", order, 409)[""]
    assert list(supervisor.refused("POST /jobs", order | {"replaces": first})) == ["reason"]
    second = worked(supervisor, supervisor("POST /jobs", order | {"replaces": first, "reason": "In lại"}, 202))[
        "report"
    ]
    lab.amended(record, CORRECTED)
    supervisor.refused("POST /jobs", order | {"replaces": first}, 409)
    third = worked(supervisor, supervisor("POST /jobs", order | {"replaces": second}, 202))["report"]
    assert supervisor(f"GET /reports/{third}")["replaces"] == second


def test_what_cannot_be_issued_is_refused_at_once(lab, supervisor):
    order = {"project": lab.project.pk, "kind": "volume"}
    assert "no approved results" in supervisor.refused("POST /jobs", order, 409)[""]
    assert list(supervisor.refused("POST /jobs", order | {"kind": "sheet"})) == ["kind"]
    assert list(supervisor.refused("POST /jobs", order | {"project": 99999})) == ["project"]
    assert not Job.objects.exists()


def test_a_job_that_breaks_or_loses_its_worker_says_so(lab, supervisor, meanwhile):
    lab.approved()
    order = {"project": lab.project.pk, "kind": "summary"}
    meanwhile.append(lambda: 1 / 0)
    broken = worked(supervisor, supervisor("POST /jobs", order, 202))
    assert (broken["state"], "could not be made" in broken["failure"]) == ("failed", True)
    again = supervisor("POST /jobs", order, 202)
    DBTaskResult.objects.all().delete()
    lost = supervisor(f"GET /jobs/{again['id']}")
    assert (lost["state"], "worker stopped" in lost["failure"]) == ("failed", True)
