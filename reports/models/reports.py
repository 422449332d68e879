import secrets
from typing import Self

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from labsite.models import User
from labsite.roles import Restricted
from samples.models import Project, Sample
from tests_app.models import Record, Revision, State


class Kind(models.TextChoices):
    SHEET = "sheet", _("Result sheet")
    SAMPLE = "sample", _("Sample sheet")
    SUMMARY = "summary", _("Summary table")
    VOLUME = "volume", _("Project volume")


class Status(models.TextChoices):
    RESERVED = "reserved", _("Not issued")  # it holds a number and nothing else, while its pages are made
    ISSUED = "issued", _("Current")
    REPLACED = "replaced", _("Replaced")
    WITHDRAWN = "withdrawn", _("Withdrawn")


def new_token() -> str:
    return secrets.token_urlsafe(16)


class ReportQuerySet(Restricted["Report"]):
    def visible_to(self, user: User) -> Self:
        """A reserved number is no report, to anyone."""
        return super().visible_to(user).published()

    def granted_to_client(self, client_id: int) -> Self:
        return self.filter(project__client_id=client_id)

    def published(self) -> Self:
        return self.exclude(state=Status.RESERVED)

    def current(self) -> Self:
        return self.filter(state=Status.ISSUED)

    def of_whole_projects(self) -> Self:
        """Summary tables and volumes."""
        return self.filter(record=None, sample=None)

    def needing_reissue(self) -> Self:
        """Current reports with a figure since amended or withdrawn, details since changed, or a part that lapsed."""
        return self.filter(outdated=True)

    def for_lists(self) -> Self:
        return self.select_related("project", "record", "replacement").defer("sample_ids", "replacement__sample_ids")


class Report(models.Model):
    """Once issued it is stored bytes, and is never rendered again."""

    kind = models.CharField(_("Kind"), max_length=20, choices=Kind)
    project = models.ForeignKey(Project, models.PROTECT, "reports", verbose_name=_("Project"))
    record = models.ForeignKey(Record, models.PROTECT, "reports", null=True, blank=True)  # of a result sheet
    sample = models.ForeignKey(Sample, models.PROTECT, "reports", null=True, blank=True)  # of a result or sample sheet
    revisions = models.ManyToManyField(Revision, through="Inclusion", related_name="reports")
    parts = models.ManyToManyField("self", symmetrical=False, related_name="volumes", blank=True)  # bound in a volume
    number = models.CharField(_("Report no."), max_length=40, unique=True)
    token = models.CharField(max_length=40, unique=True, default=new_token)
    state = models.CharField(_("State"), max_length=20, choices=Status, default=Status.RESERVED)
    issued_by = models.ForeignKey(User, models.PROTECT, "+", null=True, blank=True)
    issued_at = models.DateTimeField(null=True, blank=True)

    sealed = models.FileField(max_length=200, blank=True)
    sha256 = models.CharField("SHA-256", max_length=64, blank=True)
    self_signed = models.BooleanField(default=False)
    # Joining breaks a seal, so volumes are bound from these.
    unsealed = models.FileField(max_length=200, blank=True)
    unsealed_sha256 = models.CharField(max_length=64, blank=True)
    countersigned = models.FileField(max_length=200, blank=True)
    countersigned_sha256 = models.CharField(_("SHA-256 of the signed copy"), max_length=64, blank=True)
    countersigners = models.TextField(_("Digitally signed by"), blank=True)

    replaces = models.OneToOneField("self", models.PROTECT, related_name="replacement", null=True, blank=True)
    changes = models.JSONField(default=list, blank=True)  # of {language: words}
    reason = models.TextField(blank=True)
    withdrawn_by = models.ForeignKey(User, models.PROTECT, "+", null=True, blank=True)
    withdrawn_at = models.DateTimeField(null=True, blank=True)
    withdrawal_reason = models.TextField(blank=True)

    # As printed. Whatever describes the report reads these, and never the live rows.
    project_code = models.CharField(max_length=40, blank=True)
    project_details = models.JSONField(default=dict, blank=True)
    sample_details = models.JSONField(default=dict, blank=True)
    issuer_name = models.CharField(max_length=200, blank=True)
    fingerprint = models.CharField(max_length=64, blank=True)  # of all that a summary table shows
    sample_ids = models.JSONField(default=list, blank=True)  # of all that a summary table or a volume lists
    # Kept by `flags`, and true only of a current report.
    project_changed = models.BooleanField(default=False)
    contents_changed = models.BooleanField(default=False)  # other tests count for its sample, or a sample has gone
    outdated = models.BooleanField(default=False)
    carries_withdrawn = models.BooleanField(default=False)  # it prints a figure that was since withdrawn
    to_announce = models.BooleanField(default=False)  # its issue, or else its withdrawal

    objects = ReportQuerySet.as_manager()

    set_aside = False  # `repeats.mark_set_aside` works it out, for the rows that a page shows

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Report")
        indexes = [
            models.Index(fields=["id"], condition=Q(outdated=True), name="outdated_reports"),
            models.Index(fields=["id"], condition=Q(to_announce=True), name="reports_to_announce"),
            models.Index(fields=["kind", "id"]),
            models.Index(fields=["state", "id"]),
            models.Index(fields=["project", "state", "id"]),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["record", "state"],
                condition=Q(state__in=["reserved", "issued"]),
                name="one_current_sheet_of_a_record",
            ),
            models.UniqueConstraint(
                fields=["sample", "state"],
                condition=Q(state__in=["reserved", "issued"], kind="sample"),
                name="one_current_sheet_of_a_sample",
            ),
            models.UniqueConstraint(
                fields=["project", "kind", "state"],
                condition=Q(state__in=["reserved", "issued"], record=None, sample=None),
                name="one_current_report_of_a_project",
            ),
            models.CheckConstraint(condition=Q(state="reserved") | ~Q(sha256=""), name="issued_reports_have_bytes"),
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("report", args=[self.pk])

    @property
    def title(self) -> str:
        return self.record.test_name if self.record else self.get_kind_display()

    @property
    def place(self) -> str:
        """Where its sample was taken, as printed."""
        names = ("borehole", "field_number", "depth")
        return " · ".join(self.sample_details[name] for name in names) if self.sample_details else ""

    @property
    def is_current(self) -> bool:
        return self.state == Status.ISSUED

    @property
    def delivered_sha256(self) -> str:
        return self.countersigned_sha256 or self.sha256


class Inclusion(models.Model):
    """A revision that a report prints, with its sample's details as printed."""

    report = models.ForeignKey(Report, models.PROTECT, "inclusions")
    revision = models.ForeignKey(Revision, models.PROTECT, "inclusions")
    sample_details = models.JSONField(default=dict)
    kept_copies = models.JSONField(default=list, blank=True)  # the stale ones whose reason it printed
    outdated = models.BooleanField(default=False)
    withdrawn = models.BooleanField(default=False)  # its figures were, or one that it borrowed

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["report", "revision"], name="a_revision_once_in_a_report")]
        indexes = [models.Index(fields=["report"], condition=Q(outdated=True), name="outdated_inclusions")]

    def __str__(self) -> str:
        return f"{self.report} · {self.revision}"


class Unissued(models.Model):
    """An approved record with no result sheet yet. Finding these by a join would read every record ever approved."""

    record = models.OneToOneField(Record, models.CASCADE, related_name="unissued", primary_key=True)

    def __str__(self) -> str:
        return str(self.record)


def awaiting_issue(user: User) -> models.QuerySet[Record]:
    """Records that are approved but not yet issued."""
    # The state is excluded, not matched, so that the database starts from the short list and not the state's index.
    others = [state for state in State.values if state != State.APPROVED]
    return Record.objects.visible_to(user).filter(pk__in=Unissued.objects.values("record")).exclude(state__in=others)
