from django.db import models


class SearchTerm(models.Model):
    """One word by which the search box finds one row. It is derived, so it has no history."""

    LONGEST = 40

    kind = models.CharField(max_length=20)
    object_id = models.BigIntegerField()
    term = models.CharField(max_length=LONGEST)

    class Meta:
        indexes = [
            models.Index(fields=["kind", "term", "-object_id"], name="rows_of_a_term"),
            models.Index(fields=["object_id", "kind", "term"], name="terms_of_a_row"),
        ]

    def __str__(self) -> str:
        return self.term
