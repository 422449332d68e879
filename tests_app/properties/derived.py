"""A sample's properties, put together from the records that count."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from django.db.models import prefetch_related_objects

from labsite.numbers import AsGiven, Places
from samples.models import Sample
from tests_app.methods.classification import PHASES, readings_from
from tests_app.methods.core.curve import SHARES, Curve, between
from tests_app.methods.core.method import Outcome
from tests_app.methods.limits.calculation import liquidity_index
from tests_app.methods.moisture.properties import PASTE_SIEVES
from tests_app.models import Borrowing, Record, Revision

from . import fractions, moistures
from .counting import Count, Source, count, digits_of, grain_rounding
from .values import KILOPASCALS, PROPERTIES, Value, result_value, sources_of

TENTH, HUNDREDTH = Places(1), Places(2)
GRAIN_GROUPS = ("gravel", "fines", "clay")
PHASE_INPUTS = ("moisture", "bulk_density", "particle_density")
WORKED_OUT = {"fines_moisture", "dry_density"}  # a sheet's own figure may rest on another moisture than the sample's


@dataclass
class Derived:
    sample: Sample
    count: Count
    stress_unit: str = KILOPASCALS
    dry_density_places: int | None = None

    @property
    def awaiting_choice(self) -> list[Record]:
        """Repeats of which a supervisor must choose one. Until then they give no values, so issue nothing."""
        return [source.record for source in self.count.awaiting_choice]

    @cached_property
    def givers(self) -> dict[str, Source]:
        """By property. Of two different tests, the later in the list: values from elsewhere are entered to be used."""
        ordered = sorted(self.count.counting, key=lambda source: source.revision.method.test.position)
        return {name: source for source in ordered for name in source.gives if not self.awaits(name)}

    def awaits(self, sample_property: str) -> bool:
        return any(sample_property in source.gives for source in self.count.awaiting_choice)

    @property
    def curve(self) -> Curve:
        return self.givers["curve"].curve if "curve" in self.givers else ()

    @property
    def non_plastic(self) -> bool:
        return "non_plastic" in self.givers and bool(self.givers["non_plastic"].result("non_plastic"))

    @cached_property
    def grain_rounding(self) -> Places:
        return grain_rounding(self.givers["curve"].revision)

    @cached_property
    def density_parts(self) -> list[Source]:
        """The pycnometer and siphon sheets that the particle density comes from."""
        giver = self.givers.get("particle_density")
        if giver is None or not giver.revision.method.part:
            return []
        return [source for source in self.count.counting if source.revision.method.part]

    @cached_property
    def paste_sieve(self) -> float:
        """What the soil passed before its limits were tested."""
        cell = moistures.paste_cell(self.givers.get("plastic_limit"))
        return PASTE_SIEVES[cell.offered if cell else moistures.FINES_MOISTURE]

    @cached_property
    def equivalent_moisture(self) -> Value | None:
        """A moisture test's own figure for that part."""
        is_that_part = self.paste_sieve == PASTE_SIEVES[moistures.FINES_MOISTURE]
        return moistures.equivalent(self.givers.get(moistures.FINES_MOISTURE)) if is_that_part else None

    @cached_property
    def too_coarse_for_whole_moisture(self) -> bool:
        revisions = (source.revision for source in self.count.counting)
        return fractions.too_coarse_for_whole_moisture(revisions, self.paste_sieve)

    @cached_property
    def measured(self) -> dict[str, Value]:
        """The values that stand on a sheet."""
        given = (name for name in self.givers if name in PROPERTIES and name not in WORKED_OUT)
        found = {name: result_value(self.givers[name], name, stress_unit=self.stress_unit) for name in given}
        if self.density_parts:
            found["particle_density"] = fractions.particle_density(self.density_parts, self.curve)
        if "moisture" not in found and not self.awaits("moisture"):
            found["moisture"] = moistures.behind_dry_density(self.givers.get("dry_density"))
        return {value.of.name: value for value in (*found.values(), *self._grain_groups()) if value}

    @cached_property
    def phases(self) -> Outcome | None:
        if not all(name in self.measured for name in PHASE_INPUTS):
            return None
        known = {name: self.measured[name].exact for name in PHASE_INPUTS}
        return PHASES.run(readings_from(PHASES, {**known, "dry_density_places": self.dry_density_places}))

    @cached_property
    def values(self) -> dict[str, Value]:
        """All that is known, in the order of `PROPERTIES`."""
        worked = (*self._phases(), *self._dry_density(), *self._indices())
        found = self.measured | {value.of.name: value for value in worked}
        return {name: found[name] for name in PROPERTIES if name in found}

    @cached_property
    def own_fines_moisture(self) -> Value | None:
        """The moisture of the part whose limits were tested, where it is given and the whole soil's will not do."""
        if self.awaits("fines_moisture"):
            return None
        if self.equivalent_moisture:
            return self.equivalent_moisture
        if "moisture" in self.givers and self.curve and not self.too_coarse_for_whole_moisture:
            return None
        return moistures.beside_limits(self.givers.get("plastic_limit"))

    @property
    def fines_moisture(self) -> Value | None:
        """The moisture for the liquidity index."""
        if self.own_fines_moisture or self.too_coarse_for_whole_moisture or self.awaits("curve"):
            return self.own_fines_moisture
        return self.measured.get("moisture")

    def _grain_groups(self) -> Iterator[Value]:
        for name in GRAIN_GROUPS:
            if (share := between(self.curve, *SHARES[name])) is not None:
                yield Value(PROPERTIES[name], share, self.grain_rounding(share), (self.givers["curve"],))

    def _phases(self) -> Iterator[Value]:
        if self.phases and not self.phases.problems:
            sources = sources_of(*(self.measured[name] for name in PHASE_INPUTS))
            for name, printed in self.phases.reported.items():
                yield Value(PROPERTIES[name], getattr(self.phases.results, name), Decimal(str(printed)), sources)

    def _dry_density(self) -> Iterator[Value]:
        moisture, bulk = self.measured.get("moisture"), self.measured.get("bulk_density")
        if not (moisture and bulk):
            return
        own, behind = result_value(bulk.sources[0], "dry_density"), moistures.behind_dry_density(bulk.sources[0])
        # At the same moisture the sheet's own figure stands, or the two could differ in the last digit.
        if own and behind and behind.printed == moisture.printed and not self.dry_density_places:
            yield replace(own, sources=sources_of(bulk, moisture))
        else:
            exact = bulk.exact / (1 + 0.01 * moisture.exact)
            printed = Places(self.dry_density_places or HUNDREDTH.places)(exact)
            yield Value(PROPERTIES["dry_density"], exact, printed, sources_of(bulk, moisture))

    def _indices(self) -> Iterator[Value]:
        if self.own_fines_moisture:
            yield self.own_fines_moisture
        liquid, plastic = self.measured.get("liquid_limit"), self.measured.get("plastic_limit")
        if self.non_plastic or not (liquid and plastic) or liquid.printed <= plastic.printed:
            return
        sheet, index = liquid.sources[0].revision, float(liquid.printed - plastic.printed)
        sources, apparatus = sources_of(liquid, plastic), liquid.apparatus
        printed = digits_of(sheet, "plasticity_index", otherwise=TENTH)(index)
        yield Value(PROPERTIES["plasticity_index"], index, printed, sources, apparatus=apparatus)
        if moisture := self.fines_moisture:
            exact = liquidity_index(moisture.exact, float(plastic.printed), index, AsGiven())
            printed = digits_of(sheet, "liquidity_index", otherwise=HUNDREDTH)(exact)
            sources = sources_of(liquid, plastic, moisture)
            yield Value(PROPERTIES["liquidity_index"], exact, printed, sources, apparatus=apparatus)


def derive(samples: Iterable[Sample], *, approved_only: bool, favoured: Record | None = None) -> list[Derived]:
    """
    In the samples' order, and in three or four queries however many they are.

    Reports pass `approved_only`. Staff also see sheets and amendments that are not approved yet, as provisional.
    A `favoured` record counts whatever its rivals, so that its reviewer sees what it would give.
    """
    found = sources_by_sample(samples, approved_only=approved_only)
    prefetch_related_objects(list(samples), "project")
    return [
        Derived(
            sample, count(found[sample.pk], favoured), sample.project.stress_unit, sample.project.dry_density_places
        )
        for sample in samples
    ]


def derive_one(sample: Sample, *, approved_only: bool, favoured: Record | None = None) -> Derived:
    return derive([sample], approved_only=approved_only, favoured=favoured)[0]


def sources_by_sample(
    samples: Iterable[Sample], *, approved_only: bool, tests: Collection[str] = ()
) -> defaultdict[int, list[Source]]:
    """Each record that has results, by its sample's id. With `tests`, of those tests only."""
    records = Record.objects.filter(sample__in=samples).live()
    if tests:
        records = records.filter(test__in=tests)
    # Records first: a revision is never deleted, so each one that they name is still there below.
    listed = list(records)
    read = Revision.objects.filter(record__in=records, results__isnull=False).defer("typed", "checks")
    revisions = {revision.pk: revision for revision in read}
    borrowed = defaultdict(set)
    borrowings = Borrowing.objects.filter(revision__record__in=records)
    for revision_id, name in borrowings.values_list("revision_id", "sample_property"):
        borrowed[revision_id].add(name)
    found: defaultdict[int, list[Source]] = defaultdict(list)
    for record in listed:
        wanted = (record.approved_id,) if approved_only else (record.current_id, record.approved_id)
        if revision := next((revisions[pk] for pk in wanted if pk in revisions), None):
            found[record.sample_id].append(Source(record, revision, frozenset(borrowed.get(revision.pk, ()))))
    return found
