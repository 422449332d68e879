"""Changing, shelving and disposing of what is already registered."""

from datetime import timedelta

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils import timezone

from labsite.history import recorder
from labsite.models import Client
from labsite.services import Refused
from samples import custody, services
from samples.models import Borehole, Layer, Project, Sample
from tests_app.models import Record
from tests_app.services import workflow

pytestmark = pytest.mark.usefixtures("english")


def on(name, *samples, args=()):
    return reverse(name, args=args, query={"id": [sample.pk for sample in samples]})


def edit(actor, sample, reason="", **values):
    sample = Sample.objects.get(pk=sample.pk)
    for name, value in values.items():
        setattr(sample, name, value)
    return services.save_sample(actor, sample, reason)


def test_a_supervisor_sets_up_a_client_down_to_a_sample(lab, visit):
    browser = visit(lab.supervisor)
    browser.post(reverse("client-add"), {"name": "Chủ đầu tư C"})
    browser.post(
        reverse("project-add"), {"client": Client.objects.get(name="Chủ đầu tư C").pk, "code": "C", "name": "Kè"}
    )
    project = Project.objects.get(code="C")
    browser.post(reverse("borehole-add", args=[project.pk]), {"name": "HK1", "kind": "pit", "ground_level": "-2,5"})
    card = {"borehole": project.boreholes.get().pk, "field_number": "U1", "depth_from": "1,8"}
    card |= {"received_on": "2025-03-12", "keeping": "soft"}
    address = reverse("sample-add", args=[project.pk])
    assert browser.post(address, card).url == project.samples.get().get_absolute_url()
    assert "already has a sample" in browser.post(address, card | {"field_number": "u1"}).text
    assert "borehole" in browser.post(address, card | {"borehole": lab.borehole.pk}).context["form"].errors


def test_a_project_changes_client_only_while_it_has_no_samples(lab):
    lab.sample()
    lab.project.client, lab.other_project.client = lab.other_project.client, lab.project.client
    assert services.save_project(lab.supervisor, lab.other_project).client == lab.client.client
    with pytest.raises(ValidationError, match="another client"):
        services.save_project(lab.manager, lab.project)


def test_boreholes_have_distinct_names_and_only_a_supervisor_renames_one_in_use(lab):
    with pytest.raises(ValidationError, match="already has"):
        services.save_borehole(lab.technician, Borehole(project=lab.project, name="hk1"))
    lab.sample()
    lab.borehole.name = "HK2"
    with pytest.raises(ValidationError, match="Only a supervisor"):
        services.save_borehole(lab.technician, lab.borehole)


def test_a_layer_takes_many_samples_and_is_removed_only_when_empty(lab, visit):
    browser, samples = visit(lab.supervisor), [lab.sample(), lab.sample()]
    layer = services.save_layer(lab.supervisor, Layer(project=lab.project, name="2a"))
    address = on("project-set-layer", *samples, args=[lab.project.pk])
    browser.post(address, {"layer": layer.pk})
    assert list(layer.samples.all()) == samples
    assert recorder.history_of(samples[0])[-1].changes == [["layer", "", "2a"]]
    assert browser.post(reverse("layer-remove", args=[layer.pk])).status_code == 409
    browser.post(address, {"layer": ""})
    browser.post(reverse("layer-remove", args=[layer.pk]))
    assert not Layer.objects.exists()


def test_after_approval_a_card_is_corrected_only_by_a_supervisor_with_a_reason(lab):
    record = lab.approved()
    with pytest.raises(Refused, match="only a supervisor"):
        edit(lab.technician, record.sample, "Ghi nhầm", field_number="U9")
    with pytest.raises(ValidationError, match="Give a reason"):
        edit(lab.supervisor, record.sample, field_number="U9")
    assert Sample.objects.get().field_number == "U1"
    edit(lab.supervisor, record.sample, "Ghi nhầm", field_number="U9")
    assert recorder.history_of(record)[-1].note == "Ghi nhầm"


def test_a_change_to_the_storage_checks_waits_for_an_amendment_which_then_fails_them(lab):
    record = lab.approved()
    with pytest.raises(Refused, match="open an amendment"):
        edit(lab.supervisor, record.sample, "Bỏ sót", wrapping_torn=True)
    workflow.move(lab.supervisor, record, "amend", record.version, "Bỏ sót")
    edit(lab.supervisor, record.sample, "Bỏ sót", wrapping_torn=True)
    assert [check["code"] for check in Record.objects.get().revision.failures] == ["wrapping_torn"]


def test_shelving_many_leaves_their_different_reserves_alone(lab, visit):
    samples = [lab.sample(reserve="0,5 kg"), lab.sample(reserve="1 kg")]
    visit(lab.technician).post(on("samples-shelve", *samples), {"shelf": "A3", "reserve": ""})
    assert list(Sample.objects.values_list("shelf", "reserve")) == [("A3", "0,5 kg"), ("A3", "1 kg")]


@pytest.mark.parametrize("stage", ["ordered", "submitted"])
def test_one_open_test_stops_the_whole_disposal(lab, visit, stage):
    free, busy = lab.sample(), getattr(lab, stage)().sample
    response = visit(lab.technician).post(on("samples-dispose", free, busy), {"day": timezone.localdate()})
    assert busy.number in response.context["form"].non_field_errors()[0]
    assert not Sample.objects.exclude(disposed_on=None).exists()


def test_a_tested_sample_is_disposed_of_and_only_a_supervisor_undoes_it(lab, visit):
    sample, today = lab.approved().sample, timezone.localdate()
    visit(lab.technician).post(on("samples-dispose", sample), {"day": today})
    undo = reverse("sample-undo-disposal", args=[sample.pk])
    assert visit(lab.technician).post(undo).status_code == 403
    assert Sample.objects.get().disposed_on == today
    visit(lab.supervisor).post(undo)
    assert Sample.objects.get().disposed_on is None


@pytest.mark.parametrize(("days", "why"), [(1, "future"), (-1, "tested after"), (-6, "received after")])
def test_a_disposal_cannot_be_dated_impossibly(lab, days, why):
    today = timezone.localdate()
    sample = lab.approved(sample=lab.sample(received_on=today - timedelta(5))).sample
    with pytest.raises(Refused, match=why):
        custody.dispose(lab.technician, [sample], today + timedelta(days))


def test_an_empty_selection_leads_back_and_never_to_another_site(lab, visit):
    query = {"id": "x", "next": "//example.com/"}
    assert visit(lab.technician).get(reverse("samples-shelve"), query).url == reverse("samples")
