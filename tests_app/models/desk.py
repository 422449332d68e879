from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from labsite.roles import Restricted

from .records import Record


class StoredDoubt(models.Model):
    """A doubt as it was last found, so that the review queue is read and not worked out. It is only an index."""

    record = models.ForeignKey(Record, models.CASCADE, "+")
    kind = models.PositiveSmallIntegerField()
    message = models.JSONField()  # {language: words}

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.message["en"])


class PackageQuerySet(Restricted["Package"]):
    """Staff only."""


class Package(models.Model):
    """A named set of tests that is ordered in one action."""

    name = models.CharField(_("Package name"), max_length=60)
    # Each is a method's id, or a test's id, which stands for the method that the project uses.
    tests = models.JSONField(_("Tests"), default=list)
    retired = models.BooleanField(_("Out of use"), default=False)

    objects = PackageQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        verbose_name = _("Package")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("package", args=[self.pk])
