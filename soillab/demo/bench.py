"""The demo's staff at work: the register, and sheets taken to any state."""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal
from itertools import cycle
from random import Random

from django.utils import timezone

from labsite.models import Laboratory, User
from samples.models import Sample
from tests_app import methods
from tests_app.methods.core import units
from tests_app.methods.core.fields import Numeric
from tests_app.methods.core.loads import starter_in
from tests_app.methods.core.readings import Typed
from tests_app.methods.core.soil import Soil
from tests_app.methods.core.tins import Tin
from tests_app.models import Equipment, Record
from tests_app.scope import known_methods
from tests_app.services import equipment, orders, readings, scope, workflow
from tests_app.sheets import paths
from tests_app.sheets.assessment import assess

BALANCE, OVERDUE_BALANCE, OVEN, HYDROMETER = "CAN-01", "CAN-02", "TS-01", "TK-01"
# Each item's kind, and how many days ago it was calibrated.
ITEMS = {
    BALANCE: ("balance", 120),
    OVERDUE_BALANCE: ("balance", 400),
    OVEN: ("oven", 350),
    HYDROMETER: ("hydrometer", 90),
    "BS-01": ("sieve", 90),
    "DV-01": ("ring", 90),
    "BT-01": ("pycnometer", 90),
    "CD-01": ("mould", 90),
    "BD-01": ("rammer", 90),
    "VL-01": ("proving_ring", 90),
    "MN-01": ("oedometer", 90),
}
CERTIFICATE = "Giấy chứng nhận giả định"
ADOPTION_NOTE = "Dữ liệu giả định: chưa đối chiếu với bản tiêu chuẩn."
LARGEST_TIN_G = 30


def days_ago(days: int) -> date:
    return timezone.localdate() - timedelta(days)


class Bench:
    def __init__(self, users: dict[str, User]) -> None:
        self.technician, self.supervisor, self.manager = users["technician"], users["supervisor"], users["manager"]
        self.random = Random(4198)
        self.tins = {str(number): Decimal(self.random.randint(1400, 1900)) / 100 for number in range(1, 81)}
        self._next_tin = cycle(self.tins)
        masses = {number: {"mass": f"{mass:.2f}"} for number, mass in self.tins.items()}
        equipment.calibrate_many(self.technician, "tin", masses, days_ago(90), certificate=CERTIFICATE)
        for number, (kind_id, age) in ITEMS.items():
            item = equipment.save_item(self.technician, Equipment(kind_id=kind_id, number=number))
            equipment.calibrate(self.technician, item, item.kind.example, days_ago(age), certificate=CERTIFICATE)
        self._adopt_every_method()

    def _adopt_every_method(self) -> None:
        scope.set_in_use(self.manager, dict.fromkeys(methods.methods(), True), Laboratory.KindOfWork.BUILDINGS)
        scope.adopt_as_proposed(self.manager, list(methods.methods()), ADOPTION_NOTE)
        own = scope.Terms({"limit": "1.0"}, designation="QT-TN-05 (giả định)", form_code="BM-TN-05", note=ADOPTION_NOTE)
        scope.adopt_twin(self.manager, "tcvn4196-2012.oven", own)

    def order(self, samples: Sequence[Sample], *method_ids: str, due_in: int = 7) -> list[Record]:
        wanted = [known_methods()[method_id] for method_id in method_ids]
        return orders.order_tests(self.supervisor, samples, wanted, self.technician, days_ago(-due_in))

    def example(self, record: Record, soil: Soil) -> Typed:
        """The method's made-up readings, taken with the register's equipment."""
        method = record.revision.method
        typed = starter_in(method.readings, method.example(soil, self.random), units.named(record.project.stress_unit))
        for declaration, row, _ in paths.rows_of(method.readings, typed):
            if declaration is Tin and Decimal(row["tare"]) < LARGEST_TIN_G:
                row["number"] = next(self._next_tin)
                heavier = self.tins[row["number"]] - Decimal(row.pop("tare"))
                row |= {name: str(Decimal(row[name]) + heavier) for name in ("wet", "dry")}
        numbers = (
            path for path in paths.flatten(typed) if isinstance(paths.cell_field(method.readings, path), Numeric)
        )
        typed = paths.with_values(typed, {path: paths.value_at(typed, path).replace(".", ",") for path in numbers})
        # Left blank, these follow the sample's other tests.
        typed = paths.with_values(typed, dict.fromkeys(assess(record).borrowed, ""))
        named = {"balance": BALANCE, "oven": OVEN, "hydrometer": {"number": HYDROMETER}}
        return typed | {name: number for name, number in named.items() if name in method.readings.fields}

    def fill(self, record: Record, typed: Typed) -> Record:
        tested_on = min(record.sample.received_on + timedelta(self.random.randint(1, 4)), timezone.localdate())
        return readings.replace_readings(
            self.technician, record, typed, record.version, record.revision.tested_on or tested_on
        )

    def move(self, record: Record, name: str, reason: str = "") -> Record:
        actor = self.technician if name == "submit" else self.supervisor
        return workflow.move(actor, record, name, record.version, reason)

    def submit(self, record: Record, soil: Soil) -> Record:
        record = self.fill(record, self.example(record, soil))
        return self.move(record, "submit", "Không còn đủ đất để làm lại." if record.revision.failures else "")

    def approve(self, record: Record, soil: Soil) -> Record:
        return self.move(self.submit(record, soil), "approve")
