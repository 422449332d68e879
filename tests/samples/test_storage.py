"""The limits of 14 TCN 124-2002, 3.4.3, each on both sides."""

from datetime import date, timedelta

import pytest
from django.utils import timezone

from labsite.accounts.services import save_laboratory
from samples.storage import deadline
from tests.cast import TWO_TINS
from tests_app.ordering.expiry import about_to_expire, lately_expired
from tests_app.services import readings, workflow

SAMPLED = date(2025, 3, 10)
LAST_DAYS = [
    (True, "hard", date(2025, 5, 10)),
    (True, "soft", date(2025, 4, 10)),
    (True, "liquid", date(2025, 3, 25)),
    (True, "organic", date(2025, 3, 25)),
    (False, "hard", date(2025, 3, 25)),
    (False, "soft", date(2025, 3, 25)),
    (False, "liquid", date(2025, 3, 25)),
    (False, "organic", date(2025, 3, 15)),
]


@pytest.mark.parametrize(("controlled", "keeping", "last_day"), LAST_DAYS)
def test_a_test_may_start_on_the_last_day_but_not_the_day_after(lab, controlled, keeping, last_day):
    lab.laboratory.controlled_store = controlled
    lab.laboratory.save()
    sample = lab.sample(sampled_on=SAMPLED, received_on=SAMPLED, keeping=keeping)

    def failures_on(day):
        record = lab.ordered(sample=sample)
        record = readings.replace_readings(lab.technician, record, TWO_TINS, record.version, day)
        return [check["code"] for check in record.revision.failures]

    assert sample.storage_deadline == last_day
    assert failures_on(last_day) == []
    assert failures_on(last_day + timedelta(1)) == ["past_storage_deadline"]


@pytest.mark.parametrize(
    ("sampled", "keeping", "last_day"),
    [
        (date(2025, 1, 31), "soft", date(2025, 2, 28)),
        (date(2024, 1, 31), "soft", date(2024, 2, 29)),
        (date(2025, 11, 30), "hard", date(2026, 1, 30)),
    ],
)
def test_months_are_calendar_months(sampled, keeping, last_day):
    assert deadline(sampled, keeping, controlled_store=True) == last_day


def with_days_left(lab, days):
    return lab.sample(sampled_on=timezone.localdate() + timedelta(days - 15))


def test_the_warning_lists_hold_the_coming_week_and_the_past_month(lab):
    samples = {days: with_days_left(lab, days) for days in (8, 7, 0, -1, -30, -31)}
    lab.sample(sampled_on=None)
    assert list(about_to_expire(lab.technician)) == [samples[0], samples[7]]
    assert list(lately_expired(lab.technician)) == [samples[-1], samples[-30]]
    assert not about_to_expire(lab.client)


def test_a_sample_leaves_the_warning_list_once_a_reading_is_taken(lab):
    only_ordered, begun, cancelled = (with_days_left(lab, 2) for _ in range(3))
    lab.ordered(sample=only_ordered)
    lab.filled(sample=begun)
    record = lab.filled(sample=cancelled)
    workflow.move(lab.supervisor, record, "cancel", record.version, "Nhầm mẫu")
    assert list(about_to_expire(lab.technician)) == [only_ordered, cancelled]


def test_changing_the_store_moves_the_deadlines_of_samples_still_kept(lab):
    kept, gone = lab.sample(sampled_on=SAMPLED), lab.sample(sampled_on=SAMPLED, disposed_on=timezone.localdate())
    lab.laboratory.controlled_store = True
    save_laboratory(lab.manager, lab.laboratory)
    kept.refresh_from_db()
    gone.refresh_from_db()
    assert (kept.storage_deadline, gone.storage_deadline) == (date(2025, 4, 10), date(2025, 3, 25))
