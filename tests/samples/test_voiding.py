from datetime import timedelta
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.urls import reverse
from django.utils import timezone

from labsite.history.recorder import history_of
from labsite.search import queries
from labsite.services import Refused
from samples import custody, services, voiding
from samples.importing.reading import read_listing
from samples.importing.services import Source, import_samples
from samples.models import Borehole, Delivery, Project, Sample, SampleImport
from tests_app.models import State

pytestmark = pytest.mark.usefixtures("english")

LIST = b"Borehole,Sample,Depth\nHK1,A1,51\nHK7,A2,52\nHK8,A3,53\n"


def imported(lab, project=None):
    project = project or lab.project
    return import_samples(lab.technician, project, read_listing(LIST), Source.of("a.csv", LIST), timezone.localdate())


def received(lab, count=2, day=None):
    hole = Borehole(project=lab.project, name="HK1")
    samples = [Sample(borehole=hole, field_number=f"D{n}", depth_from=Decimal(60 + n)) for n in range(count)]
    delivery = Delivery(project=lab.project, received_on=day or timezone.localdate())
    return custody.receive(lab.technician, delivery, samples)


def test_a_voided_sample_is_in_no_list_but_keeps_its_row_and_its_reason(lab, sample, visit):
    voiding.void(lab.supervisor, [sample], "Nhầm công trình")
    assert not (Sample.objects.exists() or lab.project.samples.exists() or lab.borehole.samples.exists())
    assert (history_of(sample)[-1].action, history_of(sample)[-1].note) == ("voided", "Nhầm công trình")
    browser = visit(lab.technician)
    assert sample.number not in browser.get(lab.project.get_absolute_url()).text
    assert browser.get(reverse("project-ground", args=[lab.project.pk])).context["boreholes"][0].sample_count == 0
    assert not queries.find(lab.technician, sample.field_number)
    for address in (f"/s/{sample.number}/", f"/search/?q={sample.number}"):
        assert "Nhầm công trình" in browser.get(address, follow=True).text


def test_voiding_takes_a_supervisor_and_a_reason(lab, sample):
    with pytest.raises(PermissionDenied):
        voiding.void(lab.technician, [sample], "Nhầm")
    with pytest.raises(ValidationError, match="Give a reason"):
        voiding.void(lab.supervisor, [sample], " ")


def test_the_right_sample_takes_the_same_name_and_then_the_wrong_one_cannot_come_back(lab, sample):
    voiding.void(lab.supervisor, [sample], "Nhầm")
    right = lab.sample(field_number=sample.field_number, depth_from=sample.depth_from)
    with pytest.raises(Refused, match=right.number):
        voiding.restore(lab.supervisor, sample, "Thử")


def test_a_card_read_before_the_voiding_cannot_be_saved_over_it(lab, sample):
    voiding.void(lab.supervisor, [sample, lab.project], "Nhầm")
    for save, row in ((services.save_sample, sample), (services.save_project, lab.project)):
        with pytest.raises(Refused, match="voided"):
            save(lab.supervisor, row)


def test_restoring_a_sample_brings_back_its_approved_test(lab):
    record = lab.approved()
    voiding.void(lab.supervisor, [record.sample], "Nhầm")
    record.refresh_from_db()
    assert record.approved is None
    voiding.restore(lab.supervisor, record.sample, "Không nhầm")
    record.refresh_from_db()
    assert (record.state, Sample.objects.get().void_reason) == (State.APPROVED, "")


def test_restoring_a_borehole_leaves_what_was_voided_for_another_reason(lab):
    wrong, right = lab.sample(), lab.sample()
    voiding.void(lab.supervisor, [wrong], "Mẫu nhầm")
    voiding.void(lab.supervisor, [lab.borehole], "Hố nhầm")
    assert not Sample.objects.exists()
    voiding.restore(lab.supervisor, lab.borehole, "Hố đúng")
    assert list(Sample.objects.all()) == [right]


def test_one_sample_of_a_voided_borehole_comes_back_with_the_borehole(lab):
    first, _second = lab.sample(), lab.sample()
    voiding.void(lab.supervisor, [lab.borehole], "Nhầm")
    voiding.restore(lab.supervisor, first, "Đúng")
    assert list(lab.project.boreholes.get().samples.all()) == [first]


def test_a_voided_import_takes_only_its_own_empty_boreholes_and_can_be_imported_again(lab):
    imported(lab)
    lab.sample(borehole=lab.project.boreholes.get(name="HK8"))
    voiding.void(lab.supervisor, [SampleImport.objects.get()], "Nhầm tệp")
    assert ([hole.name for hole in lab.project.boreholes.all()], Sample.objects.count()) == (["HK1", "HK8"], 1)
    assert len(imported(lab)) == 3


def test_a_voided_project_is_gone_for_its_client_and_frees_its_code(lab, sample, visit):
    received(lab)
    voiding.void(lab.supervisor, [lab.project], "Trùng")
    assert not (Project.objects.visible_to(lab.client).exists() or Delivery.objects.exists())
    assert lab.project.name not in visit(lab.client).get("/", follow=True).text
    with pytest.raises(Refused, match="Restore it first"):
        voiding.restore(lab.supervisor, sample, "Thử")
    twin = services.save_project(lab.supervisor, Project(client=lab.project.client, code="ho-a", name="Mới"))
    with pytest.raises(ValidationError, match="ho-a"):
        voiding.restore(lab.supervisor, lab.project, "Thử")
    voiding.void(lab.supervisor, [twin], "Trùng")
    voiding.restore(lab.supervisor, lab.project, "Đúng")
    assert (Sample.objects.count(), Delivery.objects.count(), Borehole.objects.count()) == (3, 1, 1)


@pytest.mark.parametrize("name", ["sample", "borehole", "delivery", "import", "project"])
def test_each_kind_is_voided_and_restored_from_its_page(lab, visit, name):
    entries = {"sample": imported(lab)[0], "import": SampleImport.objects.get(), "delivery": received(lab)}
    entry, browser = (entries | {"borehole": lab.borehole, "project": lab.project})[name], visit(lab.supervisor)
    address = reverse(f"{name}-void", args=[entry.pk])
    assert "required" in browser.post(address, {"reason": ""}).text
    page = browser.post(address, {"reason": "Ghi nhầm"}, follow=True)
    assert "Ghi nhầm" in page.text and Sample.objects.count() < 5
    assert visit(lab.technician).post(page.wsgi_request.path, {"reason": "Thử"}).status_code == 403
    assert browser.post(page.wsgi_request.path, {"reason": "Đúng"}, follow=True).status_code == 200
    assert Sample.objects.count() == 5


def test_an_archived_project_leaves_the_list_and_takes_no_samples_until_it_is_reopened(lab, visit):
    browser = visit(lab.supervisor)
    browser.post(reverse("project-archive", args=[lab.project.pk]))
    assert "HO-A" not in browser.get("/projects/").text and "HO-A" in browser.get("/projects/?show=archived").text
    assert Project.objects.visible_to(lab.client).exists()
    services.save_project(lab.supervisor, lab.project)  # read before it was archived
    for register in (lab.sample, lambda: received(lab), lambda: imported(lab)):
        with pytest.raises(Refused, match="archived"):
            register()
    browser.post(reverse("project-reopen", args=[lab.project.pk]))
    assert lab.sample().pk


def test_a_receipts_date_is_corrected_once_for_all_its_samples(lab, visit):
    delivery, day = received(lab), timezone.localdate() - timedelta(days=8)
    custody.correct_delivery(lab.technician, delivery, "Ghi thêm", sampled_by="")
    services.correct_cards(lab.technician, delivery.samples.all()[:1], "Ghi thêm", sampled_by="Tổ 1")
    browser, address = visit(lab.technician), reverse("delivery-correct", args=[delivery.pk])
    form = {"received_on": f"{day:%d/%m}", "survey_unit": "Đội 2", "keeping": "soft", "reason": "Nhập muộn"}
    assert browser.post(address, form).status_code == 302
    cards = list(delivery.samples.values_list("received_on", "survey_unit", "sampled_by"))
    assert (Delivery.objects.get().received_on, cards) == (day, [(day, "Đội 2", "Tổ 1"), (day, "Đội 2", "")])
    assert history_of(delivery.samples.first())[-1].note == history_of(delivery)[-1].note == "Nhập muộn"


def test_a_correction_that_one_card_cannot_take_names_it_and_changes_nothing(lab, visit):
    today, delivery = timezone.localdate(), received(lab)
    last = delivery.samples.last()
    services.correct_cards(lab.technician, [last], "Ghi thêm", sampled_on=today)
    form = {"received_on": today - timedelta(days=3), "keeping": "soft", "reason": "Nhập muộn"}
    page = visit(lab.technician).post(reverse("delivery-correct", args=[delivery.pk]), form)
    assert f"{last}: A sample cannot be taken after it was received." in page.text
    assert {Delivery.objects.get().received_on, *Sample.objects.values_list("received_on", flat=True)} == {today}
