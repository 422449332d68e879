"""Storage deadlines follow the conditions in the laboratory's store."""

from collections import defaultdict
from datetime import date
from typing import Any

from django.dispatch import receiver

from soillab.labsite import audit
from soillab.labsite.models import Laboratory, User
from soillab.labsite.signals import store_changed

from . import storage
from .models import Sample
from .services import change_all

AT_ONCE = 5000  # databases limit the parameters of a query


@receiver(store_changed)
def follow_the_store(actor: User, laboratory: Laboratory, **signal: Any) -> None:
    """A sample that was disposed of keeps the deadline that it had."""
    due_on: dict[date, list[Sample]] = defaultdict(list)
    for sample in Sample.objects.filter(disposed_on=None).only("sampled_on", "keeping", "storage_deadline"):
        if sample.sampled_on:
            day = storage.deadline(sample.sampled_on, sample.keeping, controlled_store=laboratory.controlled_store)
            due_on[day].append(sample)
    for day, samples in due_on.items():
        for start in range(0, len(samples), AT_ONCE):
            change_all(actor, samples[start : start + AT_ONCE], audit.CHANGED, storage_deadline=day)
