import pytest
from django.urls import reverse

from labsite.accounts import tokens
from labsite.services import Refused, Stale
from reports import archive
from reports.desk import lots
from reports.models import Kind, Lot, Report, Status, awaiting_issue, withdrawn_revisions
from reports.services import issued
from reports.services.sample_sheets import issue_sample_sheet
from reports.services.sheets import issue_sheet
from samples import services as samples
from tests.reports.helpers import CORRECTED
from tests.soillab.api.conftest import Caller
from tests_app.services import orders

pytestmark = pytest.mark.usefixtures("meanwhile")

PYCNOMETER = "14tcn127-2002.pycnometer"


def now(report):
    return Report.objects.get(pk=report.pk)


def test_it_prints_only_what_is_approved_and_delivers_those_tests(lab, sample):
    lab.submitted(PYCNOMETER, sample)
    with pytest.raises(Refused, match="chưa có kết quả"):
        issue_sample_sheet(lab.supervisor, sample)
    record = lab.approved(sample=sample)
    report = issue_sample_sheet(lab.supervisor, sample)
    assert (report.kind, report.number[:2], list(report.revisions.all())) == (Kind.SAMPLE, "PM", [record.revision])
    assert not awaiting_issue(lab.supervisor).exists()
    with pytest.raises(Refused, match=report.number):
        issue_sample_sheet(lab.supervisor, sample)


def test_a_later_test_or_an_amendment_flags_it_and_the_replacement_says_what_changed(lab, sample):
    record = lab.approved(sample=sample)
    first = issue_sample_sheet(lab.supervisor, sample)
    lab.approved(PYCNOMETER, sample)
    assert now(first).outdated
    lab.amended(record, CORRECTED)
    second = issue_sample_sheet(lab.supervisor, sample)
    changes = [each["en"] for each in second.changes]
    assert "Moisture: 25.5 % → 25.0 %" in changes and "Test added: Particle density" in changes
    assert (now(first).state, second.reason, now(second).outdated) == (Status.REPLACED, "Ghi nhầm số cân", False)


def test_a_test_approved_while_it_is_rendered_stops_it(lab, sample, meanwhile):
    lab.approved(sample=sample)
    meanwhile.append(lambda: lab.approved(PYCNOMETER, sample))
    with pytest.raises(Stale):
        issue_sample_sheet(lab.supervisor, sample)
    assert issue_sample_sheet(lab.supervisor, sample).number.endswith("00001")


def test_a_repeat_must_be_chosen_and_the_other_ones_sheet_is_marked_for_the_client(lab, sample, visit):
    first = issue_sheet(lab.supervisor, lab.approved(sample=sample))
    repeat = lab.approved(sample=sample, typed=CORRECTED)
    with pytest.raises(Refused, match=sample.number):
        issue_sample_sheet(lab.supervisor, sample)
    orders.choose(lab.supervisor, repeat)
    assert list(issue_sample_sheet(lab.supervisor, sample).revisions.all()) == [repeat.revision]
    assert (
        visit(lab.client).get(reverse("portal-project", args=[lab.project.pk])).content.count(b"Repeat set aside") == 1
    )
    listed = Caller(tokens.make(lab.client, "Thiết kế"))("GET /reports")["items"]
    assert [each["id"] for each in listed if each["set_aside"]] == [first.pk]


def test_withdrawing_it_withdraws_the_figures_that_have_no_sheet_of_their_own_until_it_is_issued_again(lab, sample):
    issue_sheet(lab.supervisor, lab.approved(PYCNOMETER, sample))
    moisture = lab.approved(sample=sample)
    issued.withdraw(lab.supervisor, issue_sample_sheet(lab.supervisor, sample), "Sai độ ẩm")
    assert withdrawn_revisions(lab.project) == {moisture.approved_id}
    lot = lots.issue_samples(lab.supervisor, [sample.pk])
    lots.issue_lot.call(lot.pk)
    assert "was withdrawn" in lot.items.get().refusal["en"]
    issue_sample_sheet(lab.supervisor, sample)
    assert withdrawn_revisions(lab.project) == set()


def test_many_are_issued_at_once_and_one_that_is_refused_holds_up_no_other(lab, visit):
    ready, repeated, page = [lab.approved().sample for _ in range(2)], lab.approved().sample, visit(lab.supervisor)
    lab.approved(sample=repeated, typed=CORRECTED)
    for address in (reverse("samples-to-issue"), reverse("project-samples-to-issue", args=[lab.project.pk])):
        assert [line.sample for line in page.get(address).context["lines"] if not line.obstacle] == ready
    page.post(address, {"sample": [each.pk for each in (repeated, *ready)]})
    lot = Lot.objects.get()
    lots.issue_lot.call(lot.pk)
    assert [each.sample for each in Report.objects.current().order_by("pk")] == ready
    assert b"Issued: 2 of 3" in page.get(lot.get_absolute_url()).content


def test_the_page_issues_only_what_the_supervisor_saw(lab, sample, visit):
    seen, page = lab.approved(sample=sample).approved_id, visit(lab.supervisor)
    later = lab.approved(PYCNOMETER, sample).approved_id
    address = reverse("sample-issue", args=[sample.pk])
    page.post(address, {"revision": [seen]})
    assert not Report.objects.published().exists()
    page.post(address, {"revision": [seen, later]})
    first = Report.objects.current().get()
    page.post(reverse("report-reissue", args=[first.pk]), {"revision": [seen, later], "reason": "Đổi biểu mẫu"})
    assert Report.objects.current().get().replaces == first


def test_the_api_issues_it_and_describes_it_as_printed(lab, sample, visit):
    record, api = lab.approved(sample=sample), Caller(tokens.make(lab.supervisor, "Quản lý"))
    assert set(api.refused("POST /reports", {"sample": sample.pk, "record": record.pk})) == {"record"}
    made = api("POST /reports", {"sample": sample.pk}, 201)
    assert (made["kind"], made["sample"], made["record"]) == ("sample", sample.pk, None)
    sample.field_number, sample.depth_from = "D77", 1
    samples.save_sample(lab.supervisor, sample, "Ghi nhầm")
    later = api(f"GET /reports/{made['id']}")
    assert later["outdated"] and later["subject"] == made["subject"]
    assert (made["subject"]["field_number"], made["subject"]["depth_from"]) == ("U1", "2.00")
    assert "_HK1_U1_" in archive.file_name(Report.objects.get())
    portal = visit(lab.client).get(reverse("portal-project", args=[lab.project.pk]), {"q": "u1"}).content.decode()
    assert "HK1 · U1 · 2,00–2,20 m" in portal and "D77" not in portal
