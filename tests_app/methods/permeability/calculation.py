"""Permeability under a constant or a falling head, by Darcy's law."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import log
from statistics import fmean
from typing import TypeVar

from labsite.numbers import Scientific
from labsite.text import Text

from ..core import quantities
from ..core.envelope import warn_of_omitted
from ..core.fields import Flag, Number, Rows
from ..core.loads import SpecimenSheet
from ..core.quantities import Quantity
from ..core.readings import Readings
from ..core.rules import Rule
from ..core.tables import interpolate
from ..core.work import Figure, Work
from ..grading.tables import VISCOSITY

LENGTH = Quantity("cm", 0, 10_000, above_low=True)
AREA = Quantity("cm²", 0, 100_000, above_low=True)
TEMPERATURE = Quantity("°C", min(VISCOSITY), max(VISCOSITY))
MEASURED = Figure("measured", Text("Permeability, as measured"), Scientific(3), "cm/s", "kT")
AT_20 = Figure("at_20", Text("Permeability at 20 °C"), Scientific(3), "cm/s", "k")
LEAST_RUNS = Rule("least", Text("Fewest runs"), Quantity("", 1, 30, whole=True), "3")
SPREAD = Rule("spread", Text("Most that the greatest k may be, in times the least"), Quantity("", 1, 100), "2")


class Run(Readings):
    time = Number(Text("Duration of the run"), Quantity("s", 0, 100_000_000, above_low=True), symbol="t")
    temperature = Number(
        Text("Water temperature"), TEMPERATURE, symbol="T", advice=Text("The table of viscosity goes no further.")
    )
    omitted = Flag(Text("Omit point"))


class ConstantRun(Run):
    volume = Number(Text("Water collected"), quantities.VOLUME, symbol="Q")
    head = Number(Text("Head"), LENGTH, symbol="h")


class FallingRun(Run):
    head_start = Number(Text("Head at the start"), LENGTH, symbol="h₁")
    head_end = Number(Text("Head at the end"), LENGTH, symbol="h₂")


class Permeameter(SpecimenSheet):
    length = Number(Text("Specimen length"), LENGTH, symbol="L")
    area = Number(Text("Specimen area"), AREA, symbol="A")


class Constant(Permeameter):
    runs = Rows(Text("Runs"), ConstantRun, start=3, least=1, most=40)


class Falling(Permeameter):
    standpipe_area = Number(Text("Standpipe area"), AREA, symbol="a")
    runs = Rows(Text("Runs"), FallingRun, start=3, least=1, most=40)


@dataclass(frozen=True)
class RunResults:
    measured: float
    at_20: float


@dataclass(frozen=True)
class Results:
    runs: list[RunResults]
    permeability: float | None


R = TypeVar("R", bound=Run)


def constant_head(sheet: Constant, work: Work) -> Results:
    return _results(sheet.runs, lambda run: run.volume * sheet.length / (sheet.area * run.head * run.time), work)


def falling_head(sheet: Falling, work: Work) -> Results:
    def measured(run: FallingRun) -> float:
        if run.head_end >= run.head_start:
            message = Text("The head must fall below its start, {head} cm. Were the two swapped?", head=run.head_start)
            work.refuse(run, FallingRun.head_end, message)
        return sheet.standpipe_area * sheet.length / (sheet.area * run.time) * log(run.head_start / run.head_end)

    return _results(sheet.runs, measured, work)


def _results(runs: Sequence[R], measure: Callable[[R], float], work: Work) -> Results:
    def corrected(run: R) -> RunResults:
        measured = measure(run)
        work.show(run, MEASURED, measured)
        at_20 = measured * interpolate(VISCOSITY, run.temperature) / VISCOSITY[20]
        work.show(run, AT_20, at_20)
        return RunResults(measured, at_20)

    found = work.each(runs, corrected)
    warn_of_omitted([run for run in found if run.omitted], work)
    used = [each.at_20 for run, each in found.items() if not run.omitted]
    if len(used) < (least := work.rule(LEAST_RUNS)):
        message = Text("Runs used: {count}, where {least} are needed.", count=len(used), least=least)
        work.fail("too_few", "", message, Text("Make another run."))
    if used and round(max(used) / min(used), 9) > float(most := work.rule(SPREAD)):
        message = Text("The greatest permeability is over {most} times the least.", most=most)
        work.warn("spread", "", message, Text("Look for air or a leak, and wait for a steady flow."))
    return Results(list(found.values()), fmean(used) if used else None)
