"""A sample sheet of a made-up sample, to show the form on. Nothing of it is stored."""

from collections.abc import Iterator
from decimal import Decimal
from random import Random

from django.utils import timezone

from labsite.models import Client, Laboratory
from labsite.text import Text
from reports.models import Kind, Report, ReportForm
from reports.printing import sample_sheet
from reports.printing.frame import Frame
from samples.models import Borehole, Project, Sample
from tests_app.methods.core.method import Method, to_json
from tests_app.methods.core.soil import CLAY
from tests_app.models import Record, Revision, State
from tests_app.models.signatures import SIGNED_AT
from tests_app.properties.counting import Source, count
from tests_app.properties.derived import Derived
from tests_app.scope import methods_in_use
from tests_app.sheets.assessment import replay

SHOWN = ("curve", "moisture", "bulk_density", "particle_density", "liquid_limit", "cohesion", "a_1_2")
NO_ONE = -1  # the id of whatever is made up here
NAME = Text("Full name")


def html(form: ReportForm, sample_number: str, report_number: str) -> str:
    made_up, today = Text("Made-up example").in_language("vi"), timezone.localdate()
    texts = dict.fromkeys(("name", "work_item", "contract_number"), made_up)
    project = Project(pk=NO_ONE, client=Client(name=made_up), code=made_up, bilingual=_usually_bilingual(), **texts)
    sample = Sample(
        pk=NO_ONE,
        project=project,
        borehole=Borehole(name="HK1"),
        number=sample_number,
        field_number="U1",
        depth_from=Decimal(2),
        depth_to=Decimal("2.2"),
        type=Sample.Type.UNDISTURBED,
        sampled_on=today,
    )
    revisions = [_revision(sample, method, NO_ONE - place) for place, method in enumerate(_methods())]
    derived = Derived(sample, count(Source(each.record, each) for each in revisions))
    report = Report(
        kind=Kind.SAMPLE, number=report_number, issued_at=timezone.now(), issuer_name=NAME.in_language("vi")
    )
    frame = Frame(Laboratory.current(), project, report, form=form, specimen=True)
    return sample_sheet.html(frame, derived, [replay(each) for each in revisions])


def _usually_bilingual() -> bool:
    """As the newest project is."""
    return Project.objects.values_list("bilingual", flat=True).first() is not False


def _methods() -> Iterator[Method]:
    """For each property that a usual sheet has, the fullest method in use of the first test that gives it."""
    in_use = sorted(methods_in_use().values(), key=lambda method: (method.test.position, not method.timer))
    tests = set()
    for name in SHOWN:
        method = next((each for each in in_use if name in each.gives and each.standard), None)
        if method and method.test.id not in tests:
            tests.add(method.test.id)
            yield method


def _revision(sample: Sample, method: Method, pk: int) -> Revision:
    readings = method.readings.tidy(method.example(CLAY, Random(1)))
    outcome, now = method.run(readings), timezone.now()
    record = Record(pk=pk, sample=sample, test=method.test.id, state=State.APPROVED, approved_id=pk)
    return Revision(
        pk=pk,
        record=record,
        method_id=method.id,
        designation=method.standard,
        tested_on=timezone.localdate(),
        readings=readings,
        results=to_json(outcome.results),
        reported=outcome.reported,
        signed_names=dict.fromkeys(SIGNED_AT, NAME.in_language("vi")),
        **{f"{role}_id": NO_ONE for role in SIGNED_AT},
        **dict.fromkeys(SIGNED_AT.values(), now),
    )
