"""What can be found, and keeping its terms right."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.db import models
from django.db.models.signals import post_delete, post_save

from labsite import bulk
from labsite.models import SearchTerm
from labsite.text import Text

from .words import terms_of


@dataclass(frozen=True, kw_only=True, eq=False)
class Searchable:
    """
    A model with `visible_to` and `get_absolute_url`. `kind` is stored, and so never changes.

    `fields` are the lookups whose words find a row. `follows` maps each other model that they reach into to the lookup
    that leads there, so that a rename is followed. Typing the whole of `number` opens the row at once.
    `describe` gives the words shown beside a result, and may use the `related` rows.
    """

    kind: str
    model: Any
    heading: Text
    fields: tuple[str, ...]
    describe: Callable[[Any], str]
    related: tuple[str, ...]
    follows: Mapping[type[models.Model], str] = field(default_factory=dict)
    number: str | None = None

    def refresh(self, ids: Iterable[int]) -> None:
        for batch in bulk.batches(ids):
            self._refresh(batch)

    def _refresh(self, ids: list[int]) -> None:
        rows = self.model._base_manager.filter(pk__in=ids).order_by().values_list("pk", *self.fields)
        wanted = {(pk, term) for pk, *texts in rows for term in terms_of(filter(None, texts))}
        # The kind is left out of the query, where it could lead the database to read every term of that kind.
        terms = SearchTerm.objects.filter(object_id__in=ids).values_list("pk", "kind", "object_id", "term")
        stored = {(object_id, term): pk for pk, kind, object_id, term in terms if kind == self.kind}
        if outdated := [pk for entry, pk in stored.items() if entry not in wanted]:
            SearchTerm.objects.filter(pk__in=outdated).delete()
        added = ((self.kind, pk, term) for pk, term in sorted(wanted - stored.keys()))
        bulk.insert(SearchTerm, ("kind", "object_id", "term"), added)


registered: dict[type[models.Model], Searchable] = {}


def register(searchable: Searchable) -> None:
    registered[searchable.model] = searchable
    post_delete.connect(_index_row, searchable.model)
    post_save.connect(_index_row, searchable.model)
    for followed in searchable.follows:
        post_save.connect(_index_followers, followed)


def index(rows: Iterable[models.Model]) -> None:
    """Call it after `bulk_create`, `bulk_update` or `update`. A row that is saved on its own is indexed unasked."""
    ids: dict[type[models.Model], list[int]] = {}
    for row in rows:
        ids.setdefault(type(row), []).append(row.pk)
    for model, of_model in ids.items():
        registered[model].refresh(of_model)


def _index_row(instance: models.Model, update_fields: frozenset[str] | None = None, **signal: Any) -> None:
    searched = {lookup.partition("__")[0] for lookup in registered[type(instance)].fields}
    if update_fields is None or searched & {name.removesuffix("_id") for name in update_fields}:
        index([instance])


def _index_followers(sender: type[models.Model], instance: models.Model, created: bool, **signal: Any) -> None:
    for searchable in registered.values():
        if not created and (lookup := searchable.follows.get(sender)):
            followers = searchable.model._base_manager.filter(**{lookup: instance})
            searchable.refresh(followers.values_list("pk", flat=True))
