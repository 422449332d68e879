from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date

from labsite.access import SUPERVISORS
from labsite.models import User
from labsite.services import service
from labsite.text import Text
from samples.models import Sample
from samples.services import as_stored
from tests_app.methods.core.method import Method
from tests_app.models import Record
from tests_app.scope import known_methods
from tests_app.services import orders

from .packages import unfit_for


@dataclass
class Ordered:
    records: list[Record] = field(default_factory=list)
    already: list[tuple[Method, list[Sample]]] = field(default_factory=list)
    disposed_of: list[Sample] = field(default_factory=list)
    unfit: list[tuple[Method, Sample, Text]] = field(default_factory=list)


@service(SUPERVISORS)
def order_missing(
    actor: User,
    samples: Iterable[Sample],
    wanted: Sequence[Method],
    assignee: User | None = None,
    due_on: date | None = None,
    *,
    beside_other_methods: bool = False,
    only_where_fit: bool = False,
) -> Ordered:
    """Order each test on the samples that lack it, so that the same order given twice orders nothing more."""
    stored = as_stored(samples)
    outcome = Ordered(disposed_of=[sample for sample in stored if sample.disposed_on])
    in_store = [sample for sample in stored if not sample.disposed_on]
    known = known_methods()
    live = Record.objects.filter(sample__in=in_store).live()
    existing = [
        (sample_id, known[method_id]) for sample_id, method_id in live.values_list("sample", "current__method_id")
    ]
    for method in {method.id: method for method in wanted}.values():
        having = {
            sample_id
            for sample_id, other in existing
            if other.id == method.id or (_would_repeat(method, other) and not beside_other_methods)
        }
        lacking = []
        for sample in (sample for sample in in_store if sample.pk not in having):
            if only_where_fit and (why := unfit_for(sample, method)):
                outcome.unfit.append((method, sample, why))
            else:
                lacking.append(sample)
        outcome.records += orders.order_tests(actor, lacking, [method], assignee, due_on)
        if having:
            outcome.already.append((method, [sample for sample in in_store if sample.pk in having]))
    return outcome


def _would_repeat(method: Method, other: Method) -> bool:
    """Two methods for different parts of the soil give halves of one result."""
    halves = method.part and other.part and method.part != other.part
    return method.test.id == other.test.id and not halves
