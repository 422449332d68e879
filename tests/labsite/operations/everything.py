"""A made-up laboratory with a row or two of every kind."""

from datetime import timedelta
from decimal import Decimal

from django.utils import timezone
from django_otp.plugins.otp_totp.models import TOTPDevice

from labsite.accounts import tokens
from labsite.accounts.services import save_laboratory
from labsite.models import Event
from reports.desk import lots
from reports.models import Kind
from reports.services import issued, keys
from reports.services.sample_sheets import issue_sample_sheet
from reports.services.sheets import issue_sheet
from reports.stationery.services import set_signature
from reports.summary.layouts import Layout
from reports.summary.services import save_layout
from reports.volumes import jobs
from samples import custody, services, voiding
from samples.models import Borehole, Delivery, Layer, LayerRange, Sample
from tests.cast import TWO_TINS, Cast
from tests.labsite.operations.processes import let_log_in
from tests.labsite.operations.support import photograph, picture
from tests.reports.helpers import CORRECTED
from tests.tests_app.equipment.shelf import Shelf
from tests_app import methods
from tests_app.bench import stopwatch
from tests_app.models import Package
from tests_app.ordering.packages import save_package
from tests_app.scope import known_methods
from tests_app.services import comments, orders, readings, scope, workflow
from tests_app.services.defaults import set_defaults


def a_bit_of_everything():
    """Returns what a later version must still find in it."""
    lab = Cast()
    let_log_in(lab.manager, lab.client)
    lab.laboratory.logo = picture()
    save_laboratory(lab.manager, lab.laboratory)
    TOTPDevice.objects.create(user=lab.supervisor, name="app")
    tokens.make(lab.technician, "Cân điện tử")
    sample = _received(lab)
    for method in methods.methods():
        lab.approved(method, reason="Ví dụ")
    _unfinished_work(lab)
    _volume(lab)
    _own_ways(lab)
    _mistakes(lab)

    record = lab.approved(sample=sample)
    replaced = issue_sheet(lab.supervisor, record)
    record = lab.amended(record, CORRECTED)
    current = issue_sheet(lab.supervisor, record)
    shelf = Shelf(lab)
    shelf.tin()
    withdrawn = issued.withdraw(lab.supervisor, issue_sheet(lab.supervisor, shelf.approved()), "Nhầm mẫu")
    waiting = lab.approved()
    lots.issue(lab.supervisor, {waiting.pk: waiting.version})
    return {
        "about": "Made-up data. Its keys and passwords protect nothing.",
        "head": Event.objects.last().hash,
        "certificate": keys.certificate().fingerprint,
        "amended_record": record.pk,
        "reports": {
            state: {"pk": report.pk, "number": report.number, "token": report.token, "sha256": report.sha256}
            for state, report in {"current": current, "replaced": replaced, "withdrawn": withdrawn}.items()
        },
    }


def _received(lab):
    sample = Sample(
        borehole=Borehole(project=lab.project, name="HK2"),
        field_number="UD1",
        depth_from=Decimal("1.25"),
        type="undisturbed",
        description="Sét pha màu nâu đỏ",
    )
    custody.receive(lab.technician, Delivery(project=lab.project), [sample])
    layer = services.save_layer(lab.supervisor, Layer(project=lab.project, name="2a"))
    services.put_in_layer(lab.supervisor, [sample], layer)
    return Sample.objects.get(pk=sample.pk)


def _volume(lab):
    """Of the other project, whose one test keeps it small."""
    borehole = services.save_borehole(lab.supervisor, Borehole(project=lab.other_project, name="HK1"))
    lab.approved(sample=lab.sample(borehole=borehole))
    job = jobs.ask(lab.supervisor, lab.other_project, Kind.VOLUME)
    jobs.run.call(job.pk)
    job.refresh_from_db()
    assert job.report, job.failure


def _own_ways(lab):
    """What a laboratory sets up for itself, and a sample sheet that shows it."""
    terms = scope.Terms({"limit": "1.5"}, designation="QT-01", form_code="BM-01")
    adoption = scope.adopt_twin(lab.manager, "tcvn4196-2012.oven", terms)
    twin = known_methods()[adoption.entry.method_id]
    set_defaults(lab.supervisor, None, {"drying_temperature": "105"})
    save_package(lab.supervisor, Package(name="Độ ẩm", tests=["moisture"]))
    save_layout(lab.supervisor, lab.project, Layout(cuts=(2, 0.5, 0.1)))
    set_signature(lab.supervisor, picture())
    layer = services.save_layer(lab.supervisor, Layer(project=lab.project, name="3"))
    services.set_layer_ranges(lab.supervisor, lab.borehole, [LayerRange(layer=layer, depth_from=0, depth_to=5)])
    [record] = orders.order_tests(lab.supervisor, [lab.sample()], [twin], lab.technician)
    record = readings.replace_readings(lab.technician, record, TWO_TINS, record.version)
    record = workflow.move(lab.technician, record, "submit", record.version)
    workflow.move(lab.supervisor, record, "approve", record.version)
    issue_sample_sheet(lab.supervisor, record.sample)


def _mistakes(lab):
    record = lab.approved()
    workflow.move(lab.supervisor, record, "void", record.version, "Nhầm mẫu")
    voiding.void(lab.supervisor, [lab.ordered().sample], "Nhập trùng")


def _unfinished_work(lab):
    source = lab.approved("14tcn127-2002.pycnometer")
    draft = lab.filled("tcvn4198-2014.hydrometer", source.sample)
    readings.borrow(lab.technician, draft, "particle_density", draft.version)
    stopwatch.set_moment(lab.technician, draft, "started_at", timezone.now() - timedelta(minutes=5), None)
    photograph(lab, draft)
    returned = lab.submitted()
    comments.comment(lab.supervisor, returned, "Cân lại hộp này", "tins.0.wet")
    workflow.move(lab.supervisor, returned, "return", returned.version, "Cân lại")
    lab.submitted()
    lab.ordered()
