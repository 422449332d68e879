"""What a sample sheet says, as HTML. It goes by the sample's properties, whichever methods gave them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from django.utils.html import format_html, format_html_join

from labsite.charts.description import Chart
from labsite.text import Text
from reports import details
from tests_app.methods.core import units
from tests_app.methods.core.method import Basis
from tests_app.methods.core.properties import Property
from tests_app.methods.core.work import Tabulation
from tests_app.methods.grading.bands import tabulate
from tests_app.properties.counting import Source
from tests_app.properties.derived import Derived
from tests_app.properties.names import Name, names_of, systems_of
from tests_app.properties.values import PROPERTIES, Value
from tests_app.sheets.assessment import Assessment
from tests_app.sheets.borrowed import kept_copies

from . import notes
from .frame import Fact
from .languages import Voice

# A test that gives one of these, and draws a chart, has more to show than the first page can hold.
ON_A_PAGE_OF_THEIR_OWN = {
    "max_dry_density",
    "compression_index",
    "consolidation_void_ratio_at",
    "undrained_strength",
    "cu_cohesion",
    "effective_cohesion",
}
NOT_FOR_NON_PLASTIC = ("liquid_limit", "plastic_limit", "plasticity_index")
PHYSICAL = {None, PROPERTIES["moisture"].family, PROPERTIES["liquid_limit"].family}
PRACTICE_MARK = "†"


class Line(NamedTuple):
    """One with no value is a heading."""

    label: str
    symbol: str = ""
    unit: str = ""
    value: str = ""


@dataclass(frozen=True)
class Panel:
    """A test under several loads: a value at each, what follows from them, and its chart."""

    title: str
    condition: str
    rows: list[list[str]]
    lines: list[Line]
    chart: Chart | None


class TestDone(NamedTuple):
    title: str
    standard: str
    day: str
    tester: str


class Contents:
    """`assessments` are those of the records that count."""

    def __init__(self, derived: Derived, assessments: Sequence[Assessment], say: Voice) -> None:
        self.derived, self.assessments, self.say = derived, assessments, say
        self.unit = derived.sample.project.stress_unit
        self._by_revision = {each.revision.pk: each for each in assessments}
        self._curve = derived.givers.get("curve") if derived.curve else None

    @cached_property
    def annexed(self) -> list[Assessment]:
        """The tests that add their own pages."""
        drawn = (each for each in self.assessments if each.outcome.work.charts)
        return [each for each in drawn if ON_A_PAGE_OF_THEIR_OWN & each.revision.sample_properties()]

    @cached_property
    def names(self) -> list[Fact]:
        """A system that cannot name the soil from these tests is left out."""
        return [
            Fact(
                self.say(name.system.label.in_language("vi")), self._joined((name.symbol, self.say(name.words)), " · ")
            )
            for name in self._names
        ]

    @cached_property
    def physical(self) -> list[Line]:
        found = {value.of.name: self._line(value) for value in self._unplaced if value.of.family in PHYSICAL}
        if self.derived.non_plastic:
            blank = (PROPERTIES[name] for name in NOT_FOR_NON_PLASTIC if name not in found)
            found |= {each.name: Line(self.say(each.label), each.symbol, "", "NP") for each in blank}
        return [found[name] for name in PROPERTIES if name in found]

    def others(self, *, annexed: bool) -> list[Line]:
        """Strength, permeability and the like. Those of the `annexed` tests are on their own pages too."""
        values = (value for value in self._unplaced if value.of.family not in PHYSICAL)
        listed = (value for value in values if annexed or not self._is_on_its_own_page(value))
        spare = [line for panel in self._panels[1:-1] for line in self._listed(panel)]
        return spare + [
            line
            for family, alike in groupby(listed, lambda value: value.of.family)
            for line in (Line(self.say(family and family.title)), *map(self._line, alike))
        ]

    @property
    def grading_chart(self) -> Chart | None:
        return self._chart_of(self._curve) if self._curve else None

    @cached_property
    def bands(self) -> Tabulation | None:
        if not self._curve:
            return None
        unweighed = self._curve.revision.results.get("unweighed", ())
        return tabulate(self.derived.curve, self.derived.grain_rounding, unweighed)

    @cached_property
    def grading(self) -> list[Line]:
        return [self._line(value) for value in self.derived.values.values() if value.sources == (self._curve,)]

    @property
    def panels(self) -> list[Panel]:
        """Two at most, for shear and for compression. Any between them, such as saturated shear, are only listed."""
        return self._panels[:1] + self._panels[1:][-1:]

    @cached_property
    def _panels(self) -> list[Panel]:
        return [self._panel(declared, source) for declared, source in self._by_load]

    @cached_property
    def tests(self) -> list[TestDone]:
        listed = []
        for each in self.assessments:
            revision, method = each.revision, each.revision.method
            mark = PRACTICE_MARK if method.basis is Basis.PRACTICE and method.standard else ""
            title = self.say(method.title_as_done(each.outcome.work))
            standard = f"{method.standard}{mark}" or "—"
            listed.append(TestDone(title, standard, details.day(revision.tested_on), revision.tester_name))
        return listed

    @cached_property
    def remarks(self) -> list[Fact]:
        say, kept = self.say, kept_copies(each.revision for each in self.assessments)
        found = [
            Fact(format_html("{} · {}", say(each.revision.method.test.name), note.label), note.value)
            for each in self.assessments
            for note in notes.of_test(each, kept, say)
        ]
        found += self._from_elsewhere()
        cautions = {say(warning): name.system.label for name in self._names[::-1] for warning in name.warnings}
        if phases := self.derived.phases:
            cautions |= {say(check.message): Text("Caution") for check in phases.work.checks if check.level != "note"}
        found += [Fact(say(label), words) for words, label in cautions.items()]
        if any(test.standard.endswith(PRACTICE_MARK) for test in self.tests):
            found.append(Fact(format_html("({}) {}", PRACTICE_MARK, say(Text("Basis"))), say(notes.PRACTICE)))
        if self._converts:
            found.append(Fact(say(Text("Unit")), say(units.CONVERSION_RULING)))
        return found

    def _from_elsewhere(self) -> Iterator[Fact]:
        """The values that a record only passes on, with the `source` that it names."""
        for source in self.derived.count.counting:
            given = (each for name, each in PROPERTIES.items() if self.derived.givers.get(name) is source)
            if origin := source.revision.results.get("source"):
                names = self._joined(dict.fromkeys(each.symbol or self.say(each.label) for each in given))
                yield Fact(format_html("{} ({})", self.say(source.revision.method.test.name), names), self.say(origin))

    @cached_property
    def _names(self) -> list[Name]:
        named = names_of(self.derived, systems_of(self.derived.sample.project))
        return [name for name in named if not name.missing and (name.symbol or name.words)]

    @property
    def _converts(self) -> bool:
        stresses = self._by_load or any(units.KG_CM2.converts(each.of.unit) for each in self.derived.values.values())
        in_kg = any(each.outcome.work.unit is not units.KPA for each in self.assessments)
        return in_kg or bool(stresses and self.unit != units.KPA.id)

    @cached_property
    def _by_load(self) -> list[tuple[Property, Source]]:
        givers = self.derived.givers
        found = [(each, givers[name]) for name, each in PROPERTIES.items() if each.by_load and name in givers]
        return [(each, source) for each, source in found if source.result(each.name) and not self._annexes(source)]

    @cached_property
    def _unplaced(self) -> list[Value]:
        """The values that stand in no panel, and not with the grading."""
        placed = {value.of.name for pair in self._by_load for value in self._beside(*pair)}
        values = self.derived.values.values()
        return [value for value in values if value.of.name not in placed and value.sources != (self._curve,)]

    def _beside(self, declared: Property, source: Source) -> Iterator[Value]:
        values = self.derived.values.values()
        return (value for value in values if value.sources == (source,) and value.of.family == declared.family)

    def _annexes(self, source: Source) -> bool:
        return any(each.revision.pk == source.revision.pk for each in self.annexed)

    def _is_on_its_own_page(self, value: Value) -> bool:
        """With the very figure of the summary table, which a sheet in another unit lacks."""
        own_unit = self._by_revision[value.sources[0].revision.pk].outcome.work.unit
        return self._annexes(value.sources[0]) and (own_unit.id == self.unit or not value.of.converts)

    def _chart_of(self, source: Source) -> Chart | None:
        return self._by_revision[source.revision.pk].outcome.work.chart

    def _panel(self, declared: Property, source: Source) -> Panel:
        say, unit, revision = self.say, units.named(self.unit), source.revision
        values, rules = declared.at_loads(source.result(declared.name)), revision.readings.get("rules")
        loads = [say(Decimal(f"{unit.from_declared(load):g}")) for load in values]
        figures = [say(declared.printed(value, self.unit, rules)) for value in values.values()]
        condition = say(declared.condition_of(revision.results))
        rows = [
            [self._joined((say(Text("Pressure")), unit.symbol())), *loads],
            [self._joined((declared.symbol, declared.unit_in(self.unit))), *figures],
        ]
        lines = [self._line(value, said=condition) for value in self._beside(declared, source)]
        title = declared.family.title if declared.family else declared.label
        return Panel(say(title), condition, rows, lines, self._chart_of(source))

    def _listed(self, panel: Panel) -> Iterator[Line]:
        (pressure, *loads), (symbol, *figures) = panel.rows
        yield Line(format_html("{} <small>{}</small>", panel.title, panel.condition))
        yield Line(format_html("{}: {}", pressure, self._joined(loads, "; ")), symbol, "", self._joined(figures, "; "))
        yield from panel.lines

    def _line(self, value: Value, said: str = "") -> Line:
        """Its remark is left out where the heading above it has `said` that."""
        label, remark = self.say(value.of.label), self.say(value.remark)
        if remark and remark != said:
            label = format_html("{} <small>({})</small>", label, remark)
        return Line(label, value.of.symbol, value.unit, self.say(value.printed))

    @staticmethod
    def _joined(parts: Iterable[str], between: str = ", ") -> str:
        return format_html_join(between, "{}", ((part,) for part in parts if part))
