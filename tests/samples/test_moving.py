import pytest
from django.urls import reverse

from labsite.history.recorder import history_of
from labsite.services import Refused
from reports.services.sheets import issue_sheet
from samples import moving
from samples.models import Delivery, Project, Sample, SampleImport
from tests.samples.test_voiding import imported, received

pytestmark = pytest.mark.usefixtures("english")


def test_a_moved_sample_keeps_its_number_and_its_test_and_can_move_back(lab):
    record = lab.approved()
    moving.move(lab.supervisor, [record.sample], lab.other_project, "Nhầm công trình")
    moved = Sample.objects.get(number=record.sample.number)
    moved.full_clean()
    assert (moved.project, moved.borehole.name) == (lab.other_project, "HK1")
    assert moved.records.get().project == lab.other_project
    assert history_of(moved)[-1].changes == [["project", str(lab.project), str(lab.other_project)]]
    moving.move(lab.supervisor, [moved], lab.project, "Không nhầm")
    assert lab.borehole.samples.get() == moved


@pytest.mark.slow
def test_nothing_moves_once_a_sheet_of_it_is_issued(lab):
    record = lab.approved()
    issue_sheet(lab.supervisor, record)
    with pytest.raises(Refused):
        moving.move(lab.supervisor, [lab.borehole], lab.other_project, "Nhầm")
    with pytest.raises(Refused):
        moving.move_project(lab.supervisor, lab.project, lab.other_project.client, "Nhầm")
    assert not lab.other_project.boreholes.exists() and Project.objects.visible_to(lab.client).exists()


def test_a_receipt_goes_with_all_its_samples_and_is_split_for_some(lab):
    delivery = received(lab, 3)
    moving.move(lab.supervisor, [delivery.samples.first()], lab.other_project, "Nhầm")
    split = lab.other_project.deliveries.get()
    assert (split.number != delivery.number, split.samples.count(), delivery.samples.count()) == (True, 1, 2)
    moving.move(lab.supervisor, [delivery], lab.other_project, "Nhầm")
    assert list(Delivery.objects.filter(project=lab.other_project)) == [split, delivery]


def test_a_moved_import_takes_its_boreholes(lab, visit):
    imported(lab)
    form = {"project": lab.other_project.pk, "reason": "Nhầm"}
    visit(lab.supervisor).post(reverse("import-move", args=[SampleImport.objects.get().pk]), form)
    names = [[hole.name for hole in project.boreholes.all()] for project in (lab.project, lab.other_project)]
    assert names == [["HK1"], ["HK1", "HK7", "HK8"]]
    assert lab.other_project.imports.get().samples.filter(project=lab.other_project).count() == 3


def test_a_sample_that_the_other_project_already_has_is_named(lab):
    ours, theirs = imported(lab), imported(lab, lab.other_project)
    with pytest.raises(Refused, match=theirs[0].number):
        moving.move(lab.supervisor, ours[:1], lab.other_project, "Nhầm")


def test_a_project_moves_to_another_client_while_it_has_no_report(lab, sample, visit):
    form = {"client": lab.other_client.client_id, "reason": "Nhầm khách"}
    visit(lab.supervisor).post(reverse("project-move-client", args=[lab.project.pk]), form)
    assert [Project.objects.visible_to(user).count() for user in (lab.client, lab.other_client)] == [0, 2]
