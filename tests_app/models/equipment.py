from datetime import date, timedelta
from typing import Any, Self

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from labsite.models import User
from labsite.roles import Restricted
from labsite.sorting import SortKey
from labsite.text import composed
from tests_app import methods
from tests_app.methods.core.method import Kind

DUE_SOON = timedelta(days=30)
LONGEST_NUMBER = 40
LONGEST_KEY = 120


def item_key(number: str) -> str:
    """`h 12` and `H12` are one tin."""
    return "".join(composed(number).casefold().split())[:LONGEST_KEY]


class Standing(models.TextChoices):
    IN_FORCE = "in_force", _("In force")
    DUE_SOON = "due_soon", _("Due soon")
    OVERDUE = "overdue", _("Overdue")
    UNCALIBRATED = "uncalibrated", _("Never calibrated")
    RETIRED = "retired", _("Out of use")


class EquipmentQuerySet(Restricted["Equipment"]):
    """Staff only."""

    def with_standing(self) -> Self:
        """Adds today's `standing`, and the `calibration_id` and `due_on` of the latest calibration."""
        today = timezone.localdate()
        latest = Calibration.objects.filter(equipment=models.OuterRef("pk"), void_reason="")[:1]
        return self.annotate(
            calibration_id=models.Subquery(latest.values("pk")),
            due_on=models.Subquery(latest.values("due_on")),
            standing=models.Case(
                models.When(retired=True, then=models.Value(Standing.RETIRED.value)),
                models.When(due_on=None, then=models.Value(Standing.UNCALIBRATED.value)),
                models.When(due_on__lt=today, then=models.Value(Standing.OVERDUE.value)),
                models.When(due_on__lte=today + DUE_SOON, then=models.Value(Standing.DUE_SOON.value)),
                default=models.Value(Standing.IN_FORCE.value),
            ),
        )

    def needing_calibration(self) -> Self:
        """Items in use that are overdue or due soon, the most urgent first."""
        wanted = models.Q(standing__in=(Standing.OVERDUE, Standing.DUE_SOON))
        return self.with_standing().filter(wanted).order_by("due_on", "kind_id", "sort_key")


class Equipment(models.Model):
    kind_id = models.CharField(_("Kind"), max_length=40)
    number = models.CharField(_("Item number"), max_length=LONGEST_NUMBER)
    key = models.CharField(max_length=LONGEST_KEY, editable=False, blank=True)
    sort_key = SortKey("number")
    description = models.CharField(_("Description"), max_length=200, blank=True)
    retired = models.BooleanField(_("Out of use"), default=False)

    objects = EquipmentQuerySet.as_manager()

    # From `with_standing`.
    standing: str
    due_on: date | None
    calibration_id: int | None

    class Meta:
        ordering = ["kind_id", "sort_key", "key"]
        verbose_name = _("Equipment")
        constraints = [
            models.UniqueConstraint(
                "key",
                "kind_id",
                name="one_item_of_a_number",
                violation_error_message=_("The register already has an item of this kind with that number."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.kind.name} {self.number}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.key = item_key(self.number)
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("equipment", args=[self.pk])

    def clean(self) -> None:
        self.key = item_key(self.number)

    @property
    def kind(self) -> Kind:
        return methods.equipment_kinds()[self.kind_id]

    def get_standing_display(self) -> str:
        return str(Standing(self.standing).label)

    def calibration_on(self, day: date) -> "Calibration | None":
        """The one in force, even if overdue."""
        made = [each for each in self.calibrations.all() if each.calibrated_on <= day and not each.void_reason]
        return max(made, key=lambda each: (each.calibrated_on, each.pk), default=None)


class CalibrationQuerySet(Restricted["Calibration"]):
    """Staff only."""


class Calibration(models.Model):
    """Never edited, since records cite it: a wrong one is voided and entered again."""

    equipment = models.ForeignKey(Equipment, models.PROTECT, "calibrations", verbose_name=_("Equipment"))
    calibrated_on = models.DateField(_("Date calibrated"))
    due_on = models.DateField(_("Next calibration due"))
    certificate = models.CharField(_("Certificate no. and issuer"), max_length=200, blank=True)
    readings = models.JSONField(_("Readings"), default=dict, blank=True)
    results = models.JSONField(_("Results"), default=dict, blank=True)
    entered_by = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("Entered by"))
    void_reason = models.TextField(_("Reason for voiding"), blank=True)

    objects = CalibrationQuerySet.as_manager()

    class Meta:
        ordering = ["-calibrated_on", "-pk"]

    def __str__(self) -> str:
        return f"{self.equipment} · {self.calibrated_on:%d/%m/%Y}"

    def get_absolute_url(self) -> str:
        return reverse("calibration", args=[self.pk])
