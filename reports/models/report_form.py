"""The laboratory's own form: what it prints around the results."""

from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from labsite.models import User


class Signatory(models.TextChoices):
    """Whose name stands in a signature box."""

    TESTER = "tester", _("Whoever did the test")
    CHECKER = "checker", _("Whoever checked it")
    APPROVER = "approver", _("Whoever approved it")
    ISSUER = "issuer", _("Whoever issues the report")
    BY_HAND = "by_hand", _("No name: signed by hand")


def usual_boxes() -> list[dict[str, Any]]:
    return [
        {"who": Signatory.TESTER.value, "vi": "Người thí nghiệm", "en": "Tested by"},
        {"who": Signatory.CHECKER.value, "vi": "Người kiểm tra", "en": "Checked by"},
        {"who": Signatory.APPROVER.value, "vi": "Người duyệt", "en": "Approved by"},
        {"who": Signatory.ISSUER.value, "vi": "Người phát hành", "en": "Issued by"},
    ]


class ReportForm(models.Model):
    """The one row. A change applies to reports that are issued afterwards."""

    codes = models.JSONField(_("Form codes"), default=dict, blank=True)  # by the kind of report
    revision = models.CharField(_("Revision of the form"), max_length=40, blank=True)
    boxes = models.JSONField(_("Signature boxes"), default=usual_boxes)  # of {who, vi, en}, from left to right
    room_to_sign = models.BooleanField(_("Leave room to sign and stamp by hand"), default=False)
    stamp = models.BinaryField(_("Stamp"), default=b"", blank=True)  # PNG

    class Meta:
        verbose_name = _("Report form")

    def __str__(self) -> str:
        return str(self._meta.verbose_name)

    @classmethod
    def current(cls) -> "ReportForm":
        return next(iter(cls.objects.filter(pk=1)), None) or cls(pk=1)


class ScannedSignature(models.Model):
    """Only its owner can upload or remove it."""

    user = models.OneToOneField(User, models.PROTECT, related_name="+")
    picture = models.BinaryField(_("Scanned signature"), default=b"", blank=True)  # PNG

    class Meta:
        verbose_name = _("Scanned signature")

    def __str__(self) -> str:
        return str(self.user)
