from django.db import models
from django.utils import timezone


class RefusedMail(models.Model):
    """A message that did not reach the mail server, or an address that it would not take."""

    at = models.DateTimeField(default=timezone.now)
    address = models.TextField()
    subject = models.TextField()
    cause = models.TextField()

    def __str__(self) -> str:
        return self.address
