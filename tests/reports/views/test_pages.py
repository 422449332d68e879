import io
import zipfile
from pathlib import Path

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from reports import files
from reports.models import Kind, Report
from reports.services import issuing
from reports.services.issued import withdraw
from reports.services.sheets import issue_sheet
from samples.models import Borehole
from samples.services import save_borehole
from tests.reports.helpers import BLANK_PAGE, CORRECTED

pytestmark = pytest.mark.usefixtures("meanwhile")


@pytest.fixture
def three(lab, report):
    """One replaced, its replacement, and one withdrawn."""
    current = issue_sheet(lab.supervisor, lab.amended(report.record, CORRECTED))
    return report, current, withdraw(lab.supervisor, issue_sheet(lab.supervisor, lab.approved()), "Nhầm mẫu")


def zip_of(response):
    return zipfile.ZipFile(io.BytesIO(b"".join(response.streaming_content)))


def test_a_supervisor_issues_with_one_post(lab, visit):
    record, supervisor = lab.approved(), visit(lab.supervisor)
    address = f"/records/{record.pk}/issue/"
    assert address in supervisor.get("/reports/").text and address not in visit(lab.technician).get("/reports/").text
    assert supervisor.get(address).status_code == 405
    assert supervisor.post(address, {"version": record.version - 1}).status_code == 409
    assert supervisor.post(address, {"version": record.version}).url == Report.objects.get().get_absolute_url()


@pytest.mark.parametrize("seen", [{}, {"version": ""}, {"version": "x"}])
def test_nothing_is_issued_without_the_version_that_was_seen(lab, report, visit, seen):
    supervisor = visit(lab.supervisor)
    assert supervisor.post(f"/records/{lab.approved().pk}/issue/", seen).status_code == 400
    assert supervisor.post(f"/reports/{report.pk}/reissue/", seen | {"reason": "In lại"}).status_code == 400
    assert list(Report.objects.all()) == [report]


def test_each_role_is_kept_from_what_is_not_theirs(lab, report, visit):
    own, record, project = f"/reports/{report.pk}", f"/records/{report.record_id}", f"/projects/{lab.project.pk}"
    supervisors = [f"{own}/reissue/", f"{own}/withdraw/", f"{own}/countersign/", f"{record}/issue/", "/certificate/"]
    staff = ["/reports/", f"{own}/", f"{own}/original/", f"{record}/preview/", f"{project}/reports/"]
    clients = [f"{own}/download/", f"{project}/reports.zip", f"/portal{project}/"]
    for user, addresses, status in [
        (lab.supervisor, ["/certificate/"], 403),
        (lab.technician, supervisors, 403),
        (lab.technician, staff, 200),
        (lab.client, supervisors + staff, 403),
        (lab.client, clients, 200),
        (lab.other_client, clients, 404),
        (None, supervisors + staff + clients, 302),
    ]:
        browser = visit(user)
        assert {each: browser.get(each).status_code for each in addresses} == dict.fromkeys(addresses, status)
    assert lab.project.name not in visit(lab.other_client).get("/portal/").text


def test_an_unfinished_report_is_nowhere_to_be_seen(lab, visit):
    reserved = issuing.begin(lab.supervisor, Kind.VOLUME, lab.project, [lab.approved().approved]).report
    assert reserved.number not in visit(lab.client).get(f"/portal/projects/{lab.project.pk}/").text
    assert visit(lab.client).get(f"/reports/{reserved.pk}/download/").status_code == 404
    assert visit().get(f"/r/{reserved.token}/").status_code == 404


def test_the_client_sees_counts_and_which_reports_no_longer_hold(lab, three, visit):
    unreported = lab.submitted()
    page = visit(lab.client).get(f"/portal/projects/{lab.project.pk}/")
    assert [page.context["progress"][name] for name in ("samples", "ordered", "reported")] == [3, 3, 1]
    assert f"Replaced by {three[1]}" in page.text and "Withdrawn" in page.text and "HK1 · U1" in page.text
    assert unreported.sample.number not in page.text


def test_the_client_gets_no_hint_of_an_amendment_until_it_is_issued(lab, report, visit):
    lab.amended(report.record, CORRECTED)
    assert "Needs reissue" not in visit(lab.client).get(f"/portal/projects/{lab.project.pk}/").text
    assert "25.5 % → 25.0 %" in visit(lab.technician).get(report.get_absolute_url()).text


def test_the_zip_holds_the_current_reports_only(lab, three, visit):
    archive = zip_of(visit(lab.client, "vi").get(f"/projects/{lab.project.pk}/reports.zip"))
    assert archive.namelist() == [f"{three[1]}_HK1_U1_Do-am.pdf"]
    assert archive.read(archive.namelist()[0]) == files.sealed(three[1])


def test_the_name_of_a_file_that_no_longer_holds_says_so(lab, three, visit):
    assert "DA-THU-HOI" in visit(lab.client).get(f"/reports/{three[2].pk}/download/")["Content-Disposition"]


@pytest.mark.parametrize("spoil", [Path.unlink, lambda path: path.write_bytes(path.read_bytes() + b" ")])
def test_a_file_that_does_not_match_its_hash_is_never_served(lab, report, visit, spoil):
    spoil(Path(report.sealed.path))
    response = visit(lab.client).get(f"/reports/{report.pk}/download/")
    assert response.status_code == 409 and "missing or damaged" in response.text
    assert zip_of(visit(lab.client).get(f"/projects/{lab.project.pk}/reports.zip")).namelist() == [f"LOI_{report}.txt"]


def test_the_qr_page_tells_a_stranger_the_state_and_nothing_else(lab, three, visit):
    secrets = (lab.project.name, lab.project.client.name, "HK1", "Nhầm mẫu", "Ghi nhầm", "25.")
    for report, words in zip(three, ("has been replaced", "is current", "has been withdrawn"), strict=True):
        page = visit().get(f"/r/{report.token}/").text.partition("<main")[2]
        assert words in page and [each for each in secrets if each in page] == []
    assert visit().get("/r/unknown/").status_code == 404


def test_the_list_filters_by_state_and_by_number(lab, three, visit):
    def listed(**filters):
        return visit(lab.technician).get("/reports/", filters).context["page"].rows

    replaced, current, withdrawn = three
    assert listed(state="withdrawn") == [withdrawn]
    assert listed(number=current.number.lower()) == [current]
    assert listed(number=current.record.sample.number) == [current, replaced]
    assert listed(kind="volume") == listed(state="outdated") == listed(state="nonsense") == listed(number="\0") == []


def test_a_client_searches_and_filters_their_reports(lab, three, visit):
    def listed(**filters):
        return client.get(f"/portal/projects/{lab.project.pk}/", filters).context["page"].rows

    client, (replaced, current, withdrawn) = visit(lab.client), three
    pit = save_borehole(lab.supervisor, Borehole(project=lab.project, name="HĐ10"))
    ring = issue_sheet(lab.supervisor, lab.approved("tcvn4202-1995.ring", lab.sample(borehole=pit, field_number="U1")))
    table = issuing.begin(lab.supervisor, Kind.SUMMARY, lab.project, [ring.record.approved])
    table = issuing.complete(lab.supervisor, table, BLANK_PAGE)
    assert listed(q="u1") == [ring, current, replaced]
    assert listed(q="hd10 · U1") == listed(test="bulk_density") == listed(q=ring.record.sample.number) == [ring]
    assert listed(q="HK1", state="issued") == listed(q=current.number.lower()) == [current]
    assert (listed(state="withdrawn"), listed(q=table.number)) == ([withdrawn], [table])
    assert listed(q="HĐ1") == listed(q="x" * 41) == listed(test="nonsense") == []


def test_a_clients_filters_find_nothing_of_others_and_no_amendment(lab, report, visit):
    hole = save_borehole(lab.supervisor, Borehole(project=lab.other_project, name="HK1"))
    others = issue_sheet(lab.supervisor, lab.approved(sample=lab.sample(borehole=hole)))
    lab.amended(report.record, CORRECTED)
    for filters in ({"q": others.number}, {"state": "outdated"}):
        page = visit(lab.client).get(f"/portal/projects/{lab.project.pk}/", filters).text
        assert "No report matches" in page and "Needs reissue" not in page


def test_the_search_box_opens_a_report_by_its_number(lab, report, visit):
    assert visit(lab.technician).get("/search/", {"q": report.number}).url == report.get_absolute_url()


def test_more_reports_cost_a_list_no_more_queries(lab, report, visit):
    def queries():
        with CaptureQueriesContext(connection) as made:
            for address in ("/reports/", "/portal/", f"/portal/projects/{lab.project.pk}/"):
                manager.get(address)
        return len(made)

    manager = visit(lab.manager)
    queries()
    few = queries()
    for _ in range(2):
        issue_sheet(lab.supervisor, lab.amended(issue_sheet(lab.supervisor, lab.approved()).record, CORRECTED))
        lab.approved()
    assert queries() == few


def test_a_replacement_is_of_the_revision_whose_changes_were_listed(lab, visit, report):
    browser, address = visit(lab.supervisor), f"/reports/{report.pk}/reissue/"
    seen = f'name="version" value="{report.record.version}"'
    assert seen in browser.get(address).text
    record = lab.amended(report.record, CORRECTED)
    answer = browser.post(address, {"reason": "In lại", "version": report.record.version})
    assert (answer.status_code, Report.objects.current().get()) == (200, report)
    assert browser.post(address, {"reason": "In lại", "version": record.version}).status_code == 302


def test_an_earlier_revision_has_no_button_that_would_issue_the_current_one(lab, visit):
    record, browser = lab.amended(lab.approved(), CORRECTED), visit(lab.supervisor)
    pages = (browser.get(record.get_absolute_url(), {"revision": number}).text for number in (1, 2))
    assert [f"/records/{record.pk}/issue/" in page for page in pages] == [False, True]
