"""Setting the defaults that fill a report's items, for the laboratory or for one project."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError

from labsite.access import STAFF, SUPERVISORS
from labsite.history import recorder
from labsite.history.recorder import Action, Change
from labsite.models import Laboratory, User
from labsite.services import require, service
from labsite.text import Text
from samples.models import Project
from tests_app import methods
from tests_app.methods.core.readings import Field
from tests_app.models import SheetDefault
from tests_app.sheets.defaults import objection

DEFAULTS_SET = Action("sheet_defaults.set", Text("Defaults for sheets"))


@service(STAFF)
def set_defaults(actor: User, project: Project | None, values: Mapping[str, str]) -> int:
    """How many changed. A blank value removes a default. Open sheets follow, and submitted ones keep their copies."""
    if project is None:
        require(SUPERVISORS, actor)
    stored = {each.key: each for each in SheetDefault.objects.filter(project=project)}
    changes = []
    for key, typed in values.items():
        field = _field(key, typed)
        default, value = stored.get(key) or SheetDefault(project=project, key=key), field.tidy(typed)
        if value != default.value:
            changes.append(Change(field.label.in_language("vi"), default.value, value))
            default.value = value
            default.save()
    if changes:
        recorder.log(actor, DEFAULTS_SET, project or Laboratory.current(), changes)
    return len(changes)


def _field(key: str, typed: str) -> Field[Any]:
    """One of those of this name that takes the value."""
    fields = [method.usual_fields[key] for method in methods.methods().values() if key in method.usual_fields]
    if not fields:
        raise ValidationError({key: str(Text("No sheet has such an item."))})
    if fitting := [field for field in fields if not objection(field, typed)]:
        return fitting[0]
    raise ValidationError({key: str(objection(fields[0], typed))})
