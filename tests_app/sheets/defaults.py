"""The items of a report that seldom change, and that the laboratory or a project fills in for every sheet."""

from contextlib import suppress
from typing import Any

from django.db.models import F, Q

from labsite.text import Text
from tests_app.methods.core.readings import Field, Problem, Unavailable, is_blank
from tests_app.models import Record, SheetDefault


def in_force(project_id: int | None) -> dict[str, str]:
    """A project's own default wins over the laboratory's."""
    stored = SheetDefault.objects.filter(Q(project=None) | Q(project=project_id)).exclude(value="")
    return dict(stored.order_by(F("project").asc(nulls_first=True)).values_list("key", "value"))


def supplied(record: Record) -> dict[str, str]:
    """For the items left blank. A sheet in review keeps the copies that it has, and so does an amendment."""
    revision = record.revision
    blank = {name: each for name, each in revision.method.usual_fields.items() if is_blank(revision.typed.get(name))}
    if not blank:
        return {}
    values = {} if record.in_review else in_force(record.project_id)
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
