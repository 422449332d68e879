from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from labsite.models import User
from labsite.roles import Restricted
from samples.models import Project

from .reports import Kind, Report


class Stage(models.TextChoices):
    WAITING = "waiting", _("Waiting its turn")
    CHECKING = "checking", _("Checking the results")
    SHEETS = "sheets", _("Issuing result sheets")
    TABLE = "table", _("Printing the summary table")
    PAGES = "pages", _("Printing the design values and charts")
    JOINING = "joining", _("Joining the pages")
    SEALING = "sealing", _("Sealing")


class Contents(models.TextChoices):
    """The result sheets that a volume binds."""

    SAMPLES = "samples", _("A sheet for each sample")
    TESTS = "tests", _("A sheet for each test, with all its readings")


class JobQuerySet(Restricted["Job"]):
    """Staff only."""


class Job(models.Model):
    """A summary table or a volume that the worker is to issue. It ends with a report or a failure."""

    project = models.ForeignKey(Project, models.PROTECT, "jobs")
    kind = models.CharField(max_length=20, choices=Kind)
    replacing = models.ForeignKey(Report, models.PROTECT, "+", null=True, blank=True)
    reason = models.TextField(blank=True)
    contents = models.CharField(max_length=20, choices=Contents, default=Contents.TESTS)
    sections = models.JSONField(null=True, blank=True)  # a volume's other parts, by name; null for the usual ones
    asked_by = models.ForeignKey(User, models.PROTECT, "+")
    asked_at = models.DateTimeField(default=timezone.now)
    task_id = models.UUIDField(null=True, blank=True)

    stage = models.CharField(max_length=20, choices=Stage, default=Stage.WAITING)
    done = models.PositiveIntegerField(default=0)  # of the stage's steps
    steps = models.PositiveIntegerField(default=0)
    report = models.ForeignKey(Report, models.PROTECT, "+", null=True, blank=True)
    failure = models.JSONField(null=True, blank=True)  # {language: words}

    objects = JobQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["project", "kind"],
                condition=Q(report=None, failure__isnull=True),
                name="one_open_job_of_a_project",
            )
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} · {self.project}"

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.report_id is None and self.failure is None

    @property
    def percent(self) -> int:
        """Each stage takes a share of the bar, and the sheets the largest."""
        if self.report_id:
            return 100
        stages = [Stage.CHECKING, Stage.TABLE] if self.kind == Kind.SUMMARY else list(Stage)[1:]
        if self.stage not in stages:
            return 0
        shares, at = [10 if stage == Stage.SHEETS else 1 for stage in stages], stages.index(Stage(self.stage))
        return round(100 * (sum(shares[:at]) + shares[at] * self.done / (self.steps or 1)) / sum(shares))
