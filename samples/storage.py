"""How long a sample keeps, from the day of sampling to the start of testing: 14 TCN 124-2002, 3.4.3."""

from calendar import monthrange
from datetime import date, timedelta

from django.db import models
from django.utils.translation import gettext_lazy as _

CLAUSE = "14 TCN 124, 3.4.3"


class Keeping(models.TextChoices):
    HARD = "hard", _("Sand or hard soil")
    SOFT = "soft", _("Soft soil")
    LIQUID = "liquid", _("Liquid soil")
    ORGANIC = "organic", _("Organic soil or peat")


def deadline(sampled_on: date, keeping: str, *, controlled_store: bool) -> date:
    """The last day on which testing may start.

    >>> deadline(date(2025, 12, 31), Keeping.HARD, controlled_store=True)
    datetime.date(2026, 2, 28)
    """
    if controlled_store and keeping in (Keeping.HARD, Keeping.SOFT):
        return add_months(sampled_on, 2 if keeping == Keeping.HARD else 1)
    return sampled_on + timedelta(days=5 if keeping == Keeping.ORGANIC and not controlled_store else 15)


def add_months(day: date, months: int) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))
