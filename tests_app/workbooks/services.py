"""Saves a file's readings: all of them or none."""

from labsite.access import STAFF
from labsite.history import recorder
from labsite.models import User
from labsite.services import Refused, service
from labsite.text import Text
from samples.importing.services import Source
from tests_app.models import Record
from tests_app.services.readings import replace_readings

from .plan import Plan

IMPORTED = recorder.Action("record.readings_imported", Text("Readings imported from a file"))


@service(STAFF)
def import_readings(actor: User, plan: Plan, source: Source) -> list[Record]:
    """Returns the records that changed. If any has changed since the plan was made, nothing is saved."""
    if plan.errors:
        raise Refused(Text("Nothing was imported. {cause}", cause=plan.errors[0].message))
    saved = []
    for entry in plan.entries:
        recorder.log(actor, IMPORTED, entry.record, note=f"{source.name} · SHA-256 {source.sha256}")
        saved.append(replace_readings(actor, entry.record, entry.typed, entry.record.version, entry.tested_on))
    return saved
