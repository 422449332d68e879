from datetime import timedelta

from django.utils import timezone

from tests.cast import MOISTURE
from tests_app.models import Equipment
from tests_app.services import equipment, readings, workflow

# By hand, in a tin of 10 g: 100 × 5 / 20 = 25.0 %. In one of 20 g: 100 × 5 / 10 = 50.0 %.
IN_H1 = {"tins": [{"number": "H1", "wet": "35", "dry": "30"}, {"tare": "10", "wet": "35", "dry": "30"}]}


def ago(days):
    return timezone.localdate() - timedelta(days=days)


class Shelf:
    """Items, and sheets that name them. Dates are in days ago."""

    def __init__(self, lab):
        self.lab = lab

    def item(self, kind="tin", number="H1"):
        return equipment.save_item(self.lab.technician, Equipment(kind_id=kind, number=number))

    def calibrate(self, item, typed=None, on=30, due=-300):
        return equipment.calibrate(self.lab.technician, item, typed or item.kind.example, ago(on), ago(due))

    def tin(self, number="H1", **dates):
        return self.calibrate(self.item("tin", number), {"mass": "10"}, **dates)

    def sheet(self, typed=IN_H1, method=MOISTURE, on=10):
        record = self.lab.ordered(method, self.lab.sample(type="disturbed", received_on=ago(100)))
        return readings.replace_readings(self.lab.technician, record, typed, record.version, ago(on))

    def submitted(self, *args, **kwargs):
        record = self.sheet(*args, **kwargs)
        return workflow.move(self.lab.technician, record, "submit", record.version, "Thử")

    def approved(self, *args, **kwargs):
        return self.move(self.submitted(*args, **kwargs), "approve")

    def move(self, record, name):
        return workflow.move(self.lab.supervisor, record, name, record.version, "Thử")
