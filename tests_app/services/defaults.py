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
from tests_app.models import SheetDefault
from tests_app.sheets import paths
from tests_app.sheets.defaults import objection

DEFAULTS_SET = Action("sheet_defaults.set", Text("Defaults for sheets"))


@service(STAFF)
def set_defaults(actor: User, project: Project | None, values: Mapping[str, str]) -> int:
    """
    How many changed. A key is `test.reading`, or a reading's bare name for every test, and a blank value removes its
    default. Open sheets follow, and submitted ones keep their copies.
    """
    if project is None:
        require(SUPERVISORS, actor)
    stored = {each.key: each for each in SheetDefault.objects.filter(project=project)}
    changes = []
    for key, typed in values.items():
        label, value = _read(key, typed)
        default = stored.get(key) or SheetDefault(project=project, key=key)
        if value != default.value:
            changes.append(Change(label.in_language("vi"), default.value, value))
            default.value = value
            default.save()
    if changes:
        recorder.log(actor, DEFAULTS_SET, project or Laboratory.current(), changes)
    return len(changes)


def _read(key: str, typed: Any) -> tuple[Text, str]:
    """The item's name for the history, and its value in the form to store."""
    test_id, _, name = key.rpartition(".")
    of_test = (method for method in methods.methods().values() if test_id in ("", method.test.id))
    fields = [method.usual_fields[name] for method in of_test if name in method.usual_fields]
    if not fields or key.startswith("."):
        raise ValidationError({key[:120]: str(Text("No sheet has such an item."))})
    if (field := next((each for each in fields if not objection(each, typed)), None)) is None:
        raise ValidationError({key: str(objection(fields[0], typed))})
    label = Text("{test}: {name}", test=methods.tests()[test_id].name, name=field.label) if test_id else field.label
    return label, paths.flatten(field.tidy(typed)).get("", "")
