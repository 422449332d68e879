"""Proctor compaction by TCVN 12790:2020, with its correction for oversize (Annexes A and B)."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

from labsite.text import Text

from ..core import quantities
from ..core.fields import Choice, Flag, Number, OptionalNumber, Rows, Words
from ..core.layout import Entries, Section
from ..core.properties import DENSITY
from ..core.quantities import Quantity
from ..core.readings import is_blank
from ..core.rounding import TENTH, THOUSANDTH
from ..core.rules import Rule
from ..core.sheet import CONDITIONS
from ..core.tins import dry_part
from ..core.work import Figure, Work
from . import calculation, sheet
from .apparatus import EFFORT, ENERGY, energy
from .calculation import Compacted, Specimen
from .chart import chart
from .mixing import AFTER, BEFORE, corrected, mixed
from .readings import InMould, Point

PEAKS = tuple(  # clause 9 prints densities to 0.001
    replace(figure, rounding=THOUSANDTH) if figure.unit == DENSITY else figure
    for figure in (*BEFORE, *AFTER, *calculation.CALCULATED)
)
MAXIMUM, OPTIMUM = PEAKS[:2]
MOISTURE = Figure("used_oversize_moisture", Text("Moisture of the oversize, as used"), TENTH, "%")
PERCENT = Figure("oversize_percent", Text("Share of oversize"), TENTH, "%", "P", optional=True)
GRAVITY = Figure(
    "oversize_gravity", Text("Bulk specific gravity of the oversize"), THOUSANDTH, "", "Gsb", optional=True
)
BULK_GRAVITY = Quantity("", 1, 5.5, above_low=True)
OVERSIZE_FROM = Rule(
    "oversize_from", Text("Share of oversize above which the peak is corrected"), quantities.PERCENT, "5.0"
)
WET_POINTS = Rule("wet_points", Text("Fewest points wetter than the optimum"), Quantity("", 0, 6, whole=True), "2")


@dataclass(frozen=True)
class Procedure:
    """Tables 1 and 2, in kg, cm, cm³, mm and %."""

    rammer_mass: float
    drop: float
    layers: int
    volume: int
    tolerance: int
    blows: int
    sieve: float
    most_oversize: int


RAMMERS = {"I": (2.495, 30.5, 3), "II": (4.536, 45.7, 5)}
MOULDS: dict[str, tuple[int, int, int, float, int]] = {
    "A": (943, 14, 25, 4.75, 40),
    "B": (2124, 25, 56, 4.75, 40),
    "C": (943, 14, 25, 19, 30),
    "D": (2124, 25, 56, 19, 30),
}
PROCEDURES = {
    f"{effort}-{way}": Procedure(mass, drop, layers, *mould)
    for effort, (mass, drop, layers) in RAMMERS.items()
    for way, mould in MOULDS.items()
}


def _described(name: str, procedure: Procedure) -> Text:
    return Text(
        "{name}: {mass} kg rammer, {volume} cm³ mould, under {sieve} mm",
        name=name,
        mass=procedure.rammer_mass,
        volume=procedure.volume,
        sieve=procedure.sieve,
    )


class Tcvn12790(InMould):
    procedure = Choice(
        Text("Compaction procedure"), {name: _described(name, each) for name, each in PROCEDURES.items()}
    )
    material_source = Words(Text("Source of the material"), printed="always", usual=True)
    points = Rows(InMould.points.label, Point, start=5, least=1, most=InMould.points.most)

    oversize_percent = OptionalNumber(
        PERCENT.label, quantities.PERCENT, symbol="P", prompt=Text("Or known share of oversize"), printed="never"
    )
    fine_mass = OptionalNumber(Text("Wet mass that passed the sieve"), quantities.SOIL_MASS)
    fine_moisture = OptionalNumber(Text("Moisture of the part that passed"), quantities.MOISTURE)
    oversize_mass = OptionalNumber(Text("Wet mass of the oversize"), quantities.MASS)
    oversize_moisture = Number(Text("Moisture of the oversize"), quantities.MOISTURE, default=2, printed="never")  # 8.7
    oversize_gravity = OptionalNumber(
        GRAVITY.label, BULK_GRAVITY, symbol="Gsb", prompt=Text("Or known bulk specific gravity"), printed="never"
    )
    oven_dry = OptionalNumber(Text("Oversize, oven-dry"), quantities.SOIL_MASS, symbol="A")
    surface_dry = OptionalNumber(Text("Oversize, saturated and surface-dry"), quantities.SOIL_MASS, symbol="B")
    submerged = OptionalNumber(Text("Oversize, in water"), quantities.MASS, symbol="C")
    always_correct = Flag(Text("Correct for any share of oversize"), setting="oversize_always")


SHARE_CELLS = (Tcvn12790.fine_mass, Tcvn12790.fine_moisture, Tcvn12790.oversize_mass)
GRAVITY_CELLS = (Tcvn12790.oven_dry, Tcvn12790.surface_dry, Tcvn12790.submerged)


@dataclass(frozen=True)
class Results(calculation.Results):
    whole_max_dry_density: float | None
    whole_optimum_moisture: float | None
    oversize_percent: float | None
    oversize_gravity: float | None


def oversize_share(fine: float, fine_moisture: float, oversize: float, oversize_moisture: float) -> float:
    """P, in % of the dry mass, from the two wet masses (A.1 to A.4).

    >>> round(oversize_share(8800, 10, oversize=2040, oversize_moisture=2), 6)
    20.0
    """
    dry = dry_part(oversize, oversize_moisture)
    return 100 * dry / (dry + dry_part(fine, fine_moisture))


def calculate(readings: Tcvn12790, work: Work) -> Results:
    calculation.follow_digits(work, MAXIMUM, OPTIMUM)
    percent = gravity = None
    with work.attempt():
        percent = _percent(readings, work)
    with work.attempt():
        gravity = _gravity(readings, work)
    with work.attempt():
        _check_apparatus(readings, percent, work)
    with _uncited(work):
        compacted = calculation.find_peak(readings, work)
    work.chart = chart([compacted.plot], readings.particle_density, work=work)
    whole, top = None, compacted.plot.top
    if percent and (readings.always_correct or TENTH(percent) > work.rule(OVERSIZE_FROM)):
        if gravity is None:
            work.lack(readings, Tcvn12790.oversize_gravity, Text("The correction needs this, or the three masses."))
        work.show(readings, MOISTURE, readings.oversize_moisture)
        whole = top and mixed(top, percent, gravity, readings.oversize_moisture)  # A.5 and A.6
    if top:
        _check_wet_side(compacted, top.moisture, work)
    effort = work.variant = Text("Proctor {name}", name=readings.procedure)
    return Results(
        **vars(compacted.results(_energy(readings), corrected(effort) if whole else effort)),
        whole_max_dry_density=whole.dry_density if whole else None,
        whole_optimum_moisture=whole.moisture if whole else None,
        oversize_percent=percent,
        oversize_gravity=gravity,
    )


@contextmanager
def _uncited(work: Work) -> Iterator[None]:
    """The checks that are shared with 14 TCN 135 are of no clause of this standard."""
    first = len(work.checks)
    try:
        yield
    finally:
        work.checks[first:] = [replace(check, clause="") for check in work.checks[first:]]


def _energy(readings: Tcvn12790) -> float:
    used = PROCEDURES[readings.procedure]
    return energy(used.rammer_mass, used.drop, used.layers, used.blows, readings.mould_volume)


def _weighed(
    readings: Tcvn12790, cells: Sequence[OptionalNumber], known: OptionalNumber, work: Work
) -> list[float] | None:
    """The cells that stand in for a known value, if any of them is filled in."""
    if all(is_blank(readings.typed.get(cell.name)) for cell in cells):
        return None
    if getattr(readings, known.name) is not None:
        work.refuse(readings, known, Text("Give either the masses or a known value, not both."))
    for cell in cells:
        with work.attempt():
            work.need(readings, cell)
    return [work.need(readings, cell) for cell in cells]


def _percent(readings: Tcvn12790, work: Work) -> float | None:
    if weighed := _weighed(readings, SHARE_CELLS, Tcvn12790.oversize_percent, work):
        fine, fine_moisture, oversize = weighed
        return oversize_share(fine, fine_moisture, oversize, readings.oversize_moisture)
    return readings.oversize_percent


def _gravity(readings: Tcvn12790, work: Work) -> float | None:
    """Gsb = A / (B − C) (Annex B)."""
    weighed = _weighed(readings, GRAVITY_CELLS, Tcvn12790.oversize_gravity, work)
    if weighed is None:
        return readings.oversize_gravity
    dry, surface_dry, submerged = weighed
    if surface_dry < dry:
        message = Text("Saturated, the soil cannot weigh less than dry, {dry} g.", dry=dry)
        work.refuse(readings, Tcvn12790.surface_dry, message, too_small=True)
    if submerged >= surface_dry:
        message = Text("In water the specimen must weigh less than in air, {waxed} g.", waxed=surface_dry)
        work.refuse(readings, Tcvn12790.submerged, message)
    return work.possible(readings, Tcvn12790.submerged, GRAVITY.label, BULK_GRAVITY, dry / (surface_dry - submerged))


def _check_apparatus(readings: Tcvn12790, percent: float | None, work: Work) -> None:
    used = PROCEDURES[readings.procedure]
    apparatus = Text(
        "{mass} kg rammer falling {drop} cm, {layers} layers of {blows} blows",
        mass=used.rammer_mass,
        drop=used.drop,
        layers=used.layers,
        blows=used.blows,
    )
    work.say(readings, EFFORT, apparatus)
    if percent is not None and TENTH(percent) > used.most_oversize:
        message = Text(
            "{share} % of the soil is over {size} mm, and procedure {name} allows {most} %.",
            share=TENTH(percent),
            size=used.sieve,
            name=readings.procedure,
            most=used.most_oversize,
        )
        work.fail("oversize_range", "TCVN 12790, 4.2.4", message, Text("Use a procedure that suits this soil."))
    work.show(readings, ENERGY, _energy(readings))
    if round(abs(readings.mould_volume - used.volume), 9) > used.tolerance:
        message = Text(
            "The mould holds {volume} cm³, and procedure {name} needs {nominal} ± {tolerance} cm³.",
            volume=readings.mould_volume,
            name=readings.procedure,
            nominal=used.volume,
            tolerance=used.tolerance,
        )
        work.fail("mould_volume", "TCVN 12790, 5.1", message, Text("Check the procedure and the mould."))


def _check_wet_side(compacted: Compacted, optimum: float, work: Work) -> None:
    used: list[Specimen] = [specimen for point, specimen in compacted.specimens.items() if not point.omitted]
    used.sort(key=lambda specimen: specimen.moisture)
    wetter, least = sum(TENTH(specimen.moisture) > TENTH(optimum) for specimen in used), work.rule(WET_POINTS)
    if wetter < least:
        message = Text(
            "Points wetter than the optimum: {count}. At least {least} are needed.", count=wetter, least=least
        )
    elif len(used) > 1 and THOUSANDTH(used[-1].bulk_density) > THOUSANDTH(used[-2].bulk_density):
        message = Text("The bulk density is still rising at the wettest point.")
    else:
        return
    advice = Text("Add a point wetter than {moisture} %.", moisture=TENTH(used[-1].moisture))
    work.fail("wet_side", "TCVN 12790, 7.5.2", message, advice)


LAYOUT = (
    Section(
        Text("Method and compaction energy"),
        Entries(Tcvn12790.procedure, Tcvn12790.mould, Tcvn12790.mould_mass, Tcvn12790.mould_volume, EFFORT, ENERGY),
        printed=50,
    ),
    Section(Text("Soil characteristics"), Entries(Tcvn12790.material_source, Tcvn12790.particle_density), printed=50),
    sheet.points(Tcvn12790),
    Section(
        Text("Correction for oversize"),
        Entries(*SHARE_CELLS, Tcvn12790.oversize_moisture, MOISTURE, Tcvn12790.oversize_percent),
        Entries(*GRAVITY_CELLS, Tcvn12790.oversize_gravity),
        folded=True,
    ),
    sheet.BY_EYE,
    CONDITIONS,
)
BATCH = sheet.batch(
    Tcvn12790, (MAXIMUM, OPTIMUM), Tcvn12790.procedure, Tcvn12790.mould, Tcvn12790.mould_mass, Tcvn12790.mould_volume
)
