"""Thousands of rows at once. `bulk_create` would hold the lock several times as long, only to build its SQL."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections, models

T = TypeVar("T")

BATCH = 500
TAKEN_AS_THEY_ARE = (models.CharField, models.TextField, models.BooleanField, models.BigIntegerField, models.ForeignKey)


def batches(items: Iterable[T], size: int | None = None) -> Iterator[list[T]]:
    """Without a `size`, few enough to hold in memory, and to name in one query."""
    remaining = iter(items)
    while batch := list(islice(remaining, size or BATCH)):
        yield batch


def insert(model: type[models.Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """The values must be as the database takes them: text, whole numbers, or what `get_db_prep_save` gives."""
    database = connections[DEFAULT_DB_ALIAS]
    table, names = database.ops.quote_name(model._meta.db_table), ", ".join(map(database.ops.quote_name, columns))
    if rows := list(rows):
        with database.cursor() as cursor:
            cursor.executemany(f"INSERT INTO {table} ({names}) VALUES ({', '.join(['%s'] * len(columns))})", rows)


def create(model: type[models.Model], instances: Sequence[models.Model]) -> None:
    """Call it inside a service: only under the lock are the newest keys sure to be these rows'."""
    database, automatic = connections[DEFAULT_DB_ALIAS], model._meta.auto_field
    fields = [field for field in model._meta.local_concrete_fields if field is not automatic]
    values = [[field.pre_save(instance, True) for instance in instances] for field in fields]
    for at, field in enumerate(fields):
        if not isinstance(field, TAKEN_AS_THEY_ARE):
            values[at] = [field.get_db_prep_save(value, database) for value in values[at]]
    insert(model, [str(field.column) for field in fields], zip(*values, strict=True))
    if automatic:
        keys = model._base_manager.order_by("-pk").values_list("pk", flat=True)[: len(instances)]
        for instance, key in zip(reversed(instances), keys, strict=True):
            instance.pk, instance._state.adding, instance._state.db = key, False, DEFAULT_DB_ALIAS
