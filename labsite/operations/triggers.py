"""Triggers by which the database itself refuses to change what is final, whichever program asks."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from django.db import connection
from django.db.models import Model
from django.utils.module_loading import autodiscover_modules

from labsite.services import writing

ROWS_SEEN = {"INSERT": ["NEW"], "UPDATE": ["OLD", "NEW"], "DELETE": ["OLD"]}


@dataclass(frozen=True)
class Guard:
    """`final` is an SQL condition on `{row}`. A part is final when its owner is, so it cannot be added late either."""

    model: type[Model]
    refusal: str
    final: str = "TRUE"
    is_part: bool = False

    @property
    def table(self) -> str:
        return self.model._meta.db_table

    def conditions(self) -> dict[str, str]:
        rows = ROWS_SEEN if self.is_part else {"UPDATE": ["OLD"], "DELETE": ["OLD"]}
        return {verb: " OR ".join(self.final.format(row=row) for row in seen) for verb, seen in rows.items()}


class Trigger(NamedTuple):
    name: str
    guard: Guard
    source: str  # as the database gives it back
    statements: list[str]


_guards: list[Guard] = []


def register(guard: Guard) -> None:
    """Call it from an app's `integrity` module."""
    _guards.append(guard)


def wanted() -> list[Trigger]:
    autodiscover_modules("integrity")
    tables = connection.introspection.table_names()
    written = _for_sqlite if connection.vendor == "sqlite" else _for_postgresql
    return [trigger for guard in _guards if guard.table in tables for trigger in written(guard)]


def missing() -> list[Trigger]:
    """Those that are absent, disabled or rewritten."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT name, sql FROM sqlite_master WHERE type = 'trigger'"
            if connection.vendor == "sqlite"
            else "SELECT tgname, prosrc FROM pg_trigger JOIN pg_proc ON pg_proc.oid = tgfoid "
            "WHERE tgenabled IN ('O', 'A') AND NOT tgisinternal AND pg_table_is_visible(tgrelid)"
        )
        present = dict(cursor.fetchall())
    return [trigger for trigger in wanted() if present.get(trigger.name) != trigger.source]


def install() -> None:
    if absent := missing():
        with writing(), connection.cursor() as cursor:
            for trigger in absent:
                for statement in trigger.statements:
                    cursor.execute(statement)


def make_way_for_migrations() -> None:
    """SQLite cannot rebuild a table that another table's trigger names. All other triggers stay."""
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            for trigger in wanted():
                if trigger.guard.is_part:
                    cursor.execute(f"DROP TRIGGER IF EXISTS {trigger.name}")


def _for_sqlite(guard: Guard) -> Iterator[Trigger]:
    key = guard.model._meta.pk.column
    # INSERT OR REPLACE deletes a row without firing the trigger on DELETE.
    replaces = f"EXISTS (SELECT 1 FROM {guard.table} kept WHERE {key} = NEW.{key} AND {guard.final.format(row='kept')})"
    for verb, condition in ({"INSERT": replaces} | guard.conditions()).items():
        name = f"{guard.table}_guard_{verb.lower()}"
        source = (
            f"CREATE TRIGGER {name} BEFORE {verb} ON {guard.table} WHEN {condition} "
            f"BEGIN SELECT RAISE(ABORT, '{guard.refusal}'); END"
        )
        yield Trigger(name, guard, source, [f"DROP TRIGGER IF EXISTS {name}", source])


def _for_postgresql(guard: Guard) -> Iterator[Trigger]:
    for verb, condition in (guard.conditions() | {"TRUNCATE": "TRUE"}).items():
        name, each = f"{guard.table}_guard_{verb.lower()}", "STATEMENT" if verb == "TRUNCATE" else "ROW"
        # The condition is in the function, because a WHEN clause would stop migrations from altering its columns.
        source = (
            f"BEGIN IF {condition} THEN RAISE integrity_constraint_violation USING MESSAGE = '{guard.refusal}'; "
            f"END IF; RETURN {'OLD' if verb == 'DELETE' else 'NEW'}; END"
        )
        statements = [
            f"CREATE OR REPLACE FUNCTION {name}() RETURNS trigger LANGUAGE plpgsql AS $${source}$$",
            f"DROP TRIGGER IF EXISTS {name} ON {guard.table}",
            f"CREATE TRIGGER {name} BEFORE {verb} ON {guard.table} FOR EACH {each} EXECUTE FUNCTION {name}()",
        ]
        yield Trigger(name, guard, source, statements)
