from typing import ClassVar, Self

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from labsite.roles import MANAGERS, STAFF, SUPERVISORS, Restricted, Role
from labsite.sorting import SortKey


class ClientQuerySet(Restricted["Client"]):
    def granted_to_client(self, client_id: int) -> Self:
        return self.filter(pk=client_id)


class Client(models.Model):
    """An organisation that orders tests."""

    name = models.CharField(_("Name"), max_length=200, unique=True)
    address = models.CharField(_("Address"), max_length=300, blank=True)
    phone = models.CharField(_("Phone"), max_length=40, blank=True)
    email = models.EmailField(_("E-mail"), blank=True)
    sort_key = SortKey("name")

    objects = ClientQuerySet.as_manager()

    class Meta:
        ordering = ["sort_key", "pk"]
        verbose_name = _("Client")

    def __str__(self) -> str:
        return self.name

    @property
    def logins(self) -> list["User"]:
        return list(dict.fromkeys([*self.users.all(), *self.other_users.all()]))


class UserManager(BaseUserManager["User"]):
    def staff(self) -> models.QuerySet["User"]:
        return self.filter(is_active=True, role__in=STAFF.roles)

    def serving(self, client_id: int) -> models.QuerySet["User"]:
        """Every login that sees this client's reports."""
        also = self.filter(other_clients=client_id).values("pk")
        return self.filter(models.Q(client=client_id) | models.Q(pk__in=also), role=Role.CLIENT)


class User(AbstractBaseUser):
    """Never deleted, since the history names them: one who leaves is deactivated."""

    username = models.CharField(_("Username"), max_length=150, unique=True, validators=[UnicodeUsernameValidator()])
    full_name = models.CharField(_("Full name"), max_length=120, help_text=_("As it is printed on reports."))
    email = models.EmailField(_("E-mail"), blank=True)
    role = models.CharField(_("Role"), max_length=20, choices=Role)
    client = models.ForeignKey(Client, models.PROTECT, "users", verbose_name=_("Client"), null=True, blank=True)
    other_clients = models.ManyToManyField(Client, "other_users", verbose_name=_("Other clients"), blank=True)
    is_active = models.BooleanField(_("Active"), default=True)
    sort_key = SortKey("full_name")

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = "username"
    EMAIL_FIELD = "email"
    REQUIRED_FIELDS = ["full_name", "role"]

    class Meta:
        ordering = ["sort_key", "pk"]
        verbose_name = _("User")

    def __str__(self) -> str:
        return self.full_name or self.username

    def get_absolute_url(self) -> str:
        return reverse("user", args=[self.pk])

    def clean(self) -> None:
        super().clean()
        if self.role == Role.CLIENT and not self.client_id:
            raise ValidationError({"client": _("Choose the client whose reports this user may see.")})
        if self.role != Role.CLIENT and self.client_id:
            raise ValidationError({"client": _("Staff belong to no client. Leave this blank.")})

    @property
    def client_ids(self) -> list[int]:
        """The clients that this login serves, its own first. Staff serve none."""
        if not self.client_id:
            return []
        others = self.other_clients.exclude(pk=self.client_id).values_list("pk", flat=True) if self.pk else []
        return [self.client_id, *others]

    @property
    def clients(self) -> models.QuerySet[Client]:
        return Client.objects.filter(pk__in=self.client_ids)

    @property
    def is_staff(self) -> bool:
        return STAFF.admits(self)

    @property
    def supervises(self) -> bool:
        return SUPERVISORS.admits(self)

    @property
    def manages(self) -> bool:
        return MANAGERS.admits(self)
