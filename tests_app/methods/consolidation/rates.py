"""How fast one load step consolidates: Cv by root time and by log time, and the permeability that follows."""

from dataclasses import dataclass
from decimal import Decimal

from labsite.numbers import Scientific, Thousandths
from labsite.text import Text

from ..compression.steps import Stage, StepResults
from ..core.loads import LOAD
from ..core.rounding import TENTH
from ..core.work import Figure, Tabulation, Work
from . import time_charts
from .readings import Consolidation, Timed, TimedStep
from .time_curve import T50, T90, TimeCurve

CV_UNIT = "10⁻³ cm²/s"
TIME_90 = Figure("t90", Text("Root time"), TENTH, "s", "t₉₀")
TIME_50 = Figure("t50", Text("Log time"), TENTH, "s", "t₅₀")
CV_ROOT = Figure("cv_root", Text("Root time"), Thousandths(3), CV_UNIT, "Cv")
CV_LOG = Figure("cv_log", Text("Log time"), Thousandths(3), CV_UNIT, "Cv")
PERMEABILITY = Figure("permeability", Text("Permeability"), Scientific(2), "cm/s", "k")
COLUMNS = (TIME_90, CV_ROOT, TIME_50, CV_LOG, PERMEABILITY)
TABULATION = "rates"
WATER = 9.81e-5  # its unit weight, in MPa for each cm


@dataclass(frozen=True)
class Rate(StepResults):
    t90: float | None
    t50: float | None
    cv_root: float | None
    cv_log: float | None
    permeability: float | None

    @property
    def cv(self) -> float | None:
        return self.cv_root or self.cv_log


def rate_of(sheet: Consolidation, stage: Stage, work: Work) -> Rate:
    step = stage.row
    assert isinstance(step, TimedStep)
    t90, t50 = step.t90, step.t50
    load = Text("{load} {unit}", load=work.printed(LOAD, stage.pressure), unit=work.unit.symbol())
    automatic: tuple[float | None, float | None] = (None, None)
    if (step.times[Timed.time] > 0).any():
        rows = step.times.sorted_by(Timed.time)
        times, dial = rows[Timed.time], rows[Timed.settlement] * sheet.dial
        curve = TimeCurve(times, dial)
        root, log = curve.root_time(), curve.log_time()
        automatic = (root.t90 if root else None, log.t50 if log else None)
        t90, t50 = t90 or automatic[0], t50 or automatic[1]
        plot = time_charts.Plot(step, load, times, dial, curve)
        work.charts += [plot.root_time(root, t90), plot.log_time(log, t50)]
        _note_missing(load, t90, t50, work)
    for figure, by_eye, found in zip((TIME_90, TIME_50), (step.t90, step.t50), automatic, strict=True):
        if by_eye:
            _warn_by_eye(figure, load, found, work)

    # The specimen drains at both faces. Its heights are in mm, and the path in cm.
    path = (sheet.height - (stage.compression_before + stage.compression) / 2) / 2 / 10
    cv_root, cv_log = (factor * path**2 / time if time else None for factor, time in ((T90, t90), (T50, t50)))
    cv = cv_root or cv_log
    permeability = cv * stage.mv * WATER if cv and stage.mv and stage.mv > 0 else None
    figures = (stage.pressure, stage.void_ratio, stage.compressibility, stage.mv)
    return Rate(*figures, t90, t50, cv_root, cv_log, permeability)


def _note_missing(load: Text, t90: float | None, t50: float | None, work: Work) -> None:
    if missing := [figure.symbol for figure, time in ((TIME_90, t90), (TIME_50, t50)) if time is None]:
        message = Text("The readings at {load} do not support a construction for {times}.", load=load, times=missing)
        advice = Text("It needs readings from the straight start until after the bend. A supervisor may set it by eye.")
        work.note("no_construction", "", message, advice)


def _warn_by_eye(figure: Figure, load: Text, automatic: float | None, work: Work) -> None:
    found = Text("Calculation gives none.")
    if automatic:
        found = Text("Calculation gives {value} {unit}.", value=TENTH(automatic), unit=figure.unit)
    message = Text("{time} at {load} was set by eye. {found}", time=figure.symbol, load=load, found=found)
    work.warn("time_by_eye", "", message)


def tabulate(rates: list[Rate], work: Work) -> None:
    def cell(rate: Rate, figure: Figure) -> Decimal | str:
        value = getattr(rate, figure.name)
        return "–" if value is None else work.printed(figure, value)

    if timed := [rate for rate in rates if rate.cv]:
        headings = [Text("{label} {symbol}, {unit}", label=c.label, symbol=c.symbol, unit=c.unit) for c in COLUMNS]
        rows = [[work.printed(LOAD, rate.pressure), *(cell(rate, figure) for figure in COLUMNS)] for rate in timed]
        work.tabulations[TABULATION] = Tabulation([f"p, {work.unit.symbol()}", *headings], rows)
