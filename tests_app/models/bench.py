"""What the bench keeps beside a record's readings."""

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from labsite.models import User
from labsite.roles import Restricted

from .records import Record, Revision


class Stopwatch(models.Model):
    """The moments that a timed test counts from, by the server's clock, so that any tablet can carry on."""

    record = models.OneToOneField(Record, models.PROTECT, related_name="stopwatch")
    started_at = models.DateTimeField(_("End of the first stirring"), null=True, blank=True, db_index=True)
    restarted_at = models.DateTimeField(_("End of the second stirring"), null=True, blank=True)
    stopped_at = models.DateTimeField(_("End of timing"), null=True, blank=True)

    def __str__(self) -> str:
        return str(self.record)


class PhotoQuerySet(Restricted["Photo"]):
    """Staff only."""


class Photo(models.Model):
    record = models.ForeignKey(Record, models.PROTECT, "photos")
    revision = models.ForeignKey(Revision, models.PROTECT, "+")  # the one under way when it was added
    file = models.FileField(max_length=200)
    sha256 = models.CharField(max_length=64)
    thumbnail = models.BinaryField()
    caption = models.CharField(_("Caption"), max_length=200, blank=True)
    added_by = models.ForeignKey(User, models.PROTECT, "+")
    added_at = models.DateTimeField(default=timezone.now)

    objects = PhotoQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.caption} (SHA-256 {self.sha256})".strip()

    def get_absolute_url(self) -> str:
        return reverse("photo", args=[self.pk])

    @property
    def removable(self) -> bool:
        """An amendment opens the record again, but not the evidence for what was approved."""
        return self.record.editable and self.revision_id == self.record.current_id
