"""Rows that were entered by mistake are struck out, never deleted."""

from typing import Any, TypeVar

from django.db import models
from django.utils.translation import gettext_lazy as _

M = TypeVar("M", bound=models.Model)

NOT_VOIDED = models.Q(voided_at__isnull=True)


class WithoutVoided(models.Manager[M]):
    """As a model's first manager it also serves `project.samples` and drop-downs, so no list can forget the rule."""

    def get_queryset(self) -> Any:
        return super().get_queryset().filter(NOT_VOIDED)


class Voidable(models.Model):
    """Give a subclass `objects`, made from `WithoutVoided`, and after it `with_voided`."""

    # Rows that were voided in one action share this moment, and so can be restored in one.
    voided_at = models.DateTimeField(_("Voided"), null=True, blank=True, editable=False)
    void_reason = models.TextField(_("Reason"), blank=True, default="", editable=False)

    class Meta:
        abstract = True

    @property
    def voided(self) -> bool:
        return self.voided_at is not None
