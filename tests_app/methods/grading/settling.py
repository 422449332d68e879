"""From each hydrometer reading to a grain size and its share: TCVN 4198, 5.3.5.2 and 14 TCN 129, 3.6.2."""

from dataclasses import dataclass
from math import sqrt

from labsite.text import Text

from ..core.readings import Unavailable
from ..core.tables import interpolate
from ..core.work import Work
from . import figures, tables
from .readings import Observation, Sedimentation
from .standards import Standard
from .stem import depth_at_lowest_mark, distances, in_short_form, short_correction

GRAVITY = 981
TYPE_A_DENSITY = 2.65
RUN_ON = 2  # divisions past an end mark
EARLIEST_READING = 10  # s: the hydrometer is not yet in the cylinder


@dataclass(frozen=True)
class Settled:
    corrected: float
    depth: float
    size: float


def diameter(viscosity: float, depth: float, particle_density: float, time: float) -> float:
    """Stokes's law, formula (10): mm from poise, cm, g/cm³ and s.

    >>> round(diameter(0.01005, depth=10, particle_density=2.65, time=1000), 5)
    0.01057
    """
    return sqrt(1800 * viscosity * depth / (GRAVITY * (particle_density - 1) * time))


def passing(kind: str, corrected: float, particle_density: float, mass: float, share: float) -> float:
    """Formulas (11) and (12), in %, where `mass` grams stand for `share` % of the soil.

    >>> round(passing("A", 20, 2.65, mass=40, share=80), 6), round(passing("B", 15, 2.5, mass=50, share=100), 6)
    (40.0, 50.0)
    """
    factor = particle_density / (particle_density - 1)
    if kind == "A":
        factor *= (TYPE_A_DENSITY - 1) / TYPE_A_DENSITY
    return factor * corrected / mass * share


def settle(standard: Standard, sheet: Sedimentation, work: Work) -> dict[Observation, Settled]:
    """By time."""
    hydrometer = sheet.hydrometer
    with work.attempt():  # so that a fault in the marks does not hide one in the bulb
        depth_at_lowest_mark(hydrometer, hydrometer.bulb_volume, work)
    marks = distances(hydrometer, work)
    lowest = depth_at_lowest_mark(hydrometer, hydrometer.bulb_volume, work)
    meniscus = short_correction(hydrometer.type, hydrometer.meniscus)
    dispersant = short_correction(hydrometer.type, hydrometer.dispersant)
    readings = in_short_form(hydrometer.type, [(row, Observation.reading) for row in sheet.observations])

    temperatures: dict[Observation, float] = {}
    with work.attempt():
        temperatures = _temperatures(sheet.observations, work)

    def step(row: Observation) -> Settled:
        level = readings.get((row, Observation.reading), row.reading) + meniscus
        depth = interpolate(marks, level) + lowest
        if not min(marks) - RUN_ON <= round(level, 9) <= max(marks) + RUN_ON or round(depth, 9) <= 0:
            message = Text(
                "With the meniscus this is {level}, off the stem, which is calibrated from {low} to {high}. "
                "Check the reading and the hydrometer type.",
                level=level,
                low=min(marks),
                high=max(marks),
            )
            work.refuse(row, Observation.reading, message)
        if row not in temperatures:
            raise Unavailable(row.path)
        warmth = interpolate(tables.TEMPERATURE_CORRECTION[hydrometer.type], temperatures[row])
        viscosity = interpolate(tables.VISCOSITY, temperatures[row])
        corrected = level + warmth - dispersant
        for figure, value in (
            (figures.TEMPERATURE, temperatures[row]),
            (figures.MENISCUS, meniscus),
            (figures.TEMPERATURE_CORRECTION, warmth),
            (figures.DISPERSANT, dispersant),
            (figures.WHOLE_CORRECTION, warmth + meniscus - dispersant),
            (figures.CORRECTED, corrected),
            (figures.VISCOSITY, viscosity),
            (figures.DEPTH, depth),
            (figures.MINUTES, row.time / 60),
        ):
            work.show(row, figure, value)
        size = diameter(viscosity, depth, sheet.particle_density, row.time)
        work.show(row, figures.DIAMETER, size)
        return Settled(corrected, depth, size)

    settled = work.each(sheet.observations, step)
    rows = sorted(settled, key=lambda row: (row.time, -settled[row].size, temperatures[row], row.omitted))
    _check(standard, rows, max((temperatures[row] for row in rows), default=0), work)
    return {row: settled[row] for row in rows}


def _temperatures(rows: list[Observation], work: Work) -> dict[Observation, float]:
    """A blank takes that of the next reading that has one, as 5.3.4.6 measures once for four; else the one before."""
    typed = work.each(rows, lambda row: (row.time, row.temperature))
    known = sorted((time, temperature) for time, temperature in typed.values() if temperature is not None)
    if not known:
        work.lack(rows[0], Observation.temperature, Text("Give the temperature with at least one reading."))
    return {
        row: own if own is not None else next((later for at, later in known if at >= time), known[-1][1])
        for row, (time, own) in typed.items()
    }


def _check(standard: Standard, rows: list[Observation], warmest: float, work: Work) -> None:
    if warmest > tables.TABLE_END:
        message = Text(
            "The suspension reached {temperature} °C, and the standard's table of corrections ends at 30 °C. "
            "The table was extended from the density of water.",
            temperature=warmest,
        )
        work.warn("outside_table", standard.clauses.temperature, message)
    if omitted := [row for row in rows if row.omitted]:
        for row in omitted:
            work.leave_out(row)
        message = Text("The curve leaves out the reading at {times} s.", times=[row.time for row in omitted])
        work.warn("point_omitted", standard.clauses.curve, message)
    if rows and rows[0].time < EARLIEST_READING:
        message = Text("The first reading is at {time} s. Times are in seconds, not minutes.", time=rows[0].time)
        work.note("early_reading", standard.clauses.readings, message)
