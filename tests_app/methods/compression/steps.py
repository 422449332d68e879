"""From an oedometer's dial to the void ratio and compressibility at each load, by general soil mechanics."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from labsite.text import Text

from ..core.loads import LOAD, advise_on_unit, require_no_gap
from ..core.properties import AtLoad
from ..core.quantities import Quantity
from ..core.rounding import TENTH, THOUSANDTH, WHOLE
from ..core.rules import Rule
from ..core.work import Figure, Work
from .equipment import SAME_LOAD
from .readings import VOID_RATIO, Oedometer, Step

INITIAL = Figure("initial_void_ratio", Text("Initial void ratio"), THOUSANDTH, "", "e₀")
COMPRESSION = Figure("compression", Text("Compression"), THOUSANDTH, "mm", "Δh")
STEP_VOID_RATIO = Figure("step_void_ratio", Text("Void ratio"), THOUSANDTH, "", "e")
COMPRESSIBILITY = Figure("compressibility", Text("Compressibility"), THOUSANDTH, "1/MPa", "a")
MV = Figure("mv", Text("Volume compressibility"), THOUSANDTH, "1/MPa", "mv")
MODULUS = Figure("modulus", Text("Modulus"), WHOLE, "kPa", "E", kg_rounding=TENTH)
MODULUS_KIND = Figure("modulus_kind", Text("Kind of modulus"), WHOLE)
LEAST_STEPS = Rule("least", Text("Fewest steps of first loading"), Quantity("", 1, 20, whole=True), "4")
KPA_IN_MPA = 1000


@dataclass(frozen=True)
class Stage:
    """A load step, once worked out. Lengths are in mm, and `compressibility` and `mv` in 1/MPa."""

    row: Step
    pressure: float
    pressure_before: float
    compression: float
    compression_before: float
    void_ratio: float
    compressibility: float | None
    mv: float | None
    virgin: bool


@dataclass(frozen=True)
class Loading:
    void_ratio: float
    stages: Sequence[Stage]
    zero: float  # the dial's, in divisions

    @property
    def virgin(self) -> list[Stage]:
        return [stage for stage in self.stages if stage.virgin]

    def virgin_at(self, pressure: float) -> Stage | None:
        near = [stage for stage in self.virgin if round(abs(stage.pressure / pressure - 1), 9) <= SAME_LOAD]
        return min(near, key=lambda stage: abs(stage.pressure - pressure), default=None)


@dataclass(frozen=True)
class StepResults:
    pressure: float
    void_ratio: float
    compressibility: float | None
    mv: float | None


@dataclass(frozen=True)
class Compressibility:
    """The results that both tests have."""

    void_ratio: float
    a_1_2: float | None
    modulus_1_2: float | None
    modulus_basis: Text
    void_ratio_basis: Text
    void_ratio_at: list[AtLoad]


def initial_void_ratio(sheet: Oedometer, work: Work) -> float:
    """e₀ = ρs (1 + W / 100) / γw − 1, unless it is given."""
    void_ratio = sheet.void_ratio
    if void_ratio is None:
        message = Text("Give the void ratio, or else the moisture, the bulk density and the particle density.")
        cells = (Oedometer.moisture, Oedometer.bulk_density, Oedometer.particle_density)
        if all(getattr(sheet, cell.name) is None for cell in cells):
            work.lack(sheet, Oedometer.void_ratio, message)
        moisture, bulk, grains = (work.need(sheet, cell, message) for cell in cells)
        worked = grains * (1 + moisture / 100) / bulk - 1
        void_ratio = work.possible(sheet, Oedometer.bulk_density, INITIAL.label, VOID_RATIO, worked)
    work.show(sheet, INITIAL, void_ratio)
    return void_ratio


def zero_and_steps(sheet: Oedometer, work: Work) -> tuple[float, list[Step]]:
    """A first row at pressure 0 is the dial's zero."""
    require_no_gap(sheet, Oedometer.steps, Step.settlement, work)
    first, *rest = sheet.steps
    if first.pressure:
        return 0, sheet.steps
    if not rest:
        work.lack(sheet, Oedometer.steps, Text("Add a load step after the dial's zero."))
    return net(first), rest


def net(step: Step) -> float:
    return step.settlement - (step.machine or 0)


def work_out(sheet: Oedometer, zero: float, steps: Sequence[Step], work: Work, factor: float = 1) -> Loading:
    """Every compression is multiplied by `factor`."""
    compressions = work.every(steps, lambda step: (net(step) - zero) * sheet.dial * factor)
    for step, compression in zip(steps, compressions, strict=True):
        work.show(step, COMPRESSION, compression)
    void_ratio = initial_void_ratio(sheet, work)
    loading = Loading(
        void_ratio, list(_stages(sheet, void_ratio, dict(zip(steps, compressions, strict=True)), work)), zero
    )
    _check(loading, work)
    return loading


def _stages(sheet: Oedometer, initial: float, compressions: dict[Step, float], work: Work) -> Iterator[Stage]:
    pressure, compressed, before, greatest = 0.0, 0.0, initial, 0.0
    for step, compression in compressions.items():
        void_ratio = initial - (1 + initial) * compression / sheet.height
        if not 0 < round(void_ratio, 9) <= VOID_RATIO.high:
            message = Text(
                "This gives a void ratio of {value}, which is impossible. "
                "Check the reading, the size of the dial's division, the height and e₀.",
                value=THOUSANDTH(void_ratio),
            )
            work.refuse(step, Step.settlement, message)
        compressibility = mv = None
        if round(step.pressure - pressure, 9):
            compressibility = KPA_IN_MPA * (before - void_ratio) / (step.pressure - pressure)
            mv = compressibility / (1 + before)
        elif not step.soaked:
            with work.attempt():
                message = Text("This pressure is the same as the one before. Correct it, or mark the step as soaked.")
                work.refuse(step, Step.pressure, message)
        work.show(step, STEP_VOID_RATIO, void_ratio)
        work.show(step, COMPRESSIBILITY, compressibility)
        work.show(step, MV, mv)
        work.show(step, MODULUS, modulus(sheet, mv))
        virgin = round(step.pressure - greatest, 9) > 0
        yield Stage(step, step.pressure, pressure, compression, compressed, void_ratio, compressibility, mv, virgin)
        pressure, compressed, before, greatest = step.pressure, compression, void_ratio, max(greatest, step.pressure)


def modulus(sheet: Oedometer, mv: float | None) -> float | None:
    """E = β mk / mv, in kPa."""
    return sheet.beta * sheet.mk * KPA_IN_MPA / mv if mv is not None and round(mv, 9) > 0 else None


def _check(loading: Loading, work: Work) -> None:
    def loads(stages: Sequence[Stage]) -> Text:
        printed = [work.printed(LOAD, stage.pressure) for stage in stages]
        return Text("{loads} {unit}", loads=printed, unit=work.unit.symbol())

    if (count := len(loading.virgin)) < (least := work.rule(LEAST_STEPS)):
        message = Text("Steps of first loading: {count}, where {least} are needed.", count=count, least=least)
        work.fail("too_few", "", message, Text("Add a heavier load."))
    later = loading.virgin[1:]
    if swollen := [stage for stage in later if round(stage.compression - stage.compression_before, 9) < 0]:
        message = Text("The specimen swelled when the load was raised to {loads}.", loads=loads(swollen))
        work.warn("swells_under_load", "", message, Text("Check the reading and the machine's deformation."))
    loaded = [stage for stage in loading.stages if stage.pressure]
    uncorrected = [stage for stage in loaded if stage.row.machine is None]
    if 0 < len(uncorrected) < len(loaded):
        message = Text("The machine's own deformation was not taken off at {loads}.", loads=loads(uncorrected))
        work.warn("machine_unknown", "", message, Text("Type it, or calibrate the oedometer at that pressure."))
    advise_on_unit((stage.pressure for stage in loaded), work)


def compressibility(sheet: Oedometer, loading: Loading, work: Work) -> Compressibility:
    a_1_2 = modulus_1_2 = None
    if (low := loading.virgin_at(100)) and (high := loading.virgin_at(200)):
        a_1_2 = KPA_IN_MPA * (low.void_ratio - high.void_ratio) / (high.pressure - low.pressure)
        modulus_1_2 = modulus(sheet, a_1_2 / (1 + low.void_ratio))
    basis = Text("Deformation modulus, with β = {beta} and mk = {mk}", beta=float(sheet.beta), mk=float(sheet.mk))
    if sheet.beta == sheet.mk == 1:
        basis = Text("Oedometer modulus")
    work.say(sheet, MODULUS_KIND, basis)
    start = Text("From this specimen's own e₀ = {value}", value=work.rounding(INITIAL)(loading.void_ratio))
    at_loads = [AtLoad(stage.pressure, stage.void_ratio) for stage in loading.virgin]
    return Compressibility(loading.void_ratio, a_1_2, modulus_1_2, basis, start, at_loads)
