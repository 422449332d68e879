"""A project's samples by layer, and whether a record's values are far from its layer."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.db.models import QuerySet, Window
from django.db.models.functions import RowNumber

from labsite.sorting import natural_key
from labsite.text import Text
from samples.models import Layer, Project, Sample
from tests_app.models import Record

from .counting import count
from .derived import Derived, sources_by_sample
from .statistics import FEWEST, Statistics, describe, outliers
from .values import Value

MOST_PEERS = 100  # a layer's latest tests of a kind, so that reviewing costs the same in a layer of thousands


@dataclass(frozen=True)
class Outlier:
    value: Value
    layer: Layer
    others: Statistics

    @property
    def message(self) -> Text:
        return Text(
            "{what} is {value}, far from layer {layer}, whose {count} other samples lie from {least} to {greatest}.",
            what=self.value.of.label,
            value=self.value.printed,
            layer=self.layer.name,
            count=self.others.count,
            least=self.others.least,
            greatest=self.others.greatest,
        )


def samples_of(project: Project) -> QuerySet[Sample]:
    return project.samples.select_related("borehole", "layer")


def by_layer(samples: Iterable[Derived]) -> dict[Layer | None, list[Derived]]:
    groups: defaultdict[Layer | None, list[Derived]] = defaultdict(list)
    for derived in samples:
        groups[derived.sample.layer].append(derived)
    return {layer: groups[layer] for layer in sorted(groups, key=position)}


def position(layer: Layer | None) -> tuple[bool, str]:
    """Layers as a geologist lists them (1, 2, 2a, 10), then the samples that are in none."""
    return layer is None, natural_key(str(layer))


def far_from_layer(record: Record) -> list[Outlier]:
    return far_from_layers([record]).get(record.pk, [])


def far_from_layers(records: Sequence[Record]) -> dict[int, list[Outlier]]:
    """By record id, for those that have any, in a fixed number of queries. Provisional values are compared too."""
    tests = {record.test for record in records}
    own = Sample.objects.filter(pk__in=[record.sample_id for record in records], layer__isnull=False)
    samples = {sample.pk: sample for sample in own.select_related("layer")}
    if not samples:
        return {}
    peers = _peers({sample.layer_id for sample in samples.values()}, tests)
    if len({*samples.values(), *peers}) < FEWEST:
        return {}
    sources = sources_by_sample([*samples.values(), *peers], approved_only=False, tests=tests)

    def values_of(sample: Sample, test: str, favoured: Record | None = None) -> dict[str, Value]:
        return Derived(sample, count((s for s in sources[sample.pk] if s.record.test == test), favoured)).values

    layers = defaultdict(list)
    for peer in peers:
        for test in tests:
            layers[peer.layer_id, test].append((peer, values_of(peer, test)))
    found = {}
    for record in records:
        if (sample := samples.get(record.sample_id)) and sample.layer:
            others = [values for peer, values in layers[sample.layer_id, record.test] if peer != sample]
            values = [value for value in values_of(sample, record.test, record).values() if value.record == record]
            if far := [outlier for value in values if (outlier := _outlier(value, others, sample.layer))]:
                found[record.pk] = far
    return found


def _peers(layer_ids: set[int | None], tests: set[str]) -> list[Sample]:
    tested = Record.objects.filter(sample__layer__in=layer_ids, test__in=tests, current__results__isnull=False)
    age = Window(RowNumber(), partition_by=["sample__layer", "test"], order_by="-pk")
    latest = tested.live().annotate(age=age).filter(age__lte=MOST_PEERS)
    return list(Sample.objects.filter(pk__in=set(latest.values_list("sample_id", flat=True))).only("layer"))


def _outlier(value: Value, others: list[dict[str, Value]], layer: Layer) -> Outlier | None:
    printed = [values[value.of.name].printed for values in others if value.of.name in values]
    if value.of.usual_scatter is None or value.printed not in outliers(
        [*printed, value.printed], value.of.usual_scatter
    ):
        return None
    return Outlier(value, layer, describe(printed))
