from datetime import date
from decimal import Decimal
from typing import Self

from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from labsite.models import User
from labsite.roles import Restricted
from labsite.sorting import SortKey
from labsite.text import local_number, name_key
from labsite.voiding import NOT_VOIDED, Voidable, WithoutVoided
from samples.storage import Keeping

from .projects import Borehole, Layer, Project, SampleImport

EARLIEST = date(1950, 1, 1)

Identity = tuple[str, str, Decimal]


def identity_of(borehole: str, field_number: str, depth_from: Decimal) -> Identity:
    """What tells a project's samples apart. Field numbers repeat, even within a borehole, so depth is part of it."""
    return name_key(borehole), name_key(field_number), depth_from


def metres(length: Decimal) -> Decimal:
    """As printed: to the centimetre, or to the millimetre if it has one."""
    return Decimal(f"{length:.3f}".removesuffix("0"))


def printed_depth(*ends: Decimal | None) -> str:
    """In metres, such as 1,80–2,00."""
    return "–".join(local_number(str(metres(end))) for end in ends if end is not None)


class DeliveryQuerySet(Restricted["Delivery"]):
    """Staff only."""


class Delivery(Voidable):
    project = models.ForeignKey(Project, models.PROTECT, "deliveries", verbose_name=_("Project"))
    number = models.CharField(_("Receipt no."), max_length=20, unique=True)
    received_on = models.DateField(
        _("Date received"), default=timezone.localdate, validators=[MinValueValidator(EARLIEST)]
    )
    received_by = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("Received by"))
    delivered_by = models.CharField(_("Delivered by"), max_length=120, blank=True)
    remarks = models.CharField(_("Remarks"), max_length=500, blank=True)

    objects = WithoutVoided.from_queryset(DeliveryQuerySet)()
    with_voided = DeliveryQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Delivery")

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("delivery-voided" if self.voided else "delivery", args=[self.pk])

    def clean(self) -> None:
        if self.received_on and self.received_on > timezone.localdate():
            raise ValidationError({"received_on": _("This date is in the future.")})


class SampleQuerySet(Restricted["Sample"]):
    """Staff only: clients see samples through their reports."""

    def awaited(self) -> Self:
        """Those that a delivery may still bring: imported or added by hand, and on no receipt."""
        return self.filter(delivery=None, disposed_on=None)


LIVE_SAMPLES = models.Count("samples", filter=models.Q(samples__voided_at=None))
"""To annotate a borehole, a layer, a delivery or an import with. A join does not pass through `Sample.objects`."""


class Sample(Voidable):
    class Type(models.TextChoices):
        UNDISTURBED = "undisturbed", _("Undisturbed")
        DISTURBED = "disturbed", _("Disturbed")

    project = models.ForeignKey(Project, models.PROTECT, "samples", verbose_name=_("Project"))
    number = models.CharField(_("Laboratory no."), max_length=20, unique=True, editable=False)
    borehole = models.ForeignKey(Borehole, models.PROTECT, "samples", verbose_name=_("Borehole"))
    field_number = models.CharField(_("Sample no."), max_length=60)
    depth_from = models.DecimalField(
        _("Depth from (m)"), max_digits=7, decimal_places=3, validators=[MinValueValidator(Decimal(0))]
    )
    depth_to = models.DecimalField(_("Depth to (m)"), max_digits=7, decimal_places=3, null=True, blank=True)
    type = models.CharField(_("Sample type"), max_length=20, choices=Type, blank=True)
    description = models.CharField(_("Soil description"), max_length=1000, blank=True)
    layer = models.ForeignKey(Layer, models.PROTECT, "samples", verbose_name=_("Layer"), null=True, blank=True)
    position = models.CharField(_("Sampling position"), max_length=200, blank=True, default="")
    borrow_pit = models.CharField(_("Borrow pit"), max_length=200, blank=True, default="")

    sampled_by = models.CharField(_("Sampled by"), max_length=120, blank=True)
    survey_unit = models.CharField(_("Survey unit"), max_length=200, blank=True)
    sampled_on = models.DateField(_("Date sampled"), null=True, blank=True, validators=[MinValueValidator(EARLIEST)])
    delivery = models.ForeignKey(Delivery, models.PROTECT, "samples", verbose_name=_("Delivery"), null=True, blank=True)
    received_on = models.DateField(
        _("Date received"), default=timezone.localdate, validators=[MinValueValidator(EARLIEST)]
    )
    condition = models.CharField(_("Condition on receipt"), max_length=200, blank=True)
    wrapping_torn = models.BooleanField(_("Wrapping torn"), default=False)
    keeping = models.CharField(_("Keeps as"), max_length=20, choices=Keeping, default=Keeping.SOFT)
    storage_deadline = models.DateField(_("Storage deadline"), null=True, blank=True, editable=False, db_index=True)
    shelf = models.CharField(_("Shelf"), max_length=60, blank=True)
    reserve = models.CharField(_("Reserve portion"), max_length=200, blank=True)
    disposed_on = models.DateField(_("Date disposed of"), null=True, blank=True)
    imported_with = models.ForeignKey(
        SampleImport, models.PROTECT, "samples", verbose_name=_("Imported list"), null=True, blank=True, editable=False
    )
    sort_key = SortKey("field_number")

    objects = WithoutVoided.from_queryset(SampleQuerySet)()
    with_voided = SampleQuerySet.as_manager()

    class Meta:
        ordering = ["borehole", "depth_from", "sort_key", "pk"]
        verbose_name = _("Sample")
        indexes = [
            models.Index(fields=["project", "borehole", "depth_from"]),
            models.Index(fields=["shelf", "id"]),
            models.Index(fields=["id"], condition=models.Q(disposed_on__isnull=False), name="disposed_samples"),
        ]
        constraints = [
            models.UniqueConstraint(
                "borehole",
                "field_number",
                "depth_from",
                name="one_sample_of_a_number_and_depth",
                condition=NOT_VOIDED,
                violation_error_message=_("This borehole already has a sample of that number at that depth."),
            )
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("sample-voided" if self.voided else "sample", args=[self.pk])

    def clean(self) -> None:
        errors = {}
        if self.depth_from is not None and self.depth_to is not None and self.depth_to < self.depth_from:
            errors["depth_to"] = _("The bottom of a sample cannot be above its top.")
        if self.received_on and self.received_on > timezone.localdate():
            errors["received_on"] = _("This date is in the future.")
        if self.sampled_on and self.received_on and self.sampled_on > self.received_on:
            errors["sampled_on"] = _("A sample cannot be taken after it was received.")
        for name in ("borehole", "layer", "delivery"):
            if (part := getattr(self, name, None)) and self.project_id and part.project_id != self.project_id:
                errors[name] = _("This belongs to another project.")
        if errors:
            raise ValidationError(errors)

    @property
    def identity(self) -> Identity:
        return identity_of(self.borehole.name, self.field_number, self.depth_from)

    @property
    def depth(self) -> str:
        return printed_depth(self.depth_from, self.depth_to)

    @property
    def past_deadline(self) -> bool:
        return self.storage_deadline is not None and self.storage_deadline < timezone.localdate()

    @property
    def place(self) -> str:
        return f"{self.borehole} · {self.field_number} · {self.depth} m"
