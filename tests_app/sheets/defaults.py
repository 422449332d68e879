"""The items of a report that seldom change, and that the laboratory or a project fills in for every sheet."""

from contextlib import suppress
from typing import Any

from django.db.models import Q

from labsite.text import Text
from tests_app.methods.core.readings import Field, Problem, Unavailable, is_blank
from tests_app.models import Record, SheetDefault


def key_of(test_id: str, name: str) -> str:
    """A default is kept for one test, since a shear ring's height is not an oedometer's. A bare name serves all."""
    return f"{test_id}.{name}"


def in_force(project_id: int | None, test_id: str) -> dict[str, str]:
    """By reading's name. A project's default wins over the laboratory's, and then a test's over one for all tests."""
    stored = SheetDefault.objects.filter(Q(project=None) | Q(project=project_id)).exclude(value="")
    weakest_first = sorted(stored, key=lambda each: (each.project_id is not None, "." in each.key))
    parts = ((*each.key.rpartition("."), each.value) for each in weakest_first)
    return {name: value for test, _, name, value in parts if test in ("", test_id)}


def supplied(record: Record) -> dict[str, str]:
    """For the items left blank. A sheet in review keeps the copies that it has, and so does an amendment."""
    revision = record.revision
    blank = {name: each for name, each in revision.method.usual_fields.items() if is_blank(revision.typed.get(name))}
    if not blank:
        return {}
    values = {} if record.in_review else in_force(record.project_id, record.test)
    if record.in_review or record.approved:
        before = record.approved if record.editable and record.approved else revision
        values |= {name: before.readings[name] for name in before.readings.keys() - before.typed.keys()}
    return {
        name: values[name] for name, field in blank.items() if name in values and not objection(field, values[name])
    }


def objection(field: Field[Any], value: str) -> Text | None:
    """Two methods may ask for one item with different choices."""
    problems: list[Problem] = []
    with suppress(Unavailable):
        field.read(value, field.name, problems)
    return next((each.message for each in problems if each.kind != "missing"), None)
