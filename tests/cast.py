"""The one made-up laboratory that every test starts from."""

from decimal import Decimal
from itertools import count
from random import Random

from labsite.models import Client, Laboratory, User
from samples import services as samples
from samples.models import Borehole, Project, Sample
from tests_app import methods
from tests_app.methods.core.soil import CLAY
from tests_app.services import orders, readings, scope, workflow

PASSWORD = "a made-up password"
MOISTURE = "14tcn125-2002.oven"
# By hand: 100 × 5 / 20 = 25.0 % and 100 × 5.2 / 20 = 26.0 %, so the mean is 25.5 %.
TWO_TINS = {"tins": [{"tare": "10", "wet": "35", "dry": "30"}, {"tare": "10", "wet": "35,2", "dry": "30"}]}


def user(username, full_name, role, client=None):
    made = User(username=username, full_name=full_name, role=role, client=client, email=f"{username}@example.com")
    made.set_password(PASSWORD)
    made.save()
    return made


class Cast:
    def __init__(self):
        self.laboratory = Laboratory.objects.create(
            pk=1,
            organisation="Công ty Ví dụ",
            name="Phòng thí nghiệm Ví dụ",
            las_code="LAS-XD 0000",
            address="Số 1 đường Ví dụ",
            site_url="http://testserver",
        )
        self.technician = user("technician", "Kỹ thuật viên 1", "technician")
        self.other_technician = user("other-technician", "Kỹ thuật viên 2", "technician")
        self.supervisor = user("supervisor", "Giám sát viên 1", "supervisor")
        self.manager = user("manager", "Trưởng phòng", "manager")
        self.client = user("client", "Khách hàng A", "client", Client.objects.create(name="Chủ đầu tư A"))
        self.other_client = user("other-client", "Khách hàng B", "client", Client.objects.create(name="Chủ đầu tư B"))
        self.project = self._project(self.client, "HO-A", "Hồ chứa Ví dụ")
        self.other_project = self._project(self.other_client, "DUONG-B", "Đường Ví dụ")
        self.borehole = samples.save_borehole(self.supervisor, Borehole(project=self.project, name="HK1"))
        self._serial = count(1)

    def _project(self, owner, code, name):
        project = Project(client=owner.client, code=code, name=name, work_item="Đập chính", contract_number="01/HĐ")
        return samples.save_project(self.supervisor, project)

    def sample(self, **fields):
        serial = next(self._serial)
        depth = Decimal(2 * serial)
        borehole = fields.pop("borehole", self.borehole)
        usual = {"field_number": f"U{serial}", "depth_from": depth, "depth_to": depth + Decimal("0.2")}
        sample = Sample(project=borehole.project, borehole=borehole, **(usual | {"type": "undisturbed"} | fields))
        return samples.save_sample(self.supervisor, sample)

    def ordered(self, method=MOISTURE, sample=None):
        scope.adopt_as_proposed(self.manager, [method])
        wanted = [methods.methods()[method]]
        return orders.order_tests(self.supervisor, [sample or self.sample()], wanted, self.technician)[0]

    def filled(self, method=MOISTURE, sample=None, typed=None, soil=None, by=None):
        record = self.ordered(method, sample)
        if typed is None:
            plain = method == MOISTURE and soil is None
            typed = TWO_TINS if plain else record.revision.method.example(soil or CLAY, Random(1))
        return readings.replace_readings(by or self.technician, record, typed, record.version)

    def submitted(self, *args, reason="", **kwargs):
        record = self.filled(*args, **kwargs)
        return workflow.move(self.technician, record, "submit", record.version, reason)

    def approved(self, *args, **kwargs):
        record = self.submitted(*args, **kwargs)
        return workflow.move(self.supervisor, record, "approve", record.version)

    def amended(self, record, typed):
        """The approved record with other readings, approved again."""
        record = workflow.move(self.supervisor, record, "amend", record.version, "Ghi nhầm số cân")
        record = readings.replace_readings(self.technician, record, typed, record.version)
        record = workflow.move(self.technician, record, "submit", record.version)
        return workflow.move(self.supervisor, record, "approve", record.version)
