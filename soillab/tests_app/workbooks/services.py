"""Saves a file's readings: all of them or none."""

from soillab.labsite import audit
from soillab.labsite.access import STAFF
from soillab.labsite.models import User
from soillab.labsite.services import Refused, service
from soillab.labsite.text import Text
from soillab.samples.importing.services import Source
from soillab.tests_app.models import Record
from soillab.tests_app.services.readings import replace_readings

from .plan import Plan

IMPORTED = audit.Action("record.readings_imported", Text("Readings imported from a file"))


@service(STAFF)
def import_readings(actor: User, plan: Plan, source: Source) -> list[Record]:
    """Returns the records that changed. If any has changed since the plan was made, nothing is saved."""
    if plan.errors:
        raise Refused(Text("Nothing was imported. {cause}", cause=plan.errors[0].message))
    saved = []
    for entry in plan.entries:
        audit.log(actor, IMPORTED, entry.record, note=f"{source.name} · SHA-256 {source.sha256}")
        saved.append(replace_readings(actor, entry.record, entry.typed, entry.record.version, entry.tested_on))
    return saved
