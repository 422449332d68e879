"""Putting a whole series on a sheet, and taking one off."""

from labsite.access import STAFF
from labsite.history import recorder
from labsite.history.recorder import Change
from labsite.models import User
from labsite.services import Refused, service
from labsite.text import Text
from samples.importing.services import Source
from tests_app.models import Record
from tests_app.services.readings import replace_readings
from tests_app.services.storing import fresh, require_editable
from tests_app.sheets import paths
from tests_app.sheets.editing import NO_SUCH_PLACE

from .plan import Plan
from .target import Target

IMPORTED = recorder.Action("record.series_imported", Text("Series taken from a logger's file"))


@service(STAFF)
def import_series(actor: User, record: Record, plan: Plan, source: Source, version: int) -> Record:
    """It replaces the row's series. `version` is that of the sheet on which the plan was previewed."""
    record = fresh(record, version)
    require_editable(record)
    if plan.error:
        raise Refused(Text("Nothing was imported. {cause}", cause=plan.error))
    note = f"{source.name} · SHA-256 {source.sha256} · {plan.recipe}"
    recorder.log(actor, IMPORTED, record, [Change(plan.target.path, "", source.name)], note)
    return replace_readings(actor, record, paths.with_values(record.revision.typed, plan.values), version)


@service(STAFF)
def remove_series(actor: User, record: Record, path: str, version: int) -> Record:
    revision = fresh(record, version).revision
    if not Target.at(revision.method.readings, revision.readings, path):
        raise Refused(NO_SUCH_PLACE)
    return replace_readings(actor, record, paths.with_values(revision.typed, {path: []}), version)
