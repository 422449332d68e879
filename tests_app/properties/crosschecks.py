"""Where one test of a sample contradicts another. docs/desk/summary-table.md gives the reasons for the thresholds."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal

from labsite.text import Text
from tests_app.methods.core.curve import passing_at
from tests_app.methods.moisture.calculation import MOST_COARSE
from tests_app.models import Record

from . import moistures
from .counting import Source
from .derived import HUNDREDTH, PHASE_INPUTS, TENTH, Derived
from .values import result_value, sources_of

PARTICLE_DENSITY_GAP = Decimal("0.02")
MOISTURE_GAP = Decimal("2.0")
VOID_RATIO_GAP = Decimal("0.05")
MUCH_CLAY, LOW_INDEX = 30, 7
LITTLE_CLAY, HIGH_INDEX = 10, 17


@dataclass(frozen=True)
class Finding:
    code: str
    message: Text
    records: tuple[Record, ...]


def cross_checks(derived: Derived) -> list[Finding]:
    checks = (
        _phases,
        _particle_density,
        _both_parts,
        _clay_and_index,
        _moistures,
        _void_ratios,
        _liquidity,
        _given_twice,
    )
    return [finding for check in checks for finding in check(derived)]


def _finding(code: str, message: Text, sources: Iterable[Source]) -> Finding:
    return Finding(code, message, tuple(dict.fromkeys(source.record for source in sources)))


def _phases(derived: Derived) -> Iterator[Finding]:
    if derived.phases:
        sources = sources_of(*(derived.measured[name] for name in PHASE_INPUTS))
        yield from (_finding("impossible_phases", problem.message, sources) for problem in derived.phases.problems)
        yield from (_finding(check.code, check.in_full, sources) for check in derived.phases.work.checks)


def _particle_density(derived: Derived) -> Iterator[Finding]:
    """The hydrometer needs that of the part under 2 mm."""
    fine, user = derived.givers.get("fine_particle_density"), derived.givers.get("assumed_particle_density")
    measured = fine and result_value(fine, "particle_density", fine.revision.result_for("fine_particle_density"))
    if not derived.density_parts:
        measured = measured or derived.measured.get("particle_density")
    if not (measured and user):
        return
    assumed = HUNDREDTH(user.result("assumed_particle_density"))
    if abs(assumed - measured.printed) > PARTICLE_DENSITY_GAP:
        message = Text(
            "The hydrometer sheet uses a particle density of {assumed} g/cm³, but {measured} g/cm³ was measured.",
            assumed=assumed,
            measured=measured.printed,
        )
        yield _finding("particle_density_differs", message, (user, *measured.sources))


def _both_parts(derived: Derived) -> Iterator[Finding]:
    if derived.density_parts and "particle_density" not in derived.measured:
        message = Text(
            "The particle density was measured on both sides of 2 mm. "
            "Give the share over 2 mm on either sheet, or test the particle size, to have that of the whole soil."
        )
        yield _finding("needs_coarse_share", message, derived.density_parts)


def _clay_and_index(derived: Derived) -> Iterator[Finding]:
    """The limits are tested on the part that passed a sieve, so clay is taken as a share of that part."""
    clay, paste = derived.values.get("clay"), passing_at(derived.curve, derived.paste_sieve)
    index = derived.values.get("plasticity_index")
    if not (clay and paste and (index or derived.non_plastic)):
        return
    share, plasticity = TENTH(100 * clay.exact / paste), index.printed if index else 0
    if (share >= MUCH_CLAY and plasticity <= LOW_INDEX) or (share < LITTLE_CLAY and plasticity > HIGH_INDEX):
        message = Text(
            "Clay is {share} % of the part under {size} mm, which does not fit Ip = {index}. Check both tests.",
            size=derived.paste_sieve,
            share=share,
            index=index.printed if index else "NP",
        )
        limits = index.sources if index else (derived.givers["non_plastic"],)
        yield _finding("clay_contradicts_ip", message, (*clay.sources, *limits))


def _moistures(derived: Derived) -> Iterator[Finding]:
    whole = derived.measured.get("moisture")
    fine = derived.equivalent_moisture
    if fine is None and not derived.too_coarse_for_whole_moisture:
        fine = whole
    for own, other in (
        (whole, moistures.behind_dry_density(derived.givers.get("dry_density"))),
        (fine, moistures.beside_limits(derived.givers.get("plastic_limit"))),
    ):
        if own and other and abs(own.printed - other.printed) > MOISTURE_GAP:
            message = Text(
                "The sample's moisture is {own} %, but the sheet “{test}” uses {other} %.",
                own=own.printed,
                other=other.printed,
                test=other.sources[0].revision.method.test.name,
            )
            yield _finding("moistures_differ", message, sources_of(own, other))


def _void_ratios(derived: Derived) -> Iterator[Finding]:
    """An oedometer's specimen has its own, which may rest on typed values that follow no other test."""
    if not (of_sample := derived.values.get("void_ratio")):
        return
    for source in derived.count.counting:
        own = source.revision.reported.get("void_ratio")
        if own and abs(Decimal(own) - of_sample.printed) > VOID_RATIO_GAP:
            message = Text(
                "The sample's void ratio is {own}, but the sheet “{test}” starts from {other}.",
                own=of_sample.printed,
                other=Decimal(own),
                test=source.revision.method.test.name,
            )
            yield _finding("void_ratios_differ", message, (source, *of_sample.sources))


def _liquidity(derived: Derived) -> Iterator[Finding]:
    moisture, index = derived.measured.get("moisture"), derived.values.get("plasticity_index")
    if moisture and index and derived.too_coarse_for_whole_moisture and not derived.own_fines_moisture:
        message = Text(
            "Over {most} % of the soil is coarser than {size} mm, so there is no liquidity index "
            "until the moisture of the finer part is given.",
            size=derived.paste_sieve,
            most=MOST_COARSE,
        )
        yield _finding("needs_equivalent_moisture", message, sources_of(moisture, index))


def _is_one_part(source: Source, name: str, derived: Derived) -> bool:
    return source in derived.density_parts and source.revision.result_for(name) == "particle_density"


def _given_twice(derived: Derived) -> Iterator[Finding]:
    for name, used in derived.measured.items():
        for source in derived.count.counting:
            if name not in source.gives or _is_one_part(source, name, derived):
                continue
            other = result_value(source, name, stress_unit=derived.stress_unit)
            if other and other.printed != used.printed:
                message = Text(
                    "{what}: {used} from “{test}” is used, and not the {other} from “{other_test}”.",
                    what=used.of.label,
                    used=used.text,
                    test=used.sources[0].revision.method.test.name,
                    other=other.text,
                    other_test=source.revision.method.test.name,
                )
                yield _finding("given_twice", message, sources_of(used, other))
