from contextlib import contextmanager

from django.db import connection

from labsite.operations import triggers


def drop_guards():
    with connection.cursor() as cursor:
        for trigger in triggers.wanted():
            table = f" ON {trigger.guard.table}" if connection.vendor == "postgresql" else ""
            cursor.execute(f"DROP TRIGGER IF EXISTS {trigger.name}{table}")


@contextmanager
def unguarded():
    """Does what only the database's owner can: drops the guards, and puts them back afterwards."""
    drop_guards()
    try:
        yield
    finally:
        triggers.install()
