from typing import Self

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from labsite.roles import MANAGERS, USERS, Restricted

from .accounts import User


class TokenQuerySet(Restricted["Token"]):
    def visible_to(self, user: User) -> Self:
        if MANAGERS.admits(user):
            return self.all()
        return self.filter(user=user) if USERS.admits(user) else self.none()

    def live(self) -> Self:
        return self.filter(revoked_at=None)


class Token(models.Model):
    """Lets a program act as its owner. Only a hash of the secret is kept."""

    user = models.ForeignKey(User, models.PROTECT, "tokens", verbose_name=_("User"))
    name = models.CharField(_("What it is for"), max_length=80)
    sha256 = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(default=timezone.now)
    last_used_at = models.DateTimeField(null=True, blank=True)
    revoked_at = models.DateTimeField(null=True, blank=True)

    objects = TokenQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name
