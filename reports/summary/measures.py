"""One sample's figures as printed cells, each under what it is of."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from labsite.text import Text
from tests_app.methods.core.curve import bands
from tests_app.methods.core.properties import Property
from tests_app.methods.grading.properties import GRAIN_SCATTER
from tests_app.properties.counting import Source
from tests_app.properties.derived import Derived
from tests_app.properties.values import PROPERTIES, Value, condition_of

from .table import Cell, Mark, Measure

BAND = "band"
NOT_FOR_NON_PLASTIC = ("liquid_limit", "plastic_limit", "plasticity_index")


def cells_of(derived: Derived, cuts: Sequence[float], unit: str) -> dict[Measure, Cell]:
    cells = dict(_grain_cells(derived, cuts))
    cells |= (_cell(derived, value) for value in derived.values.values())
    for name, source in derived.givers.items():
        if name in PROPERTIES and PROPERTIES[name].by_load:
            cells |= _cells_at_loads(PROPERTIES[name], source, unit)
    if derived.non_plastic:
        source = derived.givers["non_plastic"]
        blank = (name for name in NOT_FOR_NON_PLASTIC if name not in derived.values)
        cells |= {Measure(name): Cell("NP", record=source.record, marks=marks_of((source,))) for name in blank}
    return cells


def marks_of(sources: tuple[Source, ...]) -> tuple[Mark, ...]:
    provisional = (Mark.PROVISIONAL,) if any(source.provisional for source in sources) else ()
    deviation = (Mark.DEVIATION,) if any(source.revision.deviation_reason for source in sources) else ()
    return provisional + deviation


def usual_scatter(measure: Measure, unit: str) -> Decimal | None:
    """In the unit that is printed."""
    if measure.name == BAND:
        return GRAIN_SCATTER
    declared = PROPERTIES[measure.name]
    if declared.usual_scatter is None or not declared.converts:
        return declared.usual_scatter
    return declared.printed(float(declared.usual_scatter), unit)


def _grain_cells(derived: Derived, cuts: Sequence[float]) -> Iterator[tuple[Measure, Cell]]:
    if not (source := derived.givers.get("curve")):
        return
    coarse, fine = source.revision.results.get("unweighed") or (0, 0)  # no sieve told these sizes apart
    for band in bands(derived.curve, [size for size in cuts if not fine < size < coarse]):
        cell = Cell(derived.grain_rounding(band.percent), 1, source.record, marks_of((source,)), band.percent)
        yield Measure(BAND, ends=(band.coarse, band.fine)), cell


def _cell(derived: Derived, value: Value) -> tuple[Measure, Cell]:
    name, marks = value.of.name, marks_of(value.sources)
    if name == "saturation" and derived.phases and derived.phases.work.checks:
        marks += (Mark.OVERSATURATED,)
    key, variant, remark = value.apparatus_key, value.apparatus, None if value.apparatus else value.remark
    if name in derived.givers and (scheme := _scheme(value.of, derived.givers[name])):
        key, variant, remark = scheme.in_language("en"), scheme, None
    printed = value.of.rounding.written(value.printed)
    return Measure(name, variant=key), Cell(printed, 1, value.record, marks, value.exact, variant, remark)


def _cells_at_loads(declared: Property, source: Source, unit: str) -> Iterator[tuple[Measure, Cell]]:
    scheme, marks = _scheme(declared, source), marks_of((source,))
    for load, exact in declared.at_loads(source.result(declared.name)).items():
        cell = Cell(
            declared.printed(exact, unit, source.revision.readings.get("rules")), 1, source.record, marks, exact, scheme
        )
        yield Measure(declared.name, load, scheme.in_language("en") if scheme else ""), cell


def _scheme(declared: Property, source: Source) -> Text | None:
    """Strengths found by different schemes are different quantities (TCVN 9362, A.1.2)."""
    return condition_of(source, declared) if source.revision.results.get("scheme") else None
