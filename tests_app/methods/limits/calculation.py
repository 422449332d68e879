"""Liquid and plastic limits, and the indices that follow from them: 14 TCN 128-2002 and TCVN 4197:2012."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from labsite.numbers import Rounding
from labsite.text import Text

from ..core import quantities
from ..core.drying import advise_on_drying
from ..core.parallel import smallness
from ..core.rounding import HUNDREDTH, TENTH
from ..core.rules import Rule
from ..core.sheet import qualified
from ..core.tins import Tin, tin_moisture
from ..core.work import Check, Figure, Work
from . import properties
from .liquid import LIQUID_LIMIT, mean_of_parallel
from .readings import Limits, Tcn128

PLASTIC_LIMIT = properties.PLASTIC_LIMIT.figure()
PLASTICITY_INDEX = properties.PLASTICITY_INDEX.figure()
LIQUIDITY_INDEX = qualified(properties.LIQUIDITY_INDEX.figure(optional=True), Text("at this sheet's natural moisture"))
RETAINED = Figure("retained_05", Text("Share over 0.5 mm"), TENTH, "%")

LEAST_THREADS = Rule("least_mass", Text("Least mass of threads in a tin"), quantities.SOIL_MASS, "10")
HOTTEST_PREPARATION = Rule(
    "dried_before_test", Text("Hottest drying before the test"), quantities.OVEN_TEMPERATURE, "60"
)


@dataclass(frozen=True)
class Results:
    """`specimens` are those of the plastic limit."""

    specimens: list[float]
    liquid_limit: float | None
    plastic_limit: float | None
    plasticity_index: float | None
    liquidity_index: float | None
    non_plastic: bool


def plasticity_index(liquid_limit: float, plastic_limit: float) -> float:
    """Ip = WL − Wp, in %, from the limits as printed (section 3).

    >>> plasticity_index(44.06, 23.54)
    20.6
    """
    return float(TENTH(liquid_limit) - TENTH(plastic_limit))


def liquidity_index(
    moisture: float, plastic_limit: float, plasticity_index: float, rounding: Rounding = TENTH
) -> float:
    """IL = (Wₐ − Wp) / Ip, a ratio, from the values as printed (section 4).

    >>> liquidity_index(28.5, 23.54, 20.0)
    0.25
    """
    return float(TENTH(moisture) - rounding(plastic_limit)) / plasticity_index


def calculate(liquid_limit: Callable[[Any, Work], float | None], sheet: Limits, work: Work) -> Results:
    liquid = index = liquidity = None
    with work.attempt():
        liquid = liquid_limit(sheet, work)
    threads = work.each(sheet.plastic_tins, lambda tin: tin_moisture(tin, work))
    plastic = mean_of_parallel(threads, PLASTIC_LIMIT, "14 TCN 128, 2.5.3" if isinstance(sheet, Tcn128) else "", work)
    if liquid is not None and plastic is not None:
        index = float(work.printed(LIQUID_LIMIT, liquid) - work.printed(PLASTIC_LIMIT, plastic))

    non_plastic = sheet.non_plastic or (index is not None and index <= 0)
    if non_plastic:
        index = None
        for figure in (LIQUID_LIMIT, PLASTIC_LIMIT, PLASTICITY_INDEX):
            # A limit that was measured is shown afterwards, and takes the place of this.
            work.say(sheet, figure, "NP")
    elif index is not None and plastic is not None and sheet.moisture is not None:
        liquidity = liquidity_index(sheet.moisture, plastic, index, work.rounding(PLASTIC_LIMIT))

    with work.attempt():
        _advise_on_threads(sheet, list(threads), work)
        _advise_on_preparation(sheet, work)
        advise_on_drying(sheet, work, fine=True)
    return Results(list(threads.values()), liquid, plastic, index, liquidity, non_plastic)


def _advise_on_threads(sheet: Limits, tins: list[Tin], work: Work) -> None:
    masses, least = {tin.position: HUNDREDTH(tin.wet - tin.tare) for tin in tins}, work.rule(LEAST_THREADS)
    if small := [position for position, mass in masses.items() if mass < least]:
        message = Text("The threads in tin {rows} weigh under {least} g.", rows=small, least=least)
        level = smallness(min(masses.values()), least)
        work.checks.append(Check("small_specimen", level, "14 TCN 128, 2.5.2 e", message, Text("Roll more.")))
    if sheet.non_plastic and tins:
        message = Text("The soil is marked non-plastic, yet threads were weighed. Check which is right.")
        work.note("threads_of_non_plastic", "14 TCN 128, 2.5.2", message)
    if not (sheet.non_plastic or sheet.plastic_tins):
        message = Text("There is no plastic limit. Roll threads, or mark the soil as non-plastic.")
        work.note("needs_plastic_limit", "14 TCN 128, 2.5.2", message)


def _advise_on_preparation(sheet: Limits, work: Work) -> None:
    if isinstance(sheet, Tcn128) and sheet.passing_05 is not None:
        work.show(sheet, RETAINED, 100 - sheet.passing_05)
    most = work.rule(HOTTEST_PREPARATION)
    if sheet.preparation_temperature is not None and sheet.preparation_temperature > float(most):
        message = Text(
            "The soil was dried at {temperature} °C before the test. Above {most} °C its limits change.",
            temperature=sheet.preparation_temperature,
            most=most,
        )
        work.warn("dried_before_test", "14 TCN 128, 2.2", message, Text("Use soil that was only air-dried."))
    if sheet.organic and sheet.sieving == "dry":
        message, advice = Text("This organic soil was sieved dry."), Text("Wash it through the sieve instead.")
        work.warn("needs_wet_sieving", "14 TCN 128, 2.3.2.2 a", message, advice)
