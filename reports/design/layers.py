"""A layer's design values as printed lines. They rest on the table's printed figures, so a reader can check them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, NamedTuple

from labsite.charts.description import Chart
from labsite.numbers import Places, plain
from labsite.text import Text
from reports.summary import legend
from reports.summary.table import Block, Cell, Measure, Table
from samples.models import Layer
from tests_app.methods.core import units
from tests_app.methods.core.method import Outcome
from tests_app.methods.design_values import DESIGN_VALUES
from tests_app.properties.values import PROPERTIES

TITLE = Text("Standard and design values")
DENSITY = "bulk_density"
SHEAR = ("shear_at", "saturated_shear_at")
RATIO, SLOPE = Places(2), Places(3)
TOO_VARIABLE = "!"
NOTES = (
    Text("Worked by TCVN 9362:2012, 4.3 and Annex A, from the figures printed in the summary table."),
    Text("State I is for bearing capacity, and state II for deformation. A dash: too few values."),
    Text(
        "c and φ come from one line through all the layer's shear points, so they differ from the means of the "
        "samples' own c and φ."
    ),
)


class Line(NamedTuple):
    """`design` is for limit states I and II. The bulk density has a line for each `side` of its mean."""

    name: str
    label: Text
    symbol: str
    unit: str
    number: int
    standard: Decimal | None
    deviation: Decimal | None
    variation: Decimal | None
    design: tuple[Decimal | None, ...]
    too_variable: bool = False
    side: str = ""

    @property
    def figures(self) -> list[Cell]:
        """Under `headings`, after the three of words."""
        figures = (Decimal(self.number), self.standard, self.deviation, self.variation, *self.design)
        return [Cell(each) for each in figures]


@dataclass(frozen=True)
class Part:
    """What one run of the calculation gives: the density, or the strength by one `scheme`."""

    lines: list[Line]
    warnings: list[Text]
    scheme: Text | None = None
    chart: Chart | None = None


@dataclass(frozen=True)
class Design:
    layer: Layer
    title: Text
    parts: list[Part]
    notes: list[Text]

    @property
    def too_variable(self) -> bool:
        return any(line.too_variable for part in self.parts for line in part.lines)


def designs(table: Table) -> list[Design]:
    """Of each layer that has a density or a shear test."""
    found = (_Layer(table, block).design(block.layer) for block in table.blocks if block.layer)
    return [design for design in found if design.parts]


def headings(table: Table) -> list[Text]:
    first, second = (RATIO(each) for each in table.settings.layout.confidences)
    return [
        Text("Quantity measured"),
        Text("Symbol"),
        Text("Unit"),
        Text("Number of values"),
        Text("Standard value"),
        Text("Standard deviation"),
        Text("Coefficient of variation"),
        Text("Design value I, α = {confidence}", confidence=first),
        Text("Design value II, α = {confidence}", confidence=second),
    ]


def notes(table: Table) -> list[Text]:
    return [*NOTES, *([units.CONVERSION_RULING] if table.project.stress_unit == units.KG_CM2.id else [])]


class _Layer:
    def __init__(self, table: Table, block: Block) -> None:
        self.table, self.block = table, block
        self.layout, self.unit = table.settings.layout, table.project.stress_unit
        self.kept = [
            (measure, cell)
            for row in block.rows
            for measure, cell in row.measured.items()
            if measure.name in (DENSITY, *SHEAR) and not cell.left_out
        ]

    def design(self, layer: Layer) -> Design:
        parts = [*self._density(), *self._strengths()]
        left_out = (each for each in legend.marked(self.table, self.block.rows) if each.left_out)
        said = [each.note for each in left_out if each.measure.name in (DENSITY, *SHEAR)]
        said += [
            Text(
                "{sign} The variation of {symbol} is {variation}, over the project's limit of {limit}.",
                sign=TOO_VARIABLE,
                symbol=line.symbol,
                variation=line.variation,
                limit=self._limit(line.name),
            )
            for part in parts
            for line in part.lines
            if line.too_variable and line.side != "high"
        ]
        said += [warning for part in parts for warning in part.warnings]
        return Design(layer, self.block.title, parts, said)

    def _density(self) -> Iterator[Part]:
        values = [cell.content for measure, cell in self.kept if measure.name == DENSITY]
        if not values:
            return
        declared, outcome = PROPERTIES[DENSITY], DESIGN_VALUES.run({"values": [{"value": str(v)} for v in values]})
        if outcome.problems:
            yield Part([], _warnings(outcome, declared.symbol))
            return
        found, places = outcome.results, max(len(str(value).partition(".")[2]) for value in values)
        labels = {"low": Text("Bulk density, lower value"), "high": Text("Bulk density, upper value")}
        variation = _rounded(RATIO, found.variation)
        lines = [
            Line(
                DENSITY,
                label,
                declared.symbol,
                declared.unit,
                len(values),
                Places(places)(found.mean),
                _rounded(Places(places + 1), found.deviation),
                variation,
                tuple(_rounded(Places(places), value) for value in self._at_confidences(found, side)),
                self._over(DENSITY, variation),
                side,
            )
            for side, label in labels.items()
        ]
        yield Part(lines, _warnings(outcome, declared.symbol))

    def _strengths(self) -> Iterator[Part]:
        alike: defaultdict[tuple[str, str], list[tuple[Measure, Cell]]] = defaultdict(list)
        for measure, cell in self.kept:
            if measure.name in SHEAR:
                alike[measure.name, measure.variant].append((measure, cell))
        for key in sorted(alike, key=lambda key: (SHEAR.index(key[0]), key[1])):
            points, scheme = list(self._points(alike[key])), alike[key][0][1].variant
            outcome = DESIGN_VALUES.run({"unit": self.unit, "points": points})
            lines = [] if outcome.problems else list(self._strength_lines(outcome.results, len(points)))
            chart = outcome.work.chart and replace(outcome.work.chart, labels=())  # c and φ stand beside it
            yield Part(lines, _warnings(outcome, scheme or "c, φ"), scheme, chart)

    def _points(self, cells: Sequence[tuple[Measure, Cell]]) -> Iterator[dict[str, str]]:
        """A sample that repeats a load has their mean in the table, and each of them here."""
        revisions = {revision.record_id: revision for revision in self.table.revisions}
        for measure, cell in cells:
            assert cell.record
            revision, declared = revisions[cell.record.pk], PROPERTIES[measure.name]
            for point in revision.results[revision.result_for(measure.name)]:
                if point["load"] == measure.load:
                    shear = declared.printed(point["value"], self.unit, revision.readings.get("rules"))
                    yield {"normal": plain(units.named(self.unit).from_declared(point["load"])), "shear": str(shear)}

    def _strength_lines(self, found: Any, count: int) -> Iterator[Line]:
        cohesion, angle = PROPERTIES["cohesion"], PROPERTIES["friction_angle"]
        kinds = {
            "cohesion": (cohesion.label, cohesion.symbol, cohesion.unit_in(self.unit)),
            "tan_phi": (Text("Coefficient of friction"), "tan φ", ""),
            "friction_angle": (angle.label, angle.symbol, ""),
        }

        def printed(name: str, value: float | None) -> Decimal | None:
            if value is None or name not in PROPERTIES:
                return _rounded(SLOPE, value)
            return PROPERTIES[name].printed(value, self.unit)

        for name, described in kinds.items():
            standard, deviation = getattr(found, name), getattr(found, f"{name}_deviation", None)
            variation = RATIO(deviation / standard) if standard and deviation is not None else None
            design = tuple(printed(name, value) for value in self._at_confidences(found, name))
            label, symbol, unit = described
            figures = (printed(name, standard), printed(name, deviation), variation, design)
            yield Line(name, label, symbol, unit, count, *figures, self._over(name, variation))

    def _at_confidences(self, found: Any, name: str) -> list[float | None]:
        rows = {row.confidence: getattr(row, name) for row in found.design}
        return [rows.get(confidence) for confidence in self.layout.confidences]

    def _limit(self, name: str) -> float | None:
        return self.layout.most_physical_variation if name == DENSITY else self.layout.most_mechanical_variation

    def _over(self, name: str, variation: Decimal | None) -> bool:
        limit = self._limit(name)
        return limit is not None and variation is not None and variation > Decimal(plain(limit))


def _rounded(rounding: Places, value: float | None) -> Decimal | None:
    return None if value is None else rounding(value)


def _warnings(outcome: Outcome, subject: Text | str) -> list[Text]:
    said = [problem.message for problem in outcome.problems[:1]]
    said += [check.message for check in outcome.work.checks if check.level != "note"]
    return [Text("{subject}: {message}", subject=subject, message=each) for each in said]
