import pytest

from tests.cast import MOISTURE
from tests_app.models import Record
from tests_app.properties.derived import derive, derive_one
from tests_app.services import orders, readings, workflow

from .sheets import CONE, SIEVE, curve, density, findings, limits, moisture, outside, printed, stored, tins

SIEVED = {5: 100, 2: 95, 0.5: 85, 0.1: 70}
SETTLED = {0.05: 60, 0.005: 32}


def awaiting(sample, approved_only=True):
    return derive_one(sample, approved_only=approved_only).awaiting_choice


def test_an_unapproved_value_is_provisional_for_staff_and_absent_from_reports(lab, sample):
    record = lab.submitted(sample=sample)
    value = derive_one(sample, approved_only=False).values["moisture"]
    assert (str(value.printed), value.provisional, value.record) == ("25.5", True, record)
    assert printed(sample) == {}


def test_repeats_give_nothing_until_one_is_chosen(lab, sample):
    first, second = moisture(lab, sample, 20), moisture(lab, sample, 30)
    density(lab, sample, 1.8, moisture=25)
    assert awaiting(sample) == awaiting(sample, approved_only=False) == [first, second]
    assert printed(sample) == {"bulk_density": "1.80"}
    orders.choose(lab.supervisor, first)
    assert (printed(sample)["moisture"], awaiting(sample)) == ("20.0", [])
    orders.choose(lab.supervisor, second)
    assert printed(sample)["moisture"] == "30.0"


def test_an_approved_test_counts_while_its_repeat_is_under_way(lab, sample):
    moisture(lab, sample, 20)
    repeat = lab.submitted(MOISTURE, sample, tins(30))
    assert printed(sample) == printed(sample, approved_only=False) == {"moisture": "20.0"}
    assert derive_one(sample, approved_only=False, favoured=repeat).values["moisture"].record == repeat


def test_a_cancelled_test_gives_nothing(lab, sample):
    record = lab.filled(sample=sample)
    workflow.move(lab.supervisor, record, "cancel", record.version, "Mẫu hỏng")
    assert printed(sample, approved_only=False) == {}


def test_reports_keep_the_approved_revision_during_an_amendment(lab, sample):
    record = moisture(lab, sample, 20)
    record = workflow.move(lab.supervisor, record, "amend", record.version, "Ghi nhầm")
    record = readings.replace_readings(lab.technician, record, tins(22), record.version)
    assert (printed(sample), printed(sample, approved_only=False)) == ({"moisture": "20.0"}, {"moisture": "22.0"})
    assert derive_one(sample, approved_only=False).values["moisture"].provisional
    readings.replace_readings(lab.technician, record, {}, record.version)
    assert printed(sample, approved_only=False) == {"moisture": "20.0"}


def test_a_test_that_was_not_chosen_lends_none_of_its_values(lab, sample):
    limits(lab, sample)
    orders.choose(lab.supervisor, lab.approved(CONE, sample, {"non_plastic": True}))
    assert printed(sample) == {}
    assert derive_one(sample, approved_only=True).non_plastic


@pytest.mark.parametrize(("fines", "clay"), [(75, "32.0"), (75.1, None)])
def test_a_hydrometer_test_carries_on_a_sieve_test_of_the_same_soil(lab, sample, fines, clay):
    curve(lab, sample, SIEVED, SIEVE)
    curve(lab, sample, SIEVED | {0.1: fines} | SETTLED)
    assert printed(sample).get("clay") == clay
    assert bool(awaiting(sample)) == (clay is None)


@pytest.mark.parametrize(("second_fines", "fines"), [(71, "70.0"), (74, None)])
def test_the_first_of_a_pair_counts_if_the_two_agree(lab, sample, second_fines, fines):
    first, second = curve(lab, sample, SIEVED, SIEVE), curve(lab, sample, SIEVED | {0.1: second_fines}, SIEVE)
    assert awaiting(sample) == [first, second]
    for one, other in ((first, second), (second, first)):
        Record.objects.filter(pk=one.pk).update(pair=other)
    assert printed(sample).get("fines") == fines


def test_outside_sheets_compete_only_for_the_same_property(lab, sample):
    outside(lab, sample, swelling="0.05")
    organic = [outside(lab, sample, organic=value) for value in ("6", "7")]
    salt = [outside(lab, sample, salt=value) for value in ("1", "2")]
    assert printed(sample) == {"swelling": "0.05"}
    orders.choose(lab.supervisor, organic[1])
    orders.choose(lab.supervisor, salt[0])
    assert printed(sample) == {"organic": "7", "salt": "1", "swelling": "0.05"}


def test_a_value_from_elsewhere_goes_before_a_hydrometer_by_product_and_says_so(lab, sample):
    entered, by_product = (
        outside(lab, sample, organic="8"),
        stored(lab, "14tcn129-2002.hydrometer", sample, organic="3.0"),
    )
    assert printed(sample)["organic"] == "8"
    assert findings(sample) == {"given_twice": {entered, by_product}}


def test_any_number_of_samples_takes_three_queries(lab, django_assert_num_queries):
    samples = [lab.sample() for _ in range(4)]
    for each in samples:
        moisture(lab, each, 25), limits(lab, each)
    with django_assert_num_queries(3):
        found = derive(samples, approved_only=False)
        assert [str(each.values["liquidity_index"].printed) for each in found] == ["0.25"] * 4
