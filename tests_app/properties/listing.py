"""A sample's values as its page lists them: by family, and a few beside each test."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from labsite.numbers import plain
from labsite.text import Text, local_number
from tests_app.methods.core import units
from tests_app.methods.core.figures import Figure
from tests_app.methods.core.properties import Property
from tests_app.methods.limits.properties import PLASTICITY_INDEX
from tests_app.models import Record, Revision

from .counting import Source
from .derived import Derived
from .values import PROPERTIES, Value, condition_of, result_value

HEADLINE = 4  # results shown beside a test
OWN = ("mean_moisture", "dry_density", "liquidity_index")  # a sheet's own, which would rival the sample's below


@dataclass(frozen=True)
class Result:
    label: Text
    symbol: str
    text: str
    unit: str
    remark: Text | None = None
    sources: tuple[Source, ...] = ()

    @property
    def key(self) -> tuple[str, str]:
        return str(self.label), self.text

    @property
    def provisional(self) -> bool:
        return any(source.provisional for source in self.sources)


@dataclass(frozen=True)
class Group:
    title: Text
    results: list[Result]

    @property
    def remark(self) -> Text | None:
        """One that all its values share is said once."""
        shared = len({str(result.remark) for result in self.results}) == 1
        return self.results[0].remark if shared else None


def groups(derived: Derived) -> list[Group]:
    """A property of no family stands under the test that gave it."""
    found: defaultdict[str, list[Result]] = defaultdict(list)
    titles: dict[str, Text] = {}
    for of in PROPERTIES.values():
        if results := list(_results(of, derived)):
            title = of.family.title if of.family else results[0].sources[0].revision.method.test.name
            titles.setdefault(str(title), title)
            found[str(title)] += results
    return [Group(titles[key], results) for key, results in found.items()]


def headline(record: Record, stress_unit: str) -> list[Result]:
    revision = record.revision
    if record.struck_out or revision.results is None:
        return []
    source, given = Source(record, revision), [name for name in revision.method.gives if name in PROPERTIES]
    if any(PROPERTIES[name].converts for name in given):  # what the sheet reports is in its own unit
        values = (result_value(source, name, stress_unit=stress_unit) for name in given if name in source.gives)
        return [_of_value(value) for value in values if value][:HEADLINE]
    printed = ((each, revision.reported.get(each.name)) for each in revision.method.figures if each.name not in OWN)
    shown = ((each, text) for each, text in printed if text and (Decimal(text) or not each.optional))
    return [Result(each.label, _symbol(each, revision), local_number(text), each.unit) for each, text in shown][
        :HEADLINE
    ]


def _symbol(figure: Figure, revision: Revision) -> str:
    """None where two results share one, such as a part's and the whole soil's: only their names tell them apart."""
    printed = (each for each in revision.method.figures if revision.reported.get(each.name))
    return figure.symbol if sum(each.symbol == figure.symbol for each in printed) == 1 else ""


def _results(of: Property, derived: Derived) -> Iterator[Result]:
    if value := derived.values.get(of.name):
        yield _of_value(value)
    elif of is PLASTICITY_INDEX and derived.non_plastic:
        yield Result(of.label, of.symbol, "NP", "", Text("Non-plastic"), (derived.givers["non_plastic"],))
    elif of.by_load and (source := derived.givers.get(of.name)):
        yield from _at_loads(of, source, derived.stress_unit)


def _of_value(value: Value) -> Result:
    return Result(value.of.label, value.of.symbol, value.text, value.unit, value.remark, value.sources)


def _at_loads(of: Property, source: Source, stress_unit: str) -> Iterator[Result]:
    unit = units.named(stress_unit)
    for load, exact in of.at_loads(source.result(of.name)).items():
        shown = Decimal(plain(round(unit.from_declared(load), 6)))
        label = Text("{what} ({load} {unit})", what=of.label, load=shown, unit=unit.symbol())
        text = local_number(of.text(exact, stress_unit))
        yield Result(label, of.symbol, text, of.unit_in(stress_unit), condition_of(source, of), (source,))
