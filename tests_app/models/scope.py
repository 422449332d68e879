"""The laboratory's scope: which methods it uses, and under which rules."""

import hashlib
import json

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from labsite.models import User
from labsite.roles import Restricted

LONGEST_DESIGNATION = 60
LONGEST_FORM_CODE = 40


class ScopeEntryQuerySet(Restricted["ScopeEntry"]):
    """Staff only."""


class ScopeEntry(models.Model):
    """A manager's decision on one method. A method that has none follows the laboratory's kind of work."""

    method_id = models.CharField(_("Method"), max_length=60, unique=True)
    in_use = models.BooleanField(_("In use"), default=True)
    adoption = models.OneToOneField("Adoption", models.PROTECT, related_name="+", null=True, blank=True)  # the latest

    objects = ScopeEntryQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        verbose_name = _("Method")

    def __str__(self) -> str:
        return f"{self.adoption.designation} ({self.method_id})" if self.adoption else self.method_id

    def get_absolute_url(self) -> str:
        return reverse("scope-method", args=[self.method_id])


class Adoption(models.Model):
    """One version of a method as a manager confirmed it. It never changes: a change is the next version."""

    entry = models.ForeignKey(ScopeEntry, models.PROTECT, "adoptions")
    number = models.PositiveSmallIntegerField(default=1)
    designation = models.CharField(_("Designation"), max_length=LONGEST_DESIGNATION, blank=True)
    form_code = models.CharField(_("Form code"), max_length=LONGEST_FORM_CODE, blank=True)
    rules = models.JSONField(default=dict)  # as typed, and all of them: a later release may propose others
    note = models.TextField(_("Note"), blank=True)
    adopted_by = models.ForeignKey(User, models.PROTECT, "+")
    adopted_by_name = models.CharField(max_length=200)
    adopted_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint("entry", "number", name="one_adoption_of_a_number")]

    def __str__(self) -> str:
        return f"{self.designation} ({self.number})"

    def fingerprint(self) -> str:
        """Goes into the history. This is a stored format."""
        content = [self.entry.method_id, self.number, self.designation, self.form_code, self.rules, self.note]
        signature = [self.adopted_by_id, self.adopted_by_name, int(self.adopted_at.timestamp())]
        return hashlib.sha256(json.dumps([content, signature], sort_keys=True).encode()).hexdigest()
