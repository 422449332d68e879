import pytest
from django.core.exceptions import ValidationError

from labsite.models import Client
from samples import services
from samples.models import Borehole, Project


def test_boreholes_and_their_samples_are_in_the_order_that_people_give_them(lab):
    for name in ("HK10", "HK2", "hk2a", "HĐ1", "LK-KM12+345", "LK-KM12+50", "LK-KM9+900"):
        hole = services.save_borehole(lab.technician, Borehole(project=lab.project, name=name))
        lab.sample(borehole=hole)
    expected = ["HĐ1", "HK2", "hk2a", "HK10", "LK-KM9+900", "LK-KM12+50", "LK-KM12+345"]
    assert [sample.borehole.name for sample in lab.project.samples.all()] == expected
    hole.name = "A1"
    services.save_borehole(lab.supervisor, hole)
    assert lab.project.boreholes.first() == hole


def test_samples_at_one_depth_are_in_the_order_of_their_numbers(lab):
    for name in ("M10", "M9"):
        lab.sample(field_number=name, depth_from=0)
    assert [sample.field_number for sample in lab.project.samples.all()] == ["M9", "M10"]


def test_clients_are_in_the_order_of_the_vietnamese_alphabet(lab):
    for name in ("Én Bạc", "Đông Á", "an Bình", "Dũng Tiến", "Ân Thi", "Ánh Dương"):
        services.save_client(lab.supervisor, Client(name=name))
    names = [client.name for client in Client.objects.exclude(name__startswith="Chủ")]
    assert names == ["an Bình", "Ánh Dương", "Ân Thi", "Dũng Tiến", "Đông Á", "Én Bạc"]


@pytest.mark.parametrize(("name", "code"), [("CHỦ ĐẦU TƯ A", "ho-a"), ("Chủ  đầu tưA", "HO - A")])
def test_a_name_or_code_that_differs_only_in_case_or_spacing_is_the_same(lab, name, code):
    with pytest.raises(ValidationError, match="Chủ đầu tư A"):
        services.save_client(lab.supervisor, Client(name=name))
    with pytest.raises(ValidationError, match="HO-A"):
        services.save_project(lab.supervisor, Project(client=lab.project.client, code=code, name="Khác"))


def test_twins_that_an_earlier_release_let_in_can_still_be_edited(lab):
    client = Client.objects.create(name="chủ đầu tư a")
    project = Project.objects.create(client=client, code="ho-a", name="Cũ")
    client.phone, project.name = "0123", "Mới"
    assert services.save_client(lab.supervisor, client) and services.save_project(lab.supervisor, project)


def test_a_new_project_starts_with_the_soil_names_of_the_laboratorys_kind_of_work(lab, visit):
    lab.laboratory.kind_of_work = "roads"
    lab.laboratory.save()
    initial = visit(lab.supervisor).get("/projects/add/").context["form"].initial
    ticked = {name for name, value in initial.items() if name.startswith("names_by") and value}
    assert (initial["leading_names"], ticked) == ("tcvn5747", {"names_by_tcvn5747", "names_by_aashto"})
