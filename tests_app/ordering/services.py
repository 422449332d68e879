from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date

from labsite.access import SUPERVISORS
from labsite.models import User
from labsite.services import service
from samples.models import Sample
from samples.services import as_stored
from tests_app.methods.core.method import Method
from tests_app.models import Record, State
from tests_app.services import orders


@dataclass
class Ordered:
    records: list[Record] = field(default_factory=list)
    already: list[tuple[Method, list[Sample]]] = field(default_factory=list)
    disposed_of: list[Sample] = field(default_factory=list)


@service(SUPERVISORS)
def order_missing(
    actor: User,
    samples: Iterable[Sample],
    wanted: Sequence[Method],
    assignee: User | None = None,
    due_on: date | None = None,
    *,
    beside_other_methods: bool = False,
) -> Ordered:
    """Order each test on the samples that lack it, so that the same order given twice orders nothing more."""
    stored = as_stored(samples)
    outcome = Ordered(disposed_of=[sample for sample in stored if sample.disposed_on])
    in_store = [sample for sample in stored if not sample.disposed_on]
    live = Record.objects.filter(sample__in=in_store).exclude(state=State.CANCELLED)
    existing = list(live.values_list("sample_id", "test", "current__method_id"))
    for method in wanted:
        having = {
            sample_id
            for sample_id, test, method_id in existing
            if method_id == method.id or (test == method.test.id and not beside_other_methods)
        }
        lacking = [sample for sample in in_store if sample.pk not in having]
        outcome.records += orders.order_tests(actor, lacking, [method], assignee, due_on)
        if having:
            outcome.already.append((method, [sample for sample in in_store if sample.pk in having]))
    return outcome
