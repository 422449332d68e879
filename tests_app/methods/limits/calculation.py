"""Liquid and plastic limits, and the indices that follow from them: 14 TCN 128-2002."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from labsite.text import Text

from ..core.drying import advise_on_drying
from ..core.parallel import agree
from ..core.rounding import HUNDREDTH, TENTH
from ..core.tins import Tin, tin_moisture
from ..core.work import Figure, Work
from .liquid import LIQUID_LIMIT, show_masses
from .readings import Limits

PLASTIC_LIMIT = Figure("plastic_limit", Text("Plastic limit"), TENTH, "%", "Wp")
PLASTICITY_INDEX = Figure("plasticity_index", Text("Plasticity index"), TENTH, "%", "Ip")
LIQUIDITY_INDEX = Figure("liquidity_index", Text("Liquidity index"), HUNDREDTH, symbol="IL", optional=True)
RETAINED = Figure("retained_05", Text("Share over 0.5 mm"), TENTH, "%")

LIMIT = Decimal("2.0")
LEAST_THREADS = 10  # g
HOTTEST_PREPARATION = 50  # °C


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


def liquidity_index(moisture: float, plastic_limit: float, plasticity_index: float) -> float:
    """IL = (Wₐ − Wp) / Ip, a ratio, from the values as printed (section 4).

    >>> liquidity_index(28.5, 23.54, 20.0)
    0.25
    """
    return float(TENTH(moisture) - TENTH(plastic_limit)) / plasticity_index


def calculate(liquid_limit: Callable[[Any, Work], float | None], sheet: Limits, work: Work) -> Results:
    liquid = plastic = index = liquidity = None
    with work.attempt():
        liquid = liquid_limit(sheet, work)
    threads = work.each(sheet.plastic_tins, lambda tin: _thread_moisture(tin, work))
    if threads:
        clause = "14 TCN 128, 2.5.3"
        plastic = agree(work, threads, rounding=TENTH, limit=LIMIT, clause=clause, drops_outliers=False).mean
    if liquid is not None and plastic is not None:
        index = plasticity_index(liquid, plastic)

    non_plastic = sheet.non_plastic or (index is not None and index <= 0)
    if non_plastic:
        index = None
        for figure in (LIQUID_LIMIT, PLASTIC_LIMIT, PLASTICITY_INDEX):
            # A limit that was measured is shown afterwards, and takes the place of this.
            work.say(sheet, figure, "NP")
    elif index is not None and plastic is not None and sheet.moisture is not None:
        liquidity = liquidity_index(sheet.moisture, plastic, index)

    with work.attempt():
        _advise_on_threads(sheet, list(threads), work)
        _advise_on_preparation(sheet, work)
        advise_on_drying(sheet, work)
    return Results(list(threads.values()), liquid, plastic, index, liquidity, non_plastic)


def _thread_moisture(tin: Tin, work: Work) -> float:
    moisture = tin_moisture(tin, work)
    show_masses(tin, work)
    return moisture


def _advise_on_threads(sheet: Limits, tins: list[Tin], work: Work) -> None:
    if small := [tin.position for tin in tins if HUNDREDTH(tin.wet - tin.tare) < LEAST_THREADS]:
        message = Text("The threads in tin {rows} weigh under {least} g. Roll more.", rows=small, least=LEAST_THREADS)
        work.note("small_specimen", "14 TCN 128, 2.5.2 e", message)
    if sheet.non_plastic and tins:
        message = Text("The soil is marked non-plastic, yet threads were weighed. Check which is right.")
        work.note("threads_of_non_plastic", "14 TCN 128, 2.5.2", message)
    if not (sheet.non_plastic or sheet.plastic_tins):
        message = Text("There is no plastic limit. Roll threads, or mark the soil as non-plastic.")
        work.note("needs_plastic_limit", "14 TCN 128, 2.5.2", message)


def _advise_on_preparation(sheet: Limits, work: Work) -> None:
    if sheet.passing_05 is not None:
        work.show(sheet, RETAINED, 100 - sheet.passing_05)
    if sheet.preparation_temperature is not None and sheet.preparation_temperature > HOTTEST_PREPARATION:
        message = Text(
            "The soil was dried at {temperature} °C before the test. Above {most} °C its limits change: "
            "use soil that was only air-dried.",
            temperature=sheet.preparation_temperature,
            most=HOTTEST_PREPARATION,
        )
        work.note("dried_before_test", "14 TCN 128, 2.2", message)
    if sheet.organic and sheet.sieving == "dry":
        message = Text("This organic soil was sieved dry. Wash it through the sieve instead.")
        work.note("needs_wet_sieving", "14 TCN 128, 2.3.2.2 a", message)
