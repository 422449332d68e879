from django.db import models


class SealKey(models.Model):
    """The one row that holds the laboratory's PKCS#12 file and its password, encrypted."""

    encrypted = models.BinaryField()

    def __str__(self) -> str:
        return "PKCS#12"
