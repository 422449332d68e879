from datetime import timedelta
from typing import Self

from django.db import models
from django.db.models.functions import Now

LONGEST_SILENCE = timedelta(seconds=60)  # twice what a writer may wait for SQLite's lock


class WorkerQuerySet(models.QuerySet["Worker"]):
    def alive(self) -> Self:
        return self.filter(seen_at__gte=Now() - LONGEST_SILENCE)


class Worker(models.Model):
    """A background worker's last sign of life. Times are the database's, since the clocks of hosts differ."""

    name = models.CharField(max_length=64, primary_key=True)
    seen_at = models.DateTimeField()

    objects = WorkerQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name
