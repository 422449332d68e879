from typing import Any

from django.db import models


class BytewiseText(models.CharField):
    """Sorted by its bytes, as on SQLite. PostgreSQL's own order is its locale's, where “ch” may come after “cz”."""

    def db_parameters(self, connection: Any) -> Any:
        bytewise = {"collation": "C"} if connection.vendor == "postgresql" else {}
        return super().db_parameters(connection) | bytewise


class SearchTerm(models.Model):
    """One word by which the search box finds one row. It is derived, so it has no history."""

    LONGEST = 40

    kind = models.CharField(max_length=20)
    object_id = models.BigIntegerField()
    term = BytewiseText(max_length=LONGEST)

    class Meta:
        indexes = [
            models.Index(fields=["kind", "term", "-object_id"], name="rows_of_a_term"),
            models.Index(fields=["object_id", "kind", "term"], name="terms_of_a_row"),
        ]

    def __str__(self) -> str:
        return self.term
