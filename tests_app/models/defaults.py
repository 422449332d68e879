from django.db import models

from labsite.roles import Restricted
from samples.models import Project


class SheetDefaultQuerySet(Restricted["SheetDefault"]):
    """Staff only."""


class SheetDefault(models.Model):
    """What fills a report's item when a sheet leaves it blank. One with no project is the whole laboratory's."""

    project = models.ForeignKey(Project, models.PROTECT, "sheet_defaults", null=True, blank=True)
    key = models.CharField(max_length=120)
    value = models.TextField(blank=True)

    objects = SheetDefaultQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint("project", "key", name="one_default_in_a_project"),
            models.UniqueConstraint("key", condition=models.Q(project=None), name="one_default_in_the_laboratory"),
        ]

    def __str__(self) -> str:
        return f"{self.key} = {self.value}"
