from copy import deepcopy
from datetime import timedelta

from django.utils import timezone

from tests.cast import TWO_TINS
from tests_app.desk.doubts import doubts_of
from tests_app.models import Calibration, Equipment, Record
from tests_app.services import equipment, readings, workflow
from tests_app.services.storing import cells_of, fresh


def tins(percent):
    """Two tins with 20 g of dry soil, at this moisture."""
    return {"tins": [{"tare": "10", "wet": f"{30 + percent / 5:.2f}", "dry": "30"}] * 2}


def with_first_tin(**cells):
    typed = deepcopy(TWO_TINS)
    typed["tins"][0] |= cells
    return typed


def registered_tin(lab, number="H1", mass=10.0, due_in=100):
    today = timezone.localdate()
    return Calibration.objects.create(
        equipment=Equipment.objects.create(kind_id="tin", number=number),
        calibrated_on=today - timedelta(400),
        due_on=today + timedelta(due_in),
        results={"mass": mass},
        entered_by=lab.supervisor,
    )


def void(calibration):
    equipment.void(calibration.entered_by, calibration, "Cân sai")


def retype(lab, record, path, text):
    record = fresh(record)
    edit = readings.Edit(path, cells_of(record.revision).get(path, ""), text)
    return readings.change_cells(lab.technician, record, [edit], record.version)


def move(actor, record, name, reason=""):
    return workflow.move(actor, record, name, fresh(record).version, reason)


def doubts(record):
    return [(doubt.kind, str(doubt.message)) for doubt in doubts_of([fresh(record)])[record.pk]]


def mark(record):
    return Record.objects.get(pk=record.pk).doubt


def seen(*records):
    return {record.pk: record.version for record in records}


def ticks(*records):
    return [f"{record.pk}:{record.version}" for record in records]


def borrower(lab, source):
    """A ring density sheet that takes its moisture from another test, and is submitted."""
    typed = {"specimens": [{"ring": "40", "volume": "60", "total": "154"}] * 2}
    record = lab.filled("14tcn126-2002.ring", source.sample, typed)
    record = readings.borrow(lab.technician, record, "moisture", record.version)
    return move(lab.technician, record, "submit")
