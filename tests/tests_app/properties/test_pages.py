import re

import pytest
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone

from samples.models import Project, Sample
from tests_app.models import Record
from tests_app.services import workflow

from .sheets import density, limits, moisture, printed


def test_clients_and_strangers_reach_none_of_it(lab, sample, visit):
    record = moisture(lab, sample, 25)
    pages = {"sample": sample, "project-summary": lab.project, "project-charts": lab.project}
    actions = {"sample-outside-values": sample, "sample-retest": record, "sample-choose": record}
    for name, subject in (pages | actions).items():
        address = reverse(name, args=[subject.pk])
        assert visit(lab.supervisor).get(address).status_code == (200 if name in pages else 405)
        assert (visit(lab.client).get(address).status_code, visit().get(address).status_code) == (403, 302)
        assert visit(lab.client).post(address).status_code == 403


@pytest.mark.parametrize(
    ("name", "advice"),
    [("sample", "No test has been ordered"), ("project-charts", "Charts appear here once")],
)
def test_empty_pages_say_what_comes_next(lab, sample, visit, name, advice):
    subject = sample if name == "sample" else lab.project
    assert advice in visit(lab.technician).get(reverse(name, args=[subject.pk])).text


def test_only_a_supervisor_chooses_among_repeats(lab, sample, visit):
    moisture(lab, sample, 20)
    choose = reverse("sample-choose", args=[moisture(lab, sample, 30).pk])
    page = visit(lab.technician).get(sample.get_absolute_url()).text
    assert "Awaiting a choice" in page
    assert choose not in page
    assert visit(lab.technician).post(choose).status_code == 403
    assert "Does not count" in visit(lab.supervisor).post(choose, follow=True).text
    assert printed(sample) == {"moisture": "30.0"}


def test_an_unapproved_test_cannot_be_chosen(lab, sample, visit):
    response = visit(lab.supervisor).post(reverse("sample-choose", args=[lab.submitted(sample=sample).pk]))
    assert response.status_code == 409


def test_a_retest_opens_a_new_sheet(lab, sample, visit):
    first = moisture(lab, sample, 20)
    response = visit(lab.technician).post(reverse("sample-retest", args=[first.pk]))
    second = sample.records.exclude(pk=first.pk).get()
    assert (response.url, second.test, second.editable) == (second.get_absolute_url(), "moisture", True)


def test_a_technician_starts_one_sheet_of_outside_values_even_after_disposal(lab, sample, visit):
    Sample.objects.filter(pk=sample.pk).update(disposed_on=timezone.localdate())
    for _ in range(2):
        response = visit(lab.technician).post(reverse("sample-outside-values", args=[sample.pk]))
    record = Record.objects.get()
    assert (response.url, record.test, record.assignee) == (record.get_absolute_url(), "external", lab.technician)


def test_the_panel_beside_a_sheet_shows_the_other_results_and_the_cross_checks(
    lab, sample, english, django_assert_max_num_queries
):
    limits(lab, sample, "43.2"), density(lab, sample, 1.87, moisture=20)
    record = lab.filled(sample=sample)
    with django_assert_max_num_queries(5):
        panel = render_to_string("properties/beside_record.html", {"record": record})
    assert all(words in panel for words in ("43.2", "1.87", "1.49*", "C1", "uses 20.0 %"))


def test_the_page_shows_mechanical_values_in_the_unit_of_the_project(lab, sample, visit):
    record = lab.filled("tcvn4199-1995.shear", sample)
    Project.objects.filter(pk=lab.project.pk).update(stress_unit="kG/cm2")
    page = visit(lab.technician).get(sample.get_absolute_url()).text
    assert f"{record.revision.results['cohesion'] / 100:.3f}*" in page
    assert re.search(r"[0-9]+°[0-9]{2}′", page)
    assert ("(1 kG/cm²)" in page, "kPa" in page) == (True, False)


def test_a_voided_test_gives_nothing(lab, sample):
    record = moisture(lab, sample, 25)
    workflow.move(lab.supervisor, record, "void", record.version, reason="Nhầm mẫu")
    assert (printed(sample), printed(sample, approved_only=False)) == ({}, {})
