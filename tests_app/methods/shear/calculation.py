"""Direct shear, by general soil mechanics."""

from dataclasses import dataclass

from labsite.text import Text

from ..core import envelope
from ..core.envelope import TOTAL, Strength
from ..core.loads import LEAST, STRESS, advise_on_unit, require_no_gap
from ..core.peak import peak_of
from ..core.properties import AtLoad
from ..core.quantities import Quantity
from ..core.rounding import HUNDREDTH, TENTH
from ..core.rules import Rule
from ..core.work import Figure, Work
from . import chart
from .chart import Curve
from .readings import SCHEMES, STATES, Point, Shear, Specimen

SHEAR_STRESS = Figure("shear_stress", Text("Shear strength"), TENTH, "kPa", "τ")
DISPLACEMENT = Figure("peak_displacement", Text("Displacement at failure"), HUNDREDTH, "mm", "Δl")
FAILURE_DISPLACEMENT = Rule(
    "failure_displacement", Text("Displacement by which a specimen has failed"), Quantity("mm", 0.1, 100), "5"
)


@dataclass(frozen=True)
class Failure:
    normal: float
    shear: float
    displacement: float | None = None
    omitted: bool = False


@dataclass(frozen=True)
class Results:
    specimens: list[Failure]
    cohesion: float | None
    friction_angle: float | None
    tan_phi: float | None
    shear_at: list[AtLoad] | None
    scheme: str
    state: str
    conditions: Text


def calculate(sheet: Shear, work: Work) -> Results:
    require_no_gap(sheet, Shear.specimens, Specimen.reading, work)
    curves: list[Curve] = []
    failures = work.each(sheet.specimens, lambda specimen: _failure(sheet, specimen, curves, work))
    used = {row: (failure.normal, failure.shear) for row, failure in failures.items() if not failure.omitted}
    envelope.warn_of_omitted([row for row in failures if row not in used], work)
    envelope.fail_if_few([normal for normal, _ in used.values()], LEAST, work)
    advise_on_unit((failure.normal for failure in failures.values()), work)

    strength, drawn = None, envelope.Drawn()
    if line := envelope.envelope(list(used.values())):
        calculated = Strength(line.intercept, line.slope)
        by_eye = TOTAL.by_eye(sheet, calculated, work)
        strength = by_eye or calculated
        if not by_eye:
            envelope.warn_if_held(line, work)
        envelope.warn_of_scatter(envelope.Line(strength.cohesion, strength.tan_phi), used, work)
        drawn = TOTAL.drawn(strength, calculated, 1.1 * max(each.normal for each in failures.values()), work)

    omitted = [(failure.normal, failure.shear) for failure in failures.values() if failure.omitted]
    if failures:
        work.charts.append(chart.strength_chart(list(used.values()), omitted, drawn, work))
    if curves:
        work.charts.append(chart.displacement_chart(curves, work))
    work.variant = Text("{scheme}; {state}", scheme=SCHEMES[sheet.scheme], state=STATES[sheet.state])
    return Results(
        specimens=list(failures.values()),
        cohesion=strength.cohesion if strength else None,
        friction_angle=strength.friction_angle if strength else None,
        tan_phi=strength.tan_phi if strength else None,
        shear_at=[AtLoad(*point) for point in used.values()] or None,
        scheme=sheet.scheme,
        state=sheet.state,
        conditions=work.variant,
    )


def _failure(sheet: Shear, specimen: Specimen, curves: list[Curve], work: Work) -> Failure:
    given = [specimen.reading is not None, specimen.shear is not None, len(specimen.curve) > 0]
    if sum(given) > 1:
        message = Text("Give only one of these: the dial at failure, the shear stress, or the readings during shear.")
        work.refuse(specimen, Specimen.reading if given[0] else Specimen.shear, message)
    displacement = None
    if specimen.shear is not None:
        shear = specimen.shear
    elif len(specimen.curve):
        rows = specimen.curve.sorted_by(Point.displacement)
        movements, stresses = rows[Point.displacement], rows[Point.reading] * _ring_factor(sheet, specimen, work)
        peak = peak_of(specimen, movements, stresses, float(work.rule(FAILURE_DISPLACEMENT)), "mm", work)
        shear, displacement = peak.of(stresses), peak.of(movements)
        curves.append(Curve(specimen.normal, movements, stresses, peak))
    else:
        shear = work.need(specimen, Specimen.reading) * _ring_factor(sheet, specimen, work)
    work.possible(specimen, None, SHEAR_STRESS.label, STRESS, shear)
    work.show(specimen, SHEAR_STRESS, shear)
    work.show(specimen, DISPLACEMENT, displacement)
    return Failure(specimen.normal, shear, displacement, specimen.omitted)


def _ring_factor(sheet: Shear, specimen: Specimen, work: Work) -> float:
    if specimen.ring and specimen.ring_factor is None:  # the sheet's factor is another ring's
        work.lack(specimen, Specimen.ring_factor, Text("The register has no factor for this ring. Type it."))
    message = Text("A dial reading needs the ring's factor. Type it, or name a ring from the register.")
    return specimen.ring_factor or work.need(sheet, Shear.ring_factor, message)
