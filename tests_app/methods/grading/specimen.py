"""The hydrometer specimen: its treatment (TCVN 4198, Annex D), and how it joins the sieving of the whole soil."""

from dataclasses import dataclass
from statistics import fmean

from labsite.text import Text

from ..core.parallel import smallness
from ..core.rounding import HUNDREDTH, TENTH
from ..core.tins import dry_part
from ..core.work import Check, Work
from . import figures
from .readings import Sedimentation, Sieve
from .sieving import Sieved, Stage, check_total, percentages, sieve_soil, total, used
from .standards import Standard

WASHING_SIEVE = 0.1


@dataclass(frozen=True)
class Specimen:
    mass: float
    organic: float | None
    salt: float | None


@dataclass(frozen=True)
class Joint:
    """The specimen stands for `share` % of the soil. With no first stage, all of it passed `start`, if known."""

    share: float
    sieves: list[Sieved]
    start: float | None


def salt_mass(residue: float, wash_volume: float) -> float:
    """Formula (D.3), in g, from the grams in 100 cm³.

    >>> salt_mass(0.0625, wash_volume=800)
    0.5
    """
    return residue * wash_volume / 100


def first_stage(standard: Standard, sheet: Sedimentation, work: Work) -> Stage:
    if used(sheet.sieves, work):
        return sieve_soil(standard, sheet, work.need(sheet, Sedimentation.mass), work)
    if sheet.mass is None and sheet.pan is None:
        return Stage()
    message = Text("Give the mass on a sieve, 0 if it held nothing. If there was no sieving, clear the mass and pan.")
    work.lack(sheet, Sedimentation.sieves, message)


def treat(sheet: Sedimentation, work: Work) -> Specimen:
    untreated = mass = dry_part(sheet.specimen_mass, sheet.specimen_moisture or 0)  # formula (8)
    organic = salt = None
    if sheet.mass_after_peroxide is not None:
        mass = sheet.mass_after_peroxide
        if HUNDREDTH(mass) > HUNDREDTH(untreated):
            message = Text("This is more than the {mass} g of dry soil before treatment.", mass=HUNDREDTH(untreated))
            work.refuse(sheet, Sedimentation.mass_after_peroxide, message)
        burnt = max(untreated - mass, 0)
        work.show(sheet, figures.ORGANIC_MASS, burnt)
        organic = 100 * burnt / untreated
    if sheet.salt_residues:
        washed_out = salt_mass(fmean(sheet.salt_residues), work.need(sheet, Sedimentation.wash_volume))
        if HUNDREDTH(mass - washed_out) <= 0:
            message = Text(
                "This makes {salt} g of salt, out of {mass} g of soil. Weigh the residue without its dish.",
                salt=HUNDREDTH(washed_out),
                mass=HUNDREDTH(mass),
            )
            work.refuse(sheet, Sedimentation.salt_residues, message)
        work.show(sheet, figures.SALT_MASS, washed_out)
        mass, salt = mass - washed_out, 100 * washed_out / untreated
    elif sheet.wash_volume is not None:
        work.lack(sheet, Sedimentation.salt_residues, Text("Weigh the salt, or clear the volume of wash water."))
    if organic is not None or salt is not None:
        work.show(sheet, figures.UNTREATED, untreated)
    for figure, content in ((figures.ORGANIC_TREATED, organic), (figures.SALT_TREATED, salt)):
        work.say(sheet, figure, Text("No") if content is None else Text("Yes"))
    return Specimen(mass, organic, salt)


def join(standard: Standard, sheet: Sedimentation, first: Stage, mass: float, work: Work) -> Joint:
    """Formula (9): the specimen's sieves continue those of the first stage."""
    rows = used(sheet.specimen_sieves, work)
    top = sheet.specimen_top or standard.specimen_top
    share, start = 100.0, None
    if first.sieves:
        parent = _parent(standard, first, top, work)
        if top and not sheet.specimen_top and first.sieves[-1].size < top:
            _warn_of_assumed_top(standard, first, parent, work)
        share, rows = max(parent.passing, 0), _finer(rows, parent.size, work)
        # The default gives way to the last sieve, such as the 0.425 mm of an ASTM stack. A typed size does not.
        if rows and first.sieves[-1].size < max(parent.size, sheet.specimen_top or 0):
            message = Text(
                "Both the soil and the specimen were sieved finer than {size} mm. Keep those sieves in one table, "
                "or correct the sieve that the specimen passed.",
                size=top,
            )
            work.refuse(sheet, Sedimentation.specimen_sieves, message)
    elif not rows:
        start = top or WASHING_SIEVE
    else:
        if sheet.specimen_top:
            _finer(rows, sheet.specimen_top, work)
        # A sieve of that very size is on the curve already, and soil on a coarser one overrules the default.
        if top and not any(row.size == top or (row.size > top and row.retained) for row in rows):
            start = top
    check_total(sheet, Sedimentation.specimen_sieves, total(rows), mass, "specimen_mass", work)
    work.show(sheet, figures.SHARE, share)
    work.show(sheet, figures.SUSPENDED, max(mass - total(rows), 0) if rows else None)
    return Joint(share, [*first.sieves, *percentages(rows, mass, share, work)], start)


def _parent(standard: Standard, first: Stage, top: float | None, work: Work) -> Sieved:
    """The sieve of the first stage that the specimen passed."""
    parent = next((sieve for sieve in first.sieves if sieve.size == top), first.sieves[-1])
    if top is not None and parent.size != top:
        message = Text(
            "No {top} mm sieve was used, so the specimen is taken to have passed the last one, {size} mm.",
            top=top,
            size=parent.size,
        )
        work.note("specimen_top", standard.clauses.specimen, message)
    return parent


def _warn_of_assumed_top(standard: Standard, first: Stage, parent: Sieved, work: Work) -> None:
    """The specimen may as well be from the pan (the note to 5.1.5), and would then stand for less of the soil."""
    message = Text(
        "The soil was sieved down to {last} mm, and the sheet does not say which sieve the specimen passed. "
        "It is taken to be {top} mm.",
        last=first.sieves[-1].size,
        top=parent.size,
    )
    advice = Text("Type that sieve: {last} mm if the specimen is from the pan.", last=first.sieves[-1].size)
    work.fail("specimen_top_assumed", standard.clauses.specimen, message, advice)


def specimen_masses(standard: Standard, clay: float) -> tuple[int, int]:
    """The fewest and most grams, for a specimen with this % of clay."""
    return next((least, most) for clay_from, least, most in standard.specimen_masses if TENTH(clay) >= clay_from)


def advise_on_specimen(standard: Standard, mass: float, clay: float | None, work: Work) -> None:
    """With no clay content, any mass that some kind of soil takes will do."""
    least, most = specimen_masses(standard, 100)[0], specimen_masses(standard, 0)[1]
    if clay is not None:
        least, most = specimen_masses(standard, clay)
    printed = HUNDREDTH(mass)
    if not least <= printed <= most:
        message = Text(
            "The hydrometer specimen weighs {mass} g, and this kind of soil takes about {least} to {most} g.",
            mass=printed,
            least=least,
            most=most,
        )
        code = "small_specimen" if printed < least else "large_specimen"
        work.checks.append(Check(code, smallness(printed, least), standard.clauses.specimen, message))


def _finer(rows: list[Sieve], top: float, work: Work) -> list[Sieve]:
    """The sieves under `top`. Soil on any other is refused."""
    for row in rows:
        if row.size >= top and row.retained:
            message = Text("The specimen passed the {top} mm sieve, so this one can hold none of it.", top=top)
            work.refuse(row, Sieve.retained, message)
    return [row for row in rows if row.size < top]
