import pytest
from django.urls import reverse

from tests_app.models import Package, Record, ScopeEntry
from tests_app.ordering.packages import save_package
from tests_app.services.scope import Terms, adopt_twin

PYCNOMETER, SIPHON = "14tcn127-2002.pycnometer", "14tcn127-2002.siphon"


@pytest.fixture
def order(lab, visit):
    def post(samples, **given):
        query = {"id": [sample.pk for sample in samples], "next": lab.project.get_absolute_url()}
        address = reverse("project-order", args=[lab.project.pk], query=query)
        return visit(lab.supervisor).post(address, given, follow=True)

    return post


def ordered_on(sample):
    return sorted(sample.records.values_list("test", flat=True))


def use(method_id, in_use=True):
    ScopeEntry.objects.update_or_create(method_id=method_id, defaults={"in_use": in_use})


def test_the_nine_properties_leave_out_and_name_what_a_sample_cannot_give(lab, order):
    use("tcvn4199-1995.shear"), use("tcvn4200-2012.quick")
    whole, disturbed, torn = lab.sample(), lab.sample(type="disturbed"), lab.sample(wrapping_torn=True)
    page = order([whole, disturbed, torn], package="nine").text
    on_any_soil = ["grading", "limits", "particle_density"]
    assert ordered_on(whole) == sorted([*on_any_soil, "moisture", "bulk_density", "shear", "compression"])
    assert (ordered_on(disturbed), ordered_on(torn)) == (sorted([*on_any_soil, "moisture"]), on_any_soil)
    assert f"Bulk density: left out on {disturbed}. It needs an undisturbed sample." in page
    assert f"Moisture: left out on {torn}." in page
    order([whole, disturbed, torn], package="nine")
    assert Record.objects.count() == 14


def test_a_test_that_is_ticked_by_hand_is_ordered_on_any_sample(lab, order):
    sample = lab.sample(type="disturbed")
    order([sample], tests=["bulk_density"])
    assert ordered_on(sample) == ["bulk_density"]


def test_a_laboratory_makes_its_own_package_and_retires_it(lab, visit, order):
    client, sample = visit(lab.supervisor), lab.sample()
    given = {"name": "Đất đắp", "tests": ["moisture", "limits"], "limits": "14tcn128-2002.casagrande"}
    client.post(reverse("package-add"), given)
    package = Package.objects.get()
    assert package.tests == ["moisture", "14tcn128-2002.casagrande"]
    form = client.get(package.get_absolute_url()).context["form"]
    assert (form["tests"].value(), form["limits"].value()) == (given["tests"], given["limits"])
    assert "name" in client.post(reverse("package-add"), given | {"name": "đất  ĐẮP"}).context["form"].errors
    assert "tests" in client.post(reverse("package-add"), {"name": "Trống"}).context["form"].errors
    order([sample], package=package.pk)
    assert [each.revision.method_id for each in sample.records.all()] == ["14tcn125-2002.oven", given["limits"]]
    client.post(package.get_absolute_url(), given | {"retired": "on"})
    assert "no longer offered" in order([lab.sample()], package=package.pk).text


def test_a_hidden_method_is_not_offered_and_a_package_says_that_it_left_it_out(lab, visit, order):
    package = save_package(lab.supervisor, Package(name="Hạt thô", tests=["moisture", SIPHON]))
    use(SIPHON, False)
    sample = lab.sample()
    for address in (reverse("sample-order", args=[sample.pk]), reverse("project-standards", args=[lab.project.pk])):
        page = visit(lab.supervisor).get(address).text
        assert PYCNOMETER in page and SIPHON not in page
    assert "Left out, as no method is in use" in order([sample], package=package.pk).text
    assert ordered_on(sample) == ["moisture"]


def test_pycnometer_and_siphon_are_ordered_together_or_in_turn_and_only_once(lab, order):
    together, in_turn = lab.sample(), lab.ordered(PYCNOMETER).sample
    order([in_turn], tests=["particle_density"], particle_density=SIPHON)
    for _ in range(2):
        order([together, in_turn], tests=["particle_density", "particle_density-coarse"])
    for sample in (together, in_turn):
        assert [each.revision.method_id for each in sample.records.all()] == [PYCNOMETER, SIPHON]


def test_a_new_edition_that_replaces_a_method_is_ordered_by_a_package_and_typed_in_a_batch(lab, visit, order):
    twin = adopt_twin(lab.manager, "tcvn4199-1995.shear", Terms(designation="TCCS 07:2026")).entry.method_id
    sample = lab.sample()
    order([sample], package="nine")
    record = sample.records.get(test="shear")
    page = visit(lab.technician).get("/batches/sheet/", {"record": record.pk}).text
    assert record.revision.method_id == twin
    assert ("TCCS 07:2026" in page, "TCVN 4199" in page, 'data-path="specimens.2.reading"' in page) == (
        True,
        False,
        True,
    )
