"""Triaxial compression, unconsolidated (UU) and consolidated (CU), by general soil mechanics."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import sqrt
from statistics import fmean
from typing import Any

from labsite.charts.description import Point
from labsite.charts.style import BLACK
from labsite.text import Text

from ..core import envelope
from ..core.envelope import TOTAL, Line, Movable, Strength
from ..core.loads import LEAST, advise_on_unit
from ..core.work import Work
from ..unconfined import axial
from ..unconfined.axial import Loaded
from . import chart, failure
from .failure import Failure
from .readings import Consolidated, Unconsolidated

EFFECTIVE = Movable(Consolidated.eye_effective_cohesion, Consolidated.eye_effective_friction_angle, "′")


@dataclass(frozen=True)
class Results:
    specimens: list[Failure]
    cohesion: float | None
    friction_angle: float | None
    tan_phi: float | None


@dataclass(frozen=True)
class UnconsolidatedResults(Results):
    undrained_strength: float | None


@dataclass(frozen=True)
class ConsolidatedResults(Results):
    effective_cohesion: float | None
    effective_friction_angle: float | None


def unconsolidated(sheet: Unconsolidated, work: Work) -> UnconsolidatedResults:
    found = work.each(sheet.specimens, lambda specimen: failure.unconsolidated(sheet, specimen, work))
    failures = {specimen: each for specimen, (each, _) in found.items()}
    used = _used(failures, work)
    if len(used) != 1:  # one specimen is a test of its own, for the undrained strength alone
        envelope.fail_if_few([each.minor for each in used], LEAST, work)
    total = _envelope(sheet, failures, TOTAL, work)
    _strain_charts({specimen: loaded for specimen, (_, loaded) in found.items() if loaded}, work)
    undrained = fmean(each.deviator / 2 for each in used) if used else None
    return UnconsolidatedResults(list(failures.values()), *_figures(total), undrained)


def consolidated(sheet: Consolidated, work: Work) -> ConsolidatedResults:
    specimens: list[Any] = sheet.specimens
    found = work.each(specimens, lambda specimen: failure.consolidated(sheet, specimen, work))
    failures = {specimen: each for specimen, (each, _) in found.items()}
    envelope.fail_if_few([each.minor for each in _used(failures, work)], LEAST, work)
    total, effective = (_envelope(sheet, failures, stresses, work) for stresses in (TOTAL, EFFECTIVE))
    _strain_charts({specimen: loaded for specimen, (_, loaded) in found.items() if loaded}, work)
    return ConsolidatedResults(list(failures.values()), *_figures(total), *_figures(effective)[:2])


def _used(failures: Mapping[Any, Failure], work: Work) -> list[Failure]:
    envelope.warn_of_omitted([specimen for specimen, each in failures.items() if each.omitted], work)
    advise_on_unit((each.minor for each in failures.values()), work)
    return [each for each in failures.values() if not each.omitted]


def _figures(strength: Strength | None) -> tuple[float | None, float | None, float | None]:
    return (strength.cohesion, strength.friction_angle, strength.tan_phi) if strength else (None, None, None)


def _envelope(sheet: Unconsolidated, failures: Mapping[Any, Failure], stresses: Movable, work: Work) -> Strength | None:
    """The line through the tops of the circles has the slope sin φ and the intercept c cos φ."""
    tops: dict[Any, Point] = {}
    for specimen, each in failures.items():
        minor = each.minor if stresses is TOTAL else each.effective_minor or 0
        tops[specimen] = (minor + each.deviator / 2, each.deviator / 2)
    used = {specimen: top for specimen, top in tops.items() if not failures[specimen].omitted}
    # That line would find friction in mere scatter, since each deviator is in both of its coordinates.
    trend = envelope.least_squares([(failures[each].minor, failures[each].deviator) for each in used])
    line = envelope.envelope(list(used.values())) if trend else None
    if trend and stresses is TOTAL and round(trend.slope, 9) < 0:
        line = envelope.level(list(used.values()))
    strength, drawn = None, envelope.Drawn()
    if line:
        if not 0 <= round(line.slope, 9) < 1:
            message = Text("These stresses give no possible angle of friction. Check the pressures.")
            work.refuse(sheet, Unconsolidated.specimens, message)
        cosine = sqrt(1 - line.slope**2)
        calculated = Strength(line.intercept / cosine, line.slope / cosine)
        strength = stresses.by_eye(sheet, calculated, work)
        if strength:
            cosine = 1 / sqrt(1 + strength.tan_phi**2)
            line = Line(strength.cohesion * cosine, strength.tan_phi * cosine)
        strength = strength or calculated
        envelope.warn_if_held(line, work, stresses.prime)
        envelope.warn_of_scatter(line, used, work, stresses.prime)
        drawn = stresses.drawn(strength, calculated, max(x + y for x, y in tops.values()), work, colour=BLACK)
    if tops:
        work.charts.append(chart.mohr_chart(tops, drawn, stresses.prime, work))
    return strength


def _strain_charts(curves: dict[Any, Loaded], work: Work) -> None:
    if curves:
        title = Text("Deviator against strain, before correction")
        work.charts.append(axial.strain_chart(curves, title, Text("Deviator"), "σ₁ − σ₃", work))
    if pores := chart.pore_chart(curves, work):
        work.charts.append(pores)
