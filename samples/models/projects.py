from typing import Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from labsite.models import Client
from labsite.roles import Restricted


class ProjectQuerySet(Restricted["Project"]):
    def granted_to_client(self, client_id: int) -> Self:
        return self.filter(client_id=client_id)


class Project(models.Model):
    client = models.ForeignKey(Client, models.PROTECT, "projects", verbose_name=_("Client"))
    code = models.CharField(_("Project code"), max_length=40, unique=True)
    name = models.CharField(_("Project"), max_length=300)
    work_item = models.CharField(_("Work item"), max_length=300, blank=True)
    location = models.CharField(_("Location"), max_length=300, blank=True)
    contract_number = models.CharField(_("Contract or request no."), max_length=100, blank=True)
    bilingual = models.BooleanField(_("Reports carry English beside the Vietnamese"), default=True)
    names_by_ip = models.BooleanField(_("Also name soils by Ip"), default=True)
    names_by_uscs = models.BooleanField(_("Also name soils by USCS (ASTM D2487)"), default=False)
    names_by_aashto = models.BooleanField(_("Also name soils by AASHTO M 145"), default=False)
    default_methods = models.JSONField(_("Default standards"), default=dict, blank=True)  # test id: method id

    objects = ProjectQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Project")

    def __str__(self) -> str:
        return f"{self.code} · {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("project", args=[self.pk])


class BoreholeQuerySet(Restricted["Borehole"]):
    """Staff only."""


class Borehole(models.Model):
    class Kind(models.TextChoices):
        BOREHOLE = "borehole", _("Borehole")
        PIT = "pit", _("Trial pit")

    project = models.ForeignKey(Project, models.PROTECT, "boreholes", verbose_name=_("Project"))
    name = models.CharField(_("Borehole or pit"), max_length=60)
    kind = models.CharField(_("Kind"), max_length=20, choices=Kind, default=Kind.BOREHOLE)
    ground_level = models.DecimalField(_("Ground level (m)"), max_digits=7, decimal_places=2, null=True, blank=True)
    position = models.CharField(_("Coordinates or chainage"), max_length=120, blank=True)

    objects = BoreholeQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        verbose_name = _("Borehole")
        constraints = [
            models.UniqueConstraint(
                "project",
                "name",
                name="one_borehole_of_a_name",
                violation_error_message=_("This project already has a borehole or pit of that name."),
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("project", args=[self.project_id], query={"borehole": self.pk})


class LayerQuerySet(Restricted["Layer"]):
    """Staff only."""


class Layer(models.Model):
    project = models.ForeignKey(Project, models.PROTECT, "layers", verbose_name=_("Project"))
    name = models.CharField(_("Layer"), max_length=20)
    description = models.CharField(_("Description"), max_length=300, blank=True)

    objects = LayerQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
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
