from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from samples import custody, services
from samples.models import Borehole
from tests.cast import MOISTURE
from tests_app import methods
from tests_app.models import Record
from tests_app.services import workflow

USUAL, *_, OTHER = (method for method in methods.methods().values() if method.test.id == "grading")
MOISTURE_TEST = methods.methods()[MOISTURE].test.id


@pytest.fixture
def order(lab, visit):
    def post(samples, tests, by=None, **terms):
        query = {"id": [sample.pk for sample in samples], "next": lab.project.get_absolute_url()}
        address = reverse("project-order", args=[lab.project.pk], query=query)
        return visit(by or lab.supervisor).post(address, {"tests": tests, **terms}, follow=True)

    return post


def test_an_order_given_twice_orders_nothing_more_and_says_so(lab, order):
    samples, due = [lab.sample(), lab.sample()], timezone.localdate() + timedelta(3)
    lab.ordered(sample=samples[0])
    first = order(samples, [MOISTURE_TEST, "grading"], assignee=lab.other_technician.pk, due_on=due).text
    assert "Tests ordered: 3." in first
    assert f"already ordered on {samples[0]}." in first
    assert f"already ordered on {samples[0]}, {samples[1]}." in order(samples, [MOISTURE_TEST, "grading"]).text
    assert (Record.objects.count(), Record.objects.filter(assignee=lab.other_technician, due_on=due).count()) == (4, 3)


def test_another_method_is_ordered_only_when_asked_and_then_once(lab, order):
    sample = lab.ordered(USUAL.id).sample
    order([sample], ["grading"], grading=OTHER.id)
    assert Record.objects.count() == 1
    for _ in range(2):
        order([sample], ["grading"], grading=OTHER.id, beside_other_methods="on")
    assert [record.revision.method for record in Record.objects.all()] == [USUAL, OTHER]


def test_a_cancelled_test_is_ordered_again_but_disposed_and_foreign_samples_are_not(lab, order):
    record, gone = lab.ordered(), lab.sample()
    workflow.move(lab.supervisor, record, "cancel", record.version, "Nhầm")
    custody.dispose(lab.technician, [gone], timezone.localdate())
    foreign = lab.sample(borehole=services.save_borehole(lab.supervisor, Borehole(project=lab.other_project, name="A")))
    assert f"disposed of: {gone}" in order([record.sample, gone, foreign], [MOISTURE_TEST]).text
    assert [each.sample for each in Record.objects.all()] == [record.sample, record.sample]


def test_the_projects_standards_drive_ordering(lab, visit):
    browser, address = visit(lab.supervisor), reverse("project-standards", args=[lab.project.pk])
    defaults = {field.name: field.initial for field in browser.get(address).context["form"]}
    assert all(method.standard in browser.get(address).text for method in (USUAL, OTHER))
    browser.post(address, defaults | {"grading": OTHER.id})
    address = reverse("sample-order", args=[lab.sample().pk])
    assert browser.get(address).context["form"]["grading"].initial == OTHER.id
    browser.post(address, {"tests": ["grading"]})
    assert Record.objects.get().revision.method == OTHER


def test_only_supervisors_order_and_only_for_staff(lab, order):
    samples = [lab.sample()]
    assert order(samples, ["grading"], by=lab.technician).status_code == 403
    assert "assignee" in order(samples, ["grading"], assignee=lab.client.pk).context["form"].errors
    assert not Record.objects.exists()


def test_the_project_page_links_each_state_and_filters_by_it(lab, visit):
    records = {"waiting": lab.ordered(), "draft": lab.filled(), "approved": lab.approved()}
    expected = {state: record.sample for state, record in records.items()} | {"unordered": lab.sample()}
    browser, address = visit(lab.technician), lab.project.get_absolute_url()
    assert f'href="{records["waiting"].get_absolute_url()}">Not begun<' in browser.get(address).text
    for state, sample in expected.items():
        assert browser.get(address, {"state": state}).context["page"].rows == [sample]
    assert browser.get(address, {"borehole": "x"}).context["page"].rows == []


@pytest.mark.parametrize("name", ["project", "project-ground", "samples", "projects"])
def test_a_list_takes_no_more_queries_as_it_grows_and_is_closed_to_clients(lab, visit, name):
    browser, address = visit(lab.supervisor), reverse(name, args=[] if name.endswith("s") else [lab.project.pk])

    def queries_with_more(count):
        for _ in range(count):
            lab.ordered()
        browser.get(address)
        with CaptureQueriesContext(connection) as queries:
            assert browser.get(address).status_code == 200
        return len(queries)

    assert queries_with_more(1) == queries_with_more(4)
    assert visit(lab.client).get(address).status_code == 403
