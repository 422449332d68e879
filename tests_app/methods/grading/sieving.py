"""Sieving: TCVN 4198, 5.1.5 and 14 TCN 129, 2.3.4."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import fsum

from labsite.text import Text

from ..core.curve import Curve, CurvePoint, passing_at
from ..core.fields import thousands_hint
from ..core.parallel import smallness
from ..core.quantities import PERCENT
from ..core.readings import Field, Unavailable
from ..core.rounding import TENTH
from ..core.rules import Rule
from ..core.tins import dry_part
from ..core.work import Check, Work
from .figures import DRY_MASS, PASSING, PASSING_MASS, RECOVERED, RETAINED
from .readings import Grading, Sedimentation, Sieve, Sieving
from .standards import Standard

ALLOWED_LOSS = Rule("mass_loss", Text("Greatest loss in sieving"), PERCENT, "1")
MOST_FINES = Rule("needs_hydrometer", Text("Greatest share of fines that needs no hydrometer"), PERCENT, "10")
GROSS_LOSS, MOST_RETAINED = 5, 105
FINES_SIEVE = 0.106  # the ASTM sieve that stands in for 0.1 mm


@dataclass(frozen=True)
class Sieved:
    size: float
    retained: float
    passing: float


@dataclass(frozen=True)
class Stage:
    """The sieving of the whole soil, in %."""

    sieves: list[Sieved] = field(default_factory=list)
    pan: float | None = None
    loss: float | None = None


def loss(recovered: float, taken: float) -> float:
    """How far formula (2) of TCVN 4198 falls short of 100, in %.

    >>> loss(recovered=199, taken=200)
    0.5
    """
    return 100 - 100 * recovered / taken


def used(rows: Sequence[Sieve], work: Work) -> list[Sieve]:
    """Coarse to fine: the rows with a mass, under any blank rows that are coarser than them all."""
    weighed: dict[float, Sieve] = {}

    def add(row: Sieve) -> None:
        size = row.size
        if row.retained is not None and weighed.setdefault(size, row) is not row:
            message = Text("The {size} mm sieve is in row {row} too.", size=size, row=weighed[size].position)
            work.refuse(row, Sieve.size, message)

    work.every(rows, add)
    empty = {row.size: row for row in rows if weighed and row.size > max(weighed)}
    return sorted([*empty.values(), *weighed.values()], key=lambda row: -row.size)


def total(rows: Sequence[Sieve]) -> float:
    return fsum(row.retained or 0 for row in rows)


def check_total(sheet: Grading, stack: Field[list[Sieve]], held: float, mass: float, typed: str, work: Work) -> None:
    """`typed` names the reading that the dry `mass` came from."""
    if TENTH(100 * held / mass) > MOST_RETAINED:
        message = Text(
            "The sieves hold {held} g, out of only {mass} g of dry soil. Check each mass, without its tray.",
            held=held,
            mass=DRY_MASS.rounding(mass),
        )
        work.refuse(sheet, stack, thousands_hint(message, sheet.typed.get(typed)))


def percentages(rows: Sequence[Sieve], mass: float, share: float, work: Work) -> list[Sieved]:
    """TCVN 4198, formulas (3), (5) and (9), where `mass` grams stand for `share` % of the soil."""
    sieves = []
    for count, row in enumerate(rows, 1):
        passed = mass - total(rows[:count])
        sieve = Sieved(row.size, (row.retained or 0) / mass * share, passed / mass * share)
        sieves.append(sieve)
        if row.retained is not None:
            work.show(row, PASSING_MASS, max(passed, 0))
            work.show(row, RETAINED, sieve.retained)
            work.show(row, PASSING, max(sieve.passing, 0))
    if sieves and TENTH(sieves[-1].passing) < 0:
        message = Text(
            "The sieves hold {excess} g more than the dry soil taken, so nothing is shown as passing them.",
            excess=DRY_MASS.rounding(total(rows) - mass),
        )
        work.warn("over_retained", "", message, Text("Check the masses and the moisture."))
    return sieves


def sieve_soil(standard: Standard, sheet: Sieving | Sedimentation, mass: float, work: Work) -> Stage:
    taken = dry_part(mass, sheet.moisture or 0)
    work.show(sheet, DRY_MASS, taken)
    rows = used(sheet.sieves, work)
    if not rows:
        raise Unavailable
    check_total(sheet, Sieving.sieves, total(rows), taken, "mass", work)
    base, lost = taken, None
    if sheet.pan is not None:
        recovered = total(rows) + sheet.pan
        work.show(sheet, RECOVERED, recovered)
        lost = loss(recovered, taken)
        _check_loss(standard, lost, work)
        if standard.of_recovered_mass and abs(TENTH(lost)) <= GROSS_LOSS:
            base = recovered
    sieves = percentages(rows, base, 100, work)
    _advise_on_mass(standard, [CurvePoint(sieve.size, sieve.passing) for sieve in sieves], taken, work)
    return Stage(sieves, None if sheet.pan is None else 100 * sheet.pan / base, lost)


def check_fines(standard: Standard, stage: Stage, work: Work) -> None:
    """For a test that ends with the sieves."""
    last = stage.sieves[-1]
    if stage.pan is None:
        message = Text(
            "The pan was not weighed: what passed {size} mm is found by difference, and the loss is not checked.",
            size=last.size,
        )
        work.warn("pan_by_difference", standard.clauses.loss, message)
    fines = TENTH(last.passing if stage.pan is None else stage.pan)
    if fines > work.rule(MOST_FINES) and last.size <= FINES_SIEVE:
        message = Text(
            "{fines} % passed the {size} mm sieve. Above {most} %, that part must be analysed by hydrometer.",
            most=work.rule(MOST_FINES),
            fines=fines,
            size=last.size,
        )
        work.warn("needs_hydrometer", standard.clauses.fines, message)


def least_mass(standard: Standard, curve: Curve) -> int:
    """The dry grams to take of a soil with this curve."""
    masses = [standard.least_mass]
    for size, percent, mass in standard.least_masses:
        passing = passing_at(curve, size)
        if passing is not None and TENTH(100 - passing) > percent:
            masses.append(mass)
    return max(masses)


def _check_loss(standard: Standard, lost: float, work: Work) -> None:
    printed, limit = TENTH(lost), work.rule(ALLOWED_LOSS)
    if abs(printed) <= limit:
        return
    message = Text("The loss in sieving is {loss} %, and the limit is ±{limit} %.", loss=printed, limit=limit)
    gross, advice = abs(printed) > GROSS_LOSS, Text("Check the masses, or repeat the test.")
    if gross:
        message = Text("{message} Percentages are of the mass taken.", message=message)
        advice = Text("Check the masses and the moisture, or repeat the test.")
        if printed > 0:
            advice = Text("If the wash water was thrown away, leave the pan blank; otherwise repeat the test.")
    elif standard.of_recovered_mass:
        message = Text("{message} Percentages are of the mass recovered.", message=message)
    level = "fail" if gross else standard.loss_level
    work.checks.append(Check("mass_loss", level, standard.clauses.loss, message, advice))


def _advise_on_mass(standard: Standard, curve: Curve, taken: float, work: Work) -> None:
    least, printed = least_mass(standard, curve), DRY_MASS.rounding(taken)
    if printed < least:
        message = Text("{mass} g of dry soil was sieved, and this grading needs {least} g.", mass=printed, least=least)
        level = smallness(printed, least)
        work.checks.append(
            Check("small_specimen", level, standard.clauses.least_mass, message, Text("Take more soil."))
        )
