import hashlib
import json
from datetime import UTC

from django.db import models

from .accounts import User


class Event(models.Model):
    """One entry of the append-only history. Its hash covers the one before, so no entry can change unnoticed."""

    position = models.BigIntegerField(primary_key=True)
    at = models.DateTimeField()
    actor = models.ForeignKey(User, models.PROTECT, "+", null=True)
    actor_name = models.CharField(max_length=200, blank=True)
    action = models.CharField(max_length=60)
    subject_type = models.CharField(max_length=60)
    subject_id = models.BigIntegerField()
    changes = models.JSONField(default=list)  # [field, old, new], all text
    note = models.TextField(blank=True)
    hash = models.CharField(max_length=64)

    class Meta:
        ordering = ["position"]
        indexes = [models.Index(fields=["subject_type", "subject_id"])]

    def __str__(self) -> str:
        return f"{self.position} {self.action}"

    def hash_after(self, previous: str) -> str:
        """This is a stored format: changing it would break every existing chain."""
        content = [
            previous,
            self.position,
            self.at.astimezone(UTC).isoformat(timespec="microseconds"),
            self.actor_id,
            self.actor_name,
            self.action,
            self.subject_type,
            self.subject_id,
            self.changes,
            self.note,
        ]
        return hashlib.sha256(json.dumps(content, separators=(",", ":")).encode()).hexdigest()
