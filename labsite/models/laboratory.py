from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from labsite.number_patterns import Pattern


class Laboratory(models.Model):
    """The one row of details and settings."""

    class KindOfWork(models.TextChoices):
        BUILDINGS = "buildings", _("Buildings")
        ROADS = "roads", _("Roads")
        HYDRAULIC = "hydraulic", _("Hydraulic works")

    organisation = models.CharField(_("Organisation"), max_length=200, blank=True)
    name = models.CharField(_("Laboratory's name"), max_length=200)
    las_code = models.CharField(_("LAS-XD code"), max_length=40, blank=True)
    address = models.CharField(_("Address"), max_length=300, blank=True)
    phone = models.CharField(_("Phone"), max_length=40, blank=True)
    email = models.EmailField(_("E-mail"), blank=True)
    logo = models.BinaryField(_("Logo"), default=b"", blank=True)  # PNG
    site_url = models.CharField(
        _("Address of this site"),
        max_length=200,
        blank=True,
        help_text=_("QR codes and e-mails point here, so it must be an address that their readers can open."),
    )
    timestamp_url = models.CharField(_("Time-stamp server"), max_length=200, blank=True)
    two_step_review = models.BooleanField(_("A second person checks each test before it is approved"), default=False)
    self_approval = models.BooleanField(
        _("Where no second person is left, a supervisor may approve their own work, with a reason"), default=False
    )
    grading_decimal = models.BooleanField(_("Print TCVN 4198 percentages to 0.1 %"), default=False)
    controlled_store = models.BooleanField(
        _("The sample store is kept over 80 % humidity and at most 30 °C"), default=False
    )
    # Blank in a laboratory of release 1.0, which was never asked.
    kind_of_work = models.CharField(_("Kind of work"), max_length=20, choices=KindOfWork, blank=True, default="")
    number_patterns = models.JSONField(_("Patterns of numbers"), default=dict, blank=True)  # by the usual prefix
    backup_copies = models.CharField(_("Second folder for backups"), max_length=300, blank=True)
    open_to_network = models.BooleanField(_("Open to the laboratory's network"), default=False)
    accepted_findings = models.JSONField(_("Accepted on the status page"), default=dict, blank=True)  # topic: key
    is_demo = models.BooleanField(default=False, editable=False)

    class Meta:
        verbose_name = _("Laboratory")

    def __str__(self) -> str:
        return self.name

    @classmethod
    def current(cls) -> "Laboratory":
        """Unsaved and blank until the laboratory is set up."""
        return next(iter(cls.objects.filter(pk=1)), None) or cls(pk=1)

    @property
    def accreditation(self) -> str:
        """The code as printed: a bare one, such as 164, gets its "LAS-XD"."""
        code = self.las_code.strip()
        return f"LAS-XD {code}" if code[:1].isdigit() else code

    def link(self, path: str) -> str:
        return self.site_url.rstrip("/") + path


class Counter(models.Model):
    """The last number given in a series."""

    series = models.CharField(max_length=40, primary_key=True)
    last = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return self.series

    @classmethod
    def pattern(cls, prefix: str) -> Pattern:
        own = Laboratory.objects.values_list("number_patterns", flat=True).first() or {}
        return Pattern(own[prefix]) if prefix in own else Pattern.usual(prefix)

    @classmethod
    def take(cls, prefix: str, count: int = 1) -> list[str]:
        """The next numbers, such as M26-00042. Call it inside a service, whose lock keeps them unique."""
        pattern, today = cls.pattern(prefix), timezone.localdate()
        counter, _created = cls.objects.get_or_create(series=pattern.series(today))
        first = counter.last + 1
        counter.last += count
        counter.save(update_fields=["last"])
        return [pattern.number(number, today) for number in range(first, first + count)]
