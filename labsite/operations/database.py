"""What Django leaves to each database: a still view for long readers, the counters behind keys, and the like."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections, transaction
from django.db.models import AutoField, Max, Model


@contextmanager
def snapshot() -> Iterator[None]:
    """Everything read inside is as of one moment, and no writer waits for it."""
    database: Any = connections[DEFAULT_DB_ALIAS]
    with ExitStack() as stack:
        if database.vendor == "sqlite":
            database.ensure_connection()
            usual, database.transaction_mode = database.transaction_mode, "DEFERRED"  # IMMEDIATE is the write lock
            stack.callback(setattr, database, "transaction_mode", usual)
        outermost = not database.in_atomic_block
        stack.enter_context(transaction.atomic())
        if database.vendor == "postgresql" and outermost:
            _run("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        yield


def last_key(model: type[Model]) -> int | None:
    """The last automatic key given out, even if its row has since been deleted."""
    table, key = model._meta.db_table, model._meta.pk
    if not isinstance(key, AutoField):
        return None
    if connection.vendor == "sqlite":
        given = _run("SELECT seq FROM sqlite_sequence WHERE name = %s", table)
    else:
        given = _run("SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))", table, key.column)
    return max(given or 0, model._base_manager.aggregate(last=Max("pk"))["last"] or 0)


def set_last_key(model: type[Model], last: int) -> None:
    """The history names rows by their keys, so the key of a deleted row must not be given out again."""
    table = model._meta.db_table
    if connection.vendor == "sqlite":
        _run("DELETE FROM sqlite_sequence WHERE name = %s", table)
        _run("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", table, last)
    else:
        _run("SELECT setval(pg_get_serial_sequence(%s, %s), %s)", table, model._meta.pk.column, last)


def defer_foreign_keys() -> None:
    """On PostgreSQL, a migration makes some of them immediate for the rest of its transaction."""
    if connection.vendor == "postgresql":
        _run("SET CONSTRAINTS ALL DEFERRED")


def drop_table(table: str) -> None:
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    _run(f"DROP TABLE IF EXISTS {connection.ops.quote_name(table)}{cascade}")


def has_rows(table: str) -> bool:
    return bool(_run(f"SELECT 1 FROM {connection.ops.quote_name(table)} LIMIT 1"))


def _run(sql: str, *values: Any) -> Any:
    with connection.cursor() as cursor:
        cursor.execute(sql, values)
        row = cursor.fetchone() if cursor.description else None
    return row[0] if row else None
