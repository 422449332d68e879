import hashlib
import json
from functools import cached_property
from typing import Any, Self

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from labsite.models import User
from labsite.roles import Restricted
from samples.models import Project, Sample
from tests_app import methods
from tests_app.methods.core.method import Method
from tests_app.methods.twins import designated

from .scope import LONGEST_DESIGNATION, LONGEST_FORM_CODE, Adoption
from .signatures import SIGNED_AT, names_from_history


class State(models.TextChoices):
    DRAFT = "draft", _("In progress")
    RETURNED = "returned", _("Returned")
    SUBMITTED = "submitted", _("Submitted")
    CHECKED = "checked", _("Checked")
    APPROVED = "approved", _("Approved")
    CANCELLED = "cancelled", _("Cancelled")
    VOIDED = "voided", _("Test voided")


EDITABLE = (State.DRAFT, State.RETURNED)
IN_REVIEW = (State.SUBMITTED, State.CHECKED)
STRUCK_OUT = (State.CANCELLED, State.VOIDED)


class RecordQuerySet(Restricted["Record"]):
    """Staff only: clients see results through their reports."""

    def live(self) -> Self:
        """Neither cancelled nor voided."""
        return self.exclude(state__in=STRUCK_OUT)


class Record(models.Model):
    """One test ordered on one sample. Its content is in its revisions."""

    project = models.ForeignKey(Project, models.PROTECT, "records", verbose_name=_("Project"))
    sample = models.ForeignKey(Sample, models.PROTECT, "records")
    test = models.CharField(_("Test"), max_length=40)
    state = models.CharField(_("State"), max_length=20, choices=State, default=State.DRAFT)
    state_since = models.DateTimeField(default=timezone.now)
    ordered_at = models.DateTimeField(default=timezone.now)
    assignee = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("Assignee"), null=True, blank=True)
    due_on = models.DateField(_("Due date"), null=True, blank=True)

    # Null only inside the transaction that orders the test. Read it as `revision`.
    current = models.OneToOneField("Revision", models.PROTECT, related_name="+", null=True)
    # The one that reports use. It stays in force while an amendment is under way, and voiding clears it.
    approved = models.OneToOneField("Revision", models.PROTECT, related_name="+", null=True, blank=True)
    chosen = models.BooleanField(_("Counts among repeats"), default=False)
    pair = models.OneToOneField(
        "self", models.PROTECT, related_name="+", verbose_name=_("Parallel test"), null=True, blank=True
    )

    # Raised by every change of content or state, so that an action applies only to what its user saw.
    version = models.PositiveIntegerField(default=1)
    # The last version at which rows moved. A cell's path from before it may now name another cell.
    reshaped_version = models.PositiveIntegerField(default=0)
    return_reason = models.TextField(blank=True)
    void_reason = models.TextField(blank=True, default="")
    doubt = models.PositiveSmallIntegerField(default=0)  # orders the review queue
    awaits_choice = models.BooleanField(default=False)  # one of several approved repeats, of which none counts yet

    objects = RecordQuerySet.as_manager()

    # A service that has just recalculated leaves its assessment here, so that its caller need not do so again.
    just_assessed: Any = None

    class Meta:
        ordering = ["pk"]
        verbose_name = _("Test")
        indexes = [
            models.Index(fields=["state", "-doubt", "state_since"]),
            models.Index(fields=["assignee", "state", "due_on"]),
            models.Index(fields=["state", "state_since"]),
            models.Index(fields=["sample"], condition=models.Q(awaits_choice=True), name="repeats_awaiting_choice"),
        ]

    def __str__(self) -> str:
        return f"{self.sample} · {self.test_name}"

    def get_absolute_url(self) -> str:
        return reverse("record", args=[self.pk])

    @property
    def revision(self) -> "Revision":
        assert self.current is not None
        return self.current

    @property
    def test_name(self) -> str:
        return str(methods.tests()[self.test].name)

    @property
    def editable(self) -> bool:
        return self.state in EDITABLE

    @property
    def takes_judgement(self) -> bool:
        """Until someone signs it, a supervisor may still set a result by eye."""
        return self.editable or self.state == State.SUBMITTED

    @property
    def in_review(self) -> bool:
        return self.state in IN_REVIEW

    @property
    def struck_out(self) -> bool:
        return self.state in STRUCK_OUT


class Revision(models.Model):
    """A sheet's content. Once approved it never changes: an amendment is the next revision."""

    record = models.ForeignKey(Record, models.PROTECT, "revisions")
    number = models.PositiveSmallIntegerField(default=1)
    method_id = models.CharField(_("Method"), max_length=60)
    # Copied from the laboratory's adoption of the method, whose rules are among the `readings`.
    adoption = models.ForeignKey(Adoption, models.PROTECT, "revisions", null=True, blank=True)
    designation = models.CharField(_("Designation"), max_length=LONGEST_DESIGNATION, blank=True, default="")
    form_code = models.CharField(_("Form code"), max_length=LONGEST_FORM_CODE, blank=True, default="")
    tested_on = models.DateField(_("Date tested"), null=True, blank=True)

    typed = models.JSONField(default=dict)  # digit for digit, slips included
    readings = models.JSONField(
        default=dict
    )  # `typed`, with the blanks that calibrations, other tests and settings fill
    results = models.JSONField(null=True)  # null while a reading is missing or bad
    reported = models.JSONField(default=dict)
    checks = models.JSONField(default=list)  # of {code, level, clause, message: {language: words}}
    calculation_version = models.PositiveSmallIntegerField(default=0)

    amendment_reason = models.TextField(blank=True)
    deviation_reason = models.TextField(blank=True)
    authors = models.ManyToManyField(User, related_name="+")  # all who entered or changed a reading
    entered_by = models.ForeignKey(User, models.PROTECT, "+", null=True, blank=True)  # the typist
    tested_by = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("Tested by"), null=True, blank=True)
    tester_named = models.BooleanField(default=False)  # until someone is named, the tester is taken to be the typist
    submitted_at = models.DateTimeField(null=True, blank=True)
    checked_by = models.ForeignKey(User, models.PROTECT, "+", null=True, blank=True)
    checked_at = models.DateTimeField(null=True, blank=True)
    approved_by = models.ForeignKey(User, models.PROTECT, "+", null=True, blank=True)
    approved_at = models.DateTimeField(null=True, blank=True, db_index=True)
    self_approval_reason = models.TextField(blank=True, default="")  # why no second person reviewed it
    signed_names = models.JSONField(default=dict)  # {"tested_by": the name on that day, …}

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint("record", "number", name="one_revision_of_a_number")]

    def __str__(self) -> str:
        return f"{self.record} ({self.number})"

    @property
    def method(self) -> Method:
        """Under the designation that this revision copied."""
        return designated(self.method_id, self.designation)

    @property
    def tester_name(self) -> str:
        return self.name_as_signed("tested_by")

    @property
    def typist_name(self) -> str:
        return self.name_as_signed("entered_by")

    @property
    def checker_name(self) -> str:
        return self.name_as_signed("checked_by")

    @property
    def approver_name(self) -> str:
        return self.name_as_signed("approved_by")

    def copy_terms(self, adoption: Adoption | None) -> None:
        self.adoption = adoption
        self.designation = adoption.designation if adoption else self.method.standard
        self.form_code = adoption.form_code if adoption else self.method.form_code

    def name_as_signed(self, role: str) -> str:
        """Renaming a user never changes it. It is today's name only while the sheet is not yet submitted."""
        if getattr(self, f"{role}_id") is None:
            return ""
        return self.signed_names.get(role) or self._former_names.get(role) or str(getattr(self, role))

    @cached_property
    def _former_names(self) -> dict[str, str]:
        """Release 1.0 kept no names, and its approved rows cannot be given any."""
        signed = {role: (getattr(self, f"{role}_id"), getattr(self, at)) for role, at in SIGNED_AT.items()}
        return names_from_history({role: (user, at) for role, (user, at) in signed.items() if user and at})

    @property
    def failures(self) -> list[dict[str, Any]]:
        return [check for check in self.checks if check["level"] == "fail"]

    def fingerprint(self) -> str:
        """Goes into the history on approval. This is a stored format. Results are left to be calculated again."""
        content = [self.method_id, str(self.tested_on), self.readings, self.reported, self.checks]
        reasons = [self.amendment_reason, self.deviation_reason]
        authors = sorted(author.pk for author in self.authors.all())
        signers = [self.tested_by_id, self.checked_by_id, self.approved_by_id]
        moments = [at and int(at.timestamp()) for at in (self.checked_at, self.approved_at)]
        parts: list[Any] = [content, reasons, authors, signers, moments]
        # What release 1.0 did not store is blank in its revisions, which so keep their fingerprints.
        adopted = [self.adoption_id, self.designation, self.form_code]
        people = [self.entered_by_id, self.tester_named, self.signed_names, self.self_approval_reason]
        if any(adopted) or any(people):
            parts += [adopted, people, self.calculation_version]
        return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()

    def result_for(self, sample_property: str) -> str | None:
        """The name of the result that gives a property of the sample, if this revision has one."""
        declared = methods.properties().get(sample_property)
        if declared and not declared.holds_for(self.results):
            return None
        names = self.method.gives.get(sample_property, ())
        return next((name for name in names if (self.results or {}).get(name) is not None), None)

    def sample_properties(self) -> set[str]:
        return {name for name in self.method.gives if self.result_for(name)}


class Comment(models.Model):
    """A remark among staff, pinned to a cell or, with no path, to the whole sheet."""

    record = models.ForeignKey(Record, models.PROTECT, "comments")
    path = models.CharField(max_length=120, blank=True)
    text = models.TextField(_("Comment"))
    author = models.ForeignKey(User, models.PROTECT, "+")
    at = models.DateTimeField(default=timezone.now)
    resolved = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text
