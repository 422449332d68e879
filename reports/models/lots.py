from datetime import timedelta

from django.db import models
from django.urls import reverse
from django.utils import timezone

from labsite.models import User
from labsite.roles import Restricted
from samples.models import Sample
from tests_app.models import Record

from .reports import Report

PATIENCE = timedelta(minutes=2)


class LotQuerySet(Restricted["Lot"]):
    """Staff only."""


class Lot(models.Model):
    """Result sheets or sample sheets that a supervisor asked for together, and that the worker issues one by one."""

    asked_by = models.ForeignKey(User, models.PROTECT, "+")
    asked_at = models.DateTimeField(default=timezone.now)
    moved_at = models.DateTimeField(default=timezone.now)
    finished = models.BooleanField(default=False)

    objects = LotQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return str(self.pk)

    def get_absolute_url(self) -> str:
        return reverse("lot", args=[self.pk])

    @property
    def stalled(self) -> bool:
        return not self.finished and timezone.now() - self.moved_at > PATIENCE


class LotItem(models.Model):
    """It waits until it has a report or a refusal."""

    lot = models.ForeignKey(Lot, models.CASCADE, "items")
    record = models.ForeignKey(Record, models.PROTECT, "+", null=True)
    sample = models.ForeignKey(Sample, models.PROTECT, "+", null=True)  # for a sample sheet, in place of a record
    version = models.PositiveIntegerField(default=0)  # the one that was on screen, or that the lot itself approved
    approved = models.BooleanField(default=False)  # as part of this lot
    report = models.ForeignKey(Report, models.PROTECT, "+", null=True, blank=True)
    refusal = models.JSONField(null=True, blank=True)  # {language: words}

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.lot} · {self.subject}"

    @property
    def subject(self) -> Record | Sample:
        subject = self.record or self.sample
        assert subject
        return subject

    @property
    def its_sample(self) -> Sample | None:
        return self.record.sample if self.record else self.sample
