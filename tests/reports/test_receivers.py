import pytest
from django.urls import reverse

from labsite.services import Refused
from reports.models import Report, Status, awaiting_issue, withdrawn_revisions
from reports.services import issued
from reports.services.issued import withdraw
from reports.services.sample_sheets import issue_sample_sheet
from reports.services.sheets import issue_sheet, prepare_sheet
from reports.volumes.issuing import issue_summary
from samples import moving, voiding
from samples.models import Project
from samples.services import save_project
from tests.reports.test_one_figure import RIGHT, RINGS, WRONG
from tests_app.services import readings, workflow
from tests_app.services.storing import fresh

pytestmark = pytest.mark.usefixtures("meanwhile")


def now(report):
    return Report.objects.get(pk=report.pk)


def move(lab, record, name):
    return workflow.move(lab.supervisor, record, name, fresh(record).version, "Nhầm mẫu")


def counts(lab, visit):
    [progress] = visit(lab.client).get(reverse("portal")).context["progress"]
    return progress["samples"], progress["ordered"], progress["reported"]


def test_voiding_a_result_withdraws_its_sheet_and_flags_what_else_printed_it(lab, visit):
    record = lab.approved()
    own, of_sample = issue_sheet(lab.supervisor, record), issue_sample_sheet(lab.supervisor, record.sample)
    table, unrelated = issue_summary(lab.supervisor, lab.project), issue_sheet(lab.supervisor, lab.approved())
    move(lab, record, "void")
    assert (now(own).state, now(own).withdrawal_reason) == (Status.WITHDRAWN, "Nhầm mẫu")
    assert [now(each).carries_withdrawn for each in (of_sample, table, unrelated)] == [True, True, False]
    assert counts(lab, visit) == (2, 1, 1)
    record = move(lab, record, "reinstate")
    assert record in awaiting_issue(lab.supervisor)
    issue_sheet(lab.supervisor, record)
    assert not Report.objects.needing_reissue().exists()


def test_voiding_a_sample_withdraws_its_sheets_and_takes_it_out_of_the_counts(lab, visit):
    record = lab.approved()
    lab.approved()
    sheets = [issue_sheet(lab.supervisor, record), issue_sample_sheet(lab.supervisor, record.sample)]
    table = issue_summary(lab.supervisor, lab.project)
    voiding.void(lab.supervisor, [record.sample], "Nhập trùng")
    assert {now(each).state for each in sheets} == {Status.WITHDRAWN} and now(table).carries_withdrawn
    assert counts(lab, visit) == (1, 1, 0)
    for each in (*sheets, table):
        assert visit(lab.supervisor).get(each.get_absolute_url()).status_code == 200
    assert not issue_summary(lab.supervisor, lab.project).outdated


def test_a_table_is_flagged_while_a_sample_that_it_lists_is_gone_even_one_with_no_results(lab):
    lab.approved()
    listed = lab.sample()
    table = issue_summary(lab.supervisor, lab.project)
    voiding.void(lab.supervisor, [lab.sample()], "Nhập trùng")
    assert not now(table).outdated
    voiding.void(lab.supervisor, [listed], "Nhập trùng")
    assert now(table).outdated
    voiding.restore(lab.supervisor, listed, "Hủy nhầm")
    assert not now(table).outdated
    moving.move(lab.supervisor, [listed], lab.other_project, "Nhầm công trình")
    assert now(table).outdated


def test_voiding_a_project_withdraws_all_its_reports(lab, visit, report):
    table = issue_summary(lab.supervisor, lab.project)
    voiding.void(lab.supervisor, [lab.project], "Mở nhầm")
    assert {now(each).state for each in (report, table)} == {Status.WITHDRAWN}
    assert visit(lab.supervisor).get(table.get_absolute_url()).status_code == 200


def test_what_is_issued_cannot_be_moved(lab, report):
    with pytest.raises(Refused, match=report.number):
        moving.move(lab.supervisor, [report.sample], lab.other_project, "Nhầm công trình")
    issued.withdraw(lab.supervisor, report, "Nhầm công trình")
    with pytest.raises(Refused, match=report.number):
        moving.move_project(lab.supervisor, lab.project, lab.other_client.client, "Nhầm khách hàng")
    moving.move(lab.supervisor, [report.sample], lab.other_project, "Nhầm công trình")
    assert issue_sheet(lab.supervisor, report.record).project == lab.other_project


def test_a_withdrawal_covers_the_earlier_figures_of_its_test_but_no_later_one(lab):
    record = lab.approved(typed=WRONG)
    first = record.approved_id
    record = lab.amended(record, RIGHT)
    second = record.approved_id
    issued.withdraw(lab.supervisor, issue_sheet(lab.supervisor, record), "Sai")
    lab.amended(fresh(record), WRONG)
    assert withdrawn_revisions(lab.project) == {first, second}


def test_a_stale_copy_is_issued_only_once_it_is_kept_and_the_reason_is_printed(lab, sample):
    moisture, density = lab.approved(sample=sample, typed=WRONG), lab.approved("14tcn126-2002.ring", sample, RINGS)
    before = issue_sheet(lab.supervisor, density)
    lab.amended(moisture, RIGHT)
    with pytest.raises(Refused, match="30,5"):
        issue_sheet(lab.supervisor, density, "In lại")
    readings.keep_borrowed(lab.supervisor, density, "moisture", "Độ ẩm của chính dao vòng")
    assert now(before).outdated
    prepared = prepare_sheet(lab.supervisor, density)
    assert prepared.html.count("Độ ẩm của chính dao vòng") > 1
    assert not now(prepared.issue()).outdated


def test_a_copy_that_turns_stale_while_the_sheet_is_rendered_stops_it(lab, sample, meanwhile):
    moisture, density = lab.approved(sample=sample, typed=WRONG), lab.approved("14tcn126-2002.ring", sample, RINGS)
    meanwhile.append(lambda: lab.amended(moisture, RIGHT))
    with pytest.raises(Refused):
        issue_sheet(lab.supervisor, density)
    assert not Report.objects.published().exists()


def test_a_project_emptied_of_samples_keeps_its_reports_from_another_client(lab, report, english):
    withdraw(lab.supervisor, report, "Wrong project")
    moving.move(lab.supervisor, [report.sample], lab.other_project, "Wrong project")
    project = Project.objects.get(pk=lab.project.pk)
    project.client = lab.other_client.client
    with pytest.raises(Refused, match="cannot go to another client"):
        save_project(lab.supervisor, project)


def test_a_withdrawn_figure_stays_withdrawn_when_its_sample_moves(lab, report, english):
    withdraw(lab.supervisor, report, "Wrong figure")
    moving.move(lab.supervisor, [report.sample], lab.other_project, "Wrong project")
    with pytest.raises(Refused, match="withdrawn"):
        issue_summary(lab.supervisor, lab.other_project)
