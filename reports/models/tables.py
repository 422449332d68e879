from django.db import models
from django.utils.translation import gettext_lazy as _

from labsite.roles import Restricted
from samples.models import Project


class TableSettings(models.Model):
    """
    What a project's summary table and design values show. A change adds the next revision, so a report names the one
    that it was printed by. A project with none has the usual settings, as revision 0.
    """

    project = models.ForeignKey(Project, models.PROTECT, "table_settings")
    number = models.PositiveIntegerField()
    layout = models.JSONField(default=dict)  # a `reports.summary.layouts.Layout`
    left_out = models.JSONField(default=list)  # of `reports.summary.layouts.LeftOut`

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint("project", "number", name="one_revision_of_table_settings")]

    def __str__(self) -> str:
        return f"{self.project} ({self.number})"

    @classmethod
    def number_of(cls, project: Project) -> int:
        return cls.objects.filter(project=project).values_list("number", flat=True).last() or 0


class ColumnSetQuerySet(Restricted["ColumnSet"]):
    """Staff only."""


class ColumnSet(models.Model):
    """A layout of the summary table that the laboratory has saved under a name, for any project to copy."""

    name = models.CharField(_("Name of the set"), max_length=80, unique=True)
    layout = models.JSONField(_("Columns"), default=dict)
    offered = models.BooleanField(_("Offered to projects"), default=True)

    objects = ColumnSetQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name
