from decimal import Decimal
from typing import Self

from django.core.validators import MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from labsite.models import Client, User
from labsite.roles import Restricted
from labsite.sorting import SortKey
from labsite.voiding import NOT_VOIDED, Voidable, WithoutVoided


class ProjectQuerySet(Restricted["Project"]):
    def granted_to_client(self, client_id: int) -> Self:
        return self.filter(client_id=client_id)

    def active(self) -> Self:
        """For the daily lists and drop-downs. An archived project still opens, and its client keeps its reports."""
        return self.filter(archived_on=None)


class Project(Voidable):
    class StressUnit(models.TextChoices):
        KPA = "kPa", "kPa"
        KG_CM2 = "kG/cm2", "kG/cm²"

    class Names(models.TextChoices):
        """The systems of soil names that can lead. Each has its switch, `names_by_<value>`."""

        TCN123 = "tcn123", "14 TCN 123"
        TCVN9362 = "tcvn9362", "TCVN 9362"
        TCVN5747 = "tcvn5747", "TCVN 5747"
        USCS = "uscs", "USCS"
        AASHTO = "aashto", "AASHTO"

    client = models.ForeignKey(Client, models.PROTECT, "projects", verbose_name=_("Client"))
    code = models.CharField(_("Project code"), max_length=40)
    name = models.CharField(_("Project"), max_length=300)
    work_item = models.CharField(_("Work item"), max_length=300, blank=True)
    location = models.CharField(_("Location"), max_length=300, blank=True)
    contract_number = models.CharField(_("Contract or request no."), max_length=100, blank=True)
    survey_unit = models.CharField(_("Survey unit"), max_length=200, blank=True, default="")
    supervising_engineer = models.CharField(_("Supervising engineer"), max_length=200, blank=True, default="")
    stress_unit = models.CharField(_("Unit of stress"), max_length=10, choices=StressUnit, default=StressUnit.KPA)
    bilingual = models.BooleanField(_("Reports carry English beside the Vietnamese"), default=True)
    leading_names = models.CharField(_("Soil names lead with"), max_length=20, choices=Names, default=Names.TCN123)
    names_by_tcn123 = models.BooleanField(_("Also name soils by 14 TCN 123"), default=True)
    names_by_ip = models.BooleanField(_("Also name soils by Ip"), default=True)
    names_by_tcvn9362 = models.BooleanField(_("Also name soils by TCVN 9362"), default=False)
    names_by_tcvn5747 = models.BooleanField(_("Also name soils by TCVN 5747"), default=False)
    names_by_uscs = models.BooleanField(_("Also name soils by USCS (ASTM D2487)"), default=False)
    names_by_aashto = models.BooleanField(_("Also name soils by AASHTO M 145"), default=False)
    dry_density_places = models.PositiveSmallIntegerField(
        _("Work e from the dry density"),
        choices=[(None, _("Unrounded")), (2, _("Rounded to 2 decimals")), (3, _("Rounded to 3 decimals"))],
        null=True,
        blank=True,
    )
    oversize_always = models.BooleanField(_("Always correct TCVN 12790 for oversize"), default=False)
    default_methods = models.JSONField(_("Default standards"), default=dict, blank=True)  # test id: method id
    archived_on = models.DateField(_("Date archived"), null=True, blank=True, editable=False)
    sort_key = SortKey("code")

    objects = WithoutVoided.from_queryset(ProjectQuerySet)()
    with_voided = ProjectQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Project")
        constraints = [models.UniqueConstraint(fields=["code"], condition=NOT_VOIDED, name="one_project_of_a_code")]

    def __str__(self) -> str:
        return f"{self.code} · {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("project-voided" if self.voided else "project", args=[self.pk])


class SampleImportQuerySet(Restricted["SampleImport"]):
    """Staff only."""


class SampleImport(Voidable):
    """One list of samples that was imported, kept so that all it brought can be voided or moved together."""

    project = models.ForeignKey(Project, models.PROTECT, "imports", verbose_name=_("Project"))
    file_name = models.CharField(_("File"), max_length=250)
    imported_at = models.DateTimeField(_("Imported"), default=timezone.now)
    imported_by = models.ForeignKey(User, models.PROTECT, "+", null=True, blank=True)  # no one, at the console

    objects = WithoutVoided.from_queryset(SampleImportQuerySet)()
    with_voided = SampleImportQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Imported list")

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return reverse("import-voided" if self.voided else "import", args=[self.pk])


class BoreholeQuerySet(Restricted["Borehole"]):
    """Staff only."""


class Borehole(Voidable):
    class Kind(models.TextChoices):
        BOREHOLE = "borehole", _("Borehole")
        PIT = "pit", _("Trial pit")

    project = models.ForeignKey(Project, models.PROTECT, "boreholes", verbose_name=_("Project"))
    name = models.CharField(_("Borehole or pit"), max_length=60)
    kind = models.CharField(_("Kind"), max_length=20, choices=Kind, default=Kind.BOREHOLE)
    ground_level = models.DecimalField(_("Ground level (m)"), max_digits=7, decimal_places=2, null=True, blank=True)
    position = models.CharField(_("Coordinates or chainage"), max_length=120, blank=True)
    imported_with = models.ForeignKey(
        SampleImport,
        models.PROTECT,
        "boreholes",
        verbose_name=_("Imported list"),
        null=True,
        blank=True,
        editable=False,
    )
    sort_key = SortKey("name")

    objects = WithoutVoided.from_queryset(BoreholeQuerySet)()
    with_voided = BoreholeQuerySet.as_manager()

    class Meta:
        ordering = ["sort_key", "pk"]
        verbose_name = _("Borehole")
        constraints = [
            models.UniqueConstraint(
                "project",
                "name",
                name="one_borehole_of_a_name",
                condition=NOT_VOIDED,
                violation_error_message=_("This project already has a borehole or pit of that name."),
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        if self.voided:
            return reverse("borehole-voided", args=[self.pk])
        return reverse("project", args=[self.project_id], query={"borehole": self.pk})


class LayerQuerySet(Restricted["Layer"]):
    """Staff only."""


class Layer(models.Model):
    project = models.ForeignKey(Project, models.PROTECT, "layers", verbose_name=_("Project"))
    name = models.CharField(_("Layer"), max_length=20)
    description = models.CharField(_("Description"), max_length=300, blank=True)
    sort_key = SortKey("name")

    objects = LayerQuerySet.as_manager()

    class Meta:
        ordering = ["sort_key", "pk"]
        verbose_name = _("Layer")
        constraints = [
            models.UniqueConstraint(
                "project",
                "name",
                name="one_layer_of_a_name",
                violation_error_message=_("This project already has a layer of that name."),
            )
        ]

    def __str__(self) -> str:
        return self.name


class LayerRangeQuerySet(Restricted["LayerRange"]):
    """Staff only."""


class LayerRange(models.Model):
    """The depths between which a borehole passes through a layer. A borehole's ranges never overlap."""

    borehole = models.ForeignKey(Borehole, models.PROTECT, "layer_ranges", verbose_name=_("Borehole"))
    layer = models.ForeignKey(Layer, models.PROTECT, "ranges", verbose_name=_("Layer"))
    depth_from = models.DecimalField(
        _("Depth from (m)"), max_digits=7, decimal_places=3, validators=[MinValueValidator(Decimal(0))]
    )
    depth_to = models.DecimalField(_("Depth to (m)"), max_digits=7, decimal_places=3)

    objects = LayerRangeQuerySet.as_manager()

    class Meta:
        ordering = ["borehole_id", "depth_from"]

    def __str__(self) -> str:
        return f"{self.layer}: {self.depth_from.normalize():f}–{self.depth_to.normalize():f} m"
