from contextlib import contextmanager

import pytest
from django.db import IntegrityError, connection, transaction

from labsite.models import Event
from labsite.operations import triggers
from tests_app.models import Revision

Author = Revision.authors.through


@contextmanager
def refused(words):
    with pytest.raises(IntegrityError, match=words), transaction.atomic():
        yield


def run(sql):
    connection.check_constraints()  # PostgreSQL truncates nothing while checks are pending
    with connection.cursor() as cursor:
        cursor.execute(sql)


def test_the_database_refuses_to_change_or_delete_history(lab):
    with refused("history cannot be changed"):
        Event.objects.filter(pk=1).update(note="Khác")
    with refused("history cannot be changed"):
        Event.objects.filter(pk=1).delete()


def test_the_database_refuses_to_change_an_approved_revision(lab):
    revision = lab.approved().revision
    for change in ({"reported": {}}, {"approved_at": None}):
        with refused("approved revision"):
            Revision.objects.filter(pk=revision.pk).update(**change)
    with refused("approved revision"):
        run(f"DELETE FROM tests_app_revision WHERE id = {revision.pk}")


def test_the_authors_of_an_approved_revision_stay_as_they_were(lab):
    approved, draft = lab.approved().revision, lab.filled(by=lab.other_technician).revision
    for change in (
        approved.authors.clear,
        lambda: approved.authors.add(lab.manager),
        lambda: Author.objects.filter(revision=approved).update(revision=draft),
        lambda: Author.objects.filter(revision=draft).update(revision=approved),
    ):
        with refused("approved revision"):
            change()
    assert list(approved.authors.all()) == [lab.technician]


@pytest.mark.parametrize("model", [Event, Revision, Author])
def test_a_guarded_table_cannot_be_emptied_or_overwritten_wholesale(lab, model):
    lab.approved()
    table = model._meta.db_table
    with refused("cannot be changed"):
        run(
            f"REPLACE INTO {table} SELECT * FROM {table}"
            if connection.vendor == "sqlite"
            else f"TRUNCATE {table} CASCADE"
        )


def test_a_draft_and_its_authors_can_still_change(lab):
    revision = lab.filled().revision
    revision.authors.clear()
    Revision.objects.update(amendment_reason="Khác")
    assert (Author.objects.count(), Revision.objects.get().amendment_reason) == (0, "Khác")


@pytest.mark.parametrize("turn", [1, 2])
def test_the_guards_outlast_the_emptying_of_the_test_database(transactional_db, lab, turn):
    lab.approved()
    assert (Revision.objects.count(), triggers.missing()) == (1, [])
    assert triggers.wanted()
