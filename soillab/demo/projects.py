"""Three made-up projects: one finished, one with every method, and one with work in every state."""

from collections.abc import Iterable
from decimal import Decimal
from itertools import pairwise

from labsite.history import recorder
from labsite.models import Laboratory, User
from reports.models import Kind
from reports.models.jobs import Contents
from reports.services.issued import withdraw
from reports.services.sample_sheets import issue_sample_sheet
from reports.services.sheets import issue_sheet
from reports.summary.layouts import Layout
from reports.summary.services import save_layout
from reports.volumes import jobs
from samples import custody, services
from samples.models import Borehole, Delivery, Layer, LayerRange, Project, Sample
from tests_app.methods.core.soil import Soil
from tests_app.models import Record
from tests_app.scope import known_methods
from tests_app.services import comments

from .bench import OVERDUE_BALANCE, Bench, days_ago
from .soils import CLAY, LOAM, RESIDUAL, SAND, Stratum, varied

HYDROMETER, SIEVE = "tcvn4198-2014.hydrometer", "tcvn4198-2014.dry"
MOISTURE, RING, PYCNOMETER = "tcvn4196-2012.oven", "tcvn4202-2012.ring", "tcvn4195-2012.pycnometer"
LIMITS, PROCTOR = "tcvn4197-2012.cone", "tcvn12790-2020.proctor"
SHEAR, COMPRESSION = "tcvn4199-1995.shear", "tcvn4200-2012.quick"
# The long tests, which only a few samples get.
LONG_TESTS = {("HK1", "U3"): ("tcvn4200-2012.consolidation", "tcvn8868-2011.cu"), ("HK2", "U3"): ("tcvn8868-2011.uu",)}

Log = dict[str, list[tuple[str, Stratum]]]
"""For each borehole or pit, the depth and stratum of each sample."""

DAM: Log = {
    "HK1": [("1.8", LOAM), ("3.8", LOAM), ("5.8", CLAY), ("7.8", CLAY), ("9.8", SAND), ("12.8", RESIDUAL)],
    "HK2": [("1.5", LOAM), ("3.5", LOAM), ("5.5", CLAY), ("8.0", CLAY), ("11.0", SAND), ("14.0", RESIDUAL)],
    "HK3": [("1.0", LOAM), ("3.0", LOAM), ("4.8", CLAY), ("6.8", CLAY), ("8.5", SAND), ("10.8", RESIDUAL)],
}
BORROW_AREA: Log = {f"HĐ{pit}": [("0.5", LOAM), ("1.5", RESIDUAL), ("2.5", SAND)] for pit in (1, 2, 3, 4)}
ROAD: Log = {f"LK{hole}": [("1.0", LOAM), ("3.0", CLAY), ("5.0", CLAY), ("7.0", RESIDUAL)] for hole in (1, 2, 3)}


def dam(bench: Bench, owner: User) -> None:
    """All approved, by the editions in force. Its volume, and the sheets not issued here, are left to the worker."""
    names = {"leading_names": "tcvn9362", "names_by_tcvn9362": True, "names_by_tcvn5747": True}
    others = {"names_by_tcn123": False, "names_by_ip": False, "stress_unit": Project.StressUnit.KG_CM2}
    project = _project(bench, owner, "HO-VD", "Hồ chứa nước Ví Dụ (giả định)", "Đập chính", **names, **others)
    soils = _receive(bench, project, DAM, days=21)
    _log_layers(bench, project)
    _choose_columns(bench, project)
    for sample, soil in soils.items():
        by_soil = (HYDROMETER, LIMITS, SHEAR, COMPRESSION) if soil.liquid_limit else (SIEVE,)
        long = LONG_TESTS.get((sample.borehole.name, sample.field_number), ())
        # Each after the tests that it takes values from.
        for method_id in (MOISTURE, PYCNOMETER, RING, *by_soil, *long):
            bench.approve(bench.order([sample], method_id)[0], soil)
    issue_sample_sheet(bench.supervisor, next(iter(soils)))
    jobs.ask(bench.supervisor, project, Kind.VOLUME, contents=Contents.SAMPLES)


def _choose_columns(bench: Bench, project: Project) -> None:
    """So few samples had the long tests that their columns would be all but empty."""
    long_tests = (known_methods()[method_id] for ids in LONG_TESTS.values() for method_id in ids)
    hidden = (*Layout().hidden, *(name for method in long_tests for name in method.gives))
    save_layout(bench.supervisor, project, Layout(hidden=hidden))


def _log_layers(bench: Bench, project: Project) -> None:
    """Each layer ends halfway to the next one's first sample."""
    for borehole in project.boreholes.all():
        samples = list(borehole.samples.all())
        changes = [(above, below) for above, below in pairwise(samples) if above.layer != below.layer]
        bottoms = [round((above.depth_from + below.depth_from) / 2, 1) for above, below in changes]
        depths = pairwise([Decimal(0), *bottoms, samples[-1].depth_from + 2])
        layers = [above.layer for above, _ in changes] + [samples[-1].layer]
        ranges = [
            LayerRange(layer=layer, depth_from=top, depth_to=bottom)
            for layer, (top, bottom) in zip(layers, depths, strict=True)
        ]
        services.set_layer_ranges(bench.supervisor, borehole, ranges)


def borrow_area(bench: Bench, owner: User) -> None:
    """Each method that the dam does not use, approved or awaiting review."""
    project = _project(bench, owner, "MO-VD", "Mỏ vật liệu đắp Ví Dụ (giả định)", "Bãi vật liệu A")
    soils = _receive(bench, project, BORROW_AREA, days=12, kind=Borehole.Kind.PIT)
    used = set(Record.objects.values_list("current__method_id", flat=True))
    taken: set[tuple[Sample, str]] = set()
    for index, method in enumerate(each for each in known_methods().values() if each.id not in used):
        for_sand = (method.test.id == "grading" and not method.timer) or method.id.endswith(".constant")
        free = [each for each in soils if (each, method.test.id) not in taken]
        sample = next((each for each in free if (soils[each].liquid_limit is None) == for_sand), free[0])
        taken.add((sample, method.test.id))
        [record] = bench.order([sample], method.id)
        record = (bench.approve if index % 2 or method.id == PROCTOR else bench.submit)(record, soils[sample])
        if method.id == PROCTOR:
            issue_sheet(bench.supervisor, record)


def road(bench: Bench, owner: User) -> None:
    project = _project(bench, owner, "DUONG-VD", "Đường tránh Ví Dụ (giả định)", "Nền đường Km 0 – Km 2")
    soils = _receive(bench, project, ROAD, days=6, in_the_field=20)
    samples = list(soils)
    moistures = bench.order(samples, MOISTURE, due_in=1)
    _reports_in_every_state(bench, moistures[:3], soils)
    _doubtful_work(bench, moistures[3:6], soils)
    for record in moistures[6:10]:  # in the oven
        typed = bench.example(record, soils[record.sample])
        bench.fill(record, typed | {"tins": [tin | {"dry": ""} for tin in typed["tins"]]})

    [grains] = bench.order(samples[:1], PYCNOMETER)
    bench.approve(grains, soils[grains.sample])
    first, second, cancelled, *_ = bench.order(samples[:6], HYDROMETER, due_in=3)
    bench.submit(first, soils[first.sample])
    typed = bench.example(second, soils[second.sample])
    planned = [{"time": row["time"]} for row in typed["observations"]]
    bench.fill(second, typed | {"observations": typed["observations"][:5] + planned[5:]})
    bench.move(cancelled, "cancel", "Khách hàng rút yêu cầu.")
    misplaced = bench.approve(bench.order(samples[-1:], PYCNOMETER)[0], soils[samples[-1]])
    bench.move(misplaced, "void", "Số liệu của mẫu khác, nhập nhầm vào mẫu này.")
    bench.order(samples[:2], LIMITS, RING, due_in=-1)
    bench.order(samples[:6], SHEAR, COMPRESSION, due_in=4)
    bench.order(samples[:1], PROCTOR, due_in=5)


def _reports_in_every_state(bench: Bench, records: Iterable[Record], soils: dict[Sample, Soil]) -> None:
    replaced, withdrawn, in_amendment = (bench.approve(record, soils[record.sample]) for record in records)
    issue_sheet(bench.supervisor, replaced)
    replaced = bench.move(replaced, "amend", "Chép nhầm số cân từ sổ tay.")
    issue_sheet(bench.supervisor, bench.approve(replaced, soils[replaced.sample]))
    withdraw(bench.supervisor, issue_sheet(bench.supervisor, withdrawn), "Khách hàng báo ghi nhầm thẻ mẫu.")
    bench.move(in_amendment, "amend", "Cần bổ sung một mẫu thử.")


def _doubtful_work(bench: Bench, records: Iterable[Record], soils: dict[Sample, Soil]) -> None:
    returned, deviating, checked = records
    returned = bench.submit(returned, soils[returned.sample])
    comments.comment(bench.supervisor, returned, "Số này khác với sổ tay.", "tins.1.dry")
    bench.move(returned, "return", "Đối chiếu lại khối lượng khô của mẫu thử 2.")
    deviating = bench.fill(deviating, bench.example(deviating, soils[deviating.sample]) | {"balance": OVERDUE_BALANCE})
    bench.move(deviating, "submit", "Cân đã được kiểm tra bằng quả chuẩn trước khi dùng.")
    _set_two_step_review(bench, on=True)
    bench.move(bench.submit(checked, soils[checked.sample]), "check")
    _set_two_step_review(bench, on=False)


def _set_two_step_review(bench: Bench, *, on: bool) -> None:
    laboratory = Laboratory.current()
    laboratory.two_step_review = on
    recorder.save(bench.manager, laboratory)


def _project(bench: Bench, owner: User, code: str, name: str, work_item: str, **choices: object) -> Project:
    assert owner.client
    project = Project(
        client=owner.client,
        code=code,
        name=name,
        work_item=work_item,
        location="Xã Ví Dụ",
        contract_number=f"{Project.objects.count() + 1:02}/HĐTN-VD",
        survey_unit="Tổ khảo sát (giả định)",
        **choices,
    )
    return services.save_project(bench.supervisor, project)


def _receive(
    bench: Bench, project: Project, log: Log, *, days: int, in_the_field: int = 2, kind: str = Borehole.Kind.BOREHOLE
) -> dict[Sample, Soil]:
    """One delivery, `days` ago."""
    strata = sorted({stratum for samples in log.values() for _, stratum in samples}, key=lambda each: each.name)
    layers = {
        each: services.save_layer(
            bench.supervisor, Layer(project=project, name=each.name, description=each.description)
        )
        for each in strata
    }
    rows = [
        (
            Sample(
                borehole=Borehole(project=project, name=name, kind=kind),
                field_number=f"U{index}",
                depth_from=Decimal(depth),
                depth_to=Decimal(depth) + Decimal("0.2"),
                type=Sample.Type.UNDISTURBED,
                description=stratum.description,
                layer=layers[stratum],
                keeping=stratum.keeping,
                sampled_by="Tổ khảo sát (giả định)",
                sampled_on=days_ago(days + in_the_field),
                condition="Vỏ bọc nguyên vẹn",
                shelf=f"K{project.pk}-{index}",
            ),
            stratum,
        )
        for name, samples in log.items()
        for index, (depth, stratum) in enumerate(samples, 1)
    ]
    delivery = Delivery(project=project, received_on=days_ago(days), delivered_by="Tổ khảo sát (giả định)")
    custody.receive(bench.technician, delivery, [sample for sample, _ in rows])
    return {sample: varied(stratum.soil, bench.random) for sample, stratum in rows}
