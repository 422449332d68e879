"""A revision copies what it borrows. These rows remember where each copy came from."""

from typing import Self

from django.db import models

from labsite.roles import Restricted

from .equipment import LONGEST_KEY, Calibration, Equipment
from .records import IN_REVIEW, Record, Revision


class ItemUseQuerySet(Restricted["ItemUse"]):
    """Staff only."""

    def flagged(self) -> Self:
        """Superseded copies on sheets in review or in force. An open sheet follows the register by itself."""
        in_force = models.Q(revision__record__approved=models.F("revision"))
        in_review = models.Q(revision__record__current=models.F("revision"), revision__record__state__in=IN_REVIEW)
        return self.filter(in_force | in_review, superseded=True)


class ItemUse(models.Model):
    """An item named on a sheet, whether or not the register knows it."""

    revision = models.ForeignKey(Revision, models.PROTECT, "item_uses")
    path = models.CharField(max_length=120)
    kind_id = models.CharField(max_length=40)
    key = models.CharField(max_length=LONGEST_KEY)
    equipment = models.ForeignKey(Equipment, models.PROTECT, "uses", null=True)
    calibration = models.ForeignKey(Calibration, models.PROTECT, "uses", null=True)
    busy = models.BooleanField(default=False)  # it still holds this sample's soil
    superseded = models.BooleanField(default=False)  # `calibration` is no longer the one in force on the test date

    objects = ItemUseQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        indexes = [
            models.Index(fields=["key"], condition=models.Q(busy=True), name="busy_items"),
            models.Index(fields=["id"], condition=models.Q(superseded=True), name="superseded_copies"),
            models.Index(fields=["equipment", "id"], name="uses_of_an_item"),
        ]

    def __str__(self) -> str:
        return f"{self.kind_id} {self.key}"


class Borrowing(models.Model):
    """A cell whose value was taken from another test of the same sample."""

    revision = models.ForeignKey(Revision, models.PROTECT, "borrowings")
    path = models.CharField(max_length=120)
    source = models.ForeignKey(Record, models.PROTECT, "lendings")
    sample_property = models.CharField(max_length=40)
    value = models.CharField(max_length=60)
    source_value = models.CharField(max_length=60, blank=True)  # when it was taken, or last accepted by a supervisor
    source_changed = models.BooleanField(default=False)  # and no supervisor has kept the copy since
    kept_reason = models.TextField(blank=True, default="")  # why it stays although its source differs; reports print it

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["revision"], condition=models.Q(source_changed=True), name="changed_sources")]

    def __str__(self) -> str:
        return f"{self.path} = {self.value}"
