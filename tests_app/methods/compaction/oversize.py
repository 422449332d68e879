"""Gravelly soil, converted from a test of its part under 2 mm: 14 TCN 135:2005, Appendix C."""

from dataclasses import dataclass

from labsite.text import Text

from ..core.parallel import smallness
from ..core.readings import Unavailable
from ..core.rounding import HUNDREDTH, TENTH
from ..core.sheet import qualified
from ..core.tins import mean_of_tins
from ..core.work import Check, Figure, Work
from ..particle_density.calculation import WHOLE_SOIL
from ..particle_density.properties import UNDER_2
from . import calculation, peak
from .apparatus import effort_of, energy_of
from .calculation import CALCULATED, MAXIMUM, OPTIMUM, Compacted
from .chart import Plot, chart
from .mixing import WHOLE_MAXIMUM, WHOLE_OPTIMUM, corrected, mixed
from .peak import State
from .readings import Oversize

WHOLE_PEAK = (WHOLE_MAXIMUM, WHOLE_OPTIMUM)
MATRIX_PEAK = tuple(qualified(figure, UNDER_2) for figure in (MAXIMUM, OPTIMUM, *CALCULATED))
WHOLE_MOISTURE = Figure("whole_moisture", Text("Converted moisture"), TENTH, "%", "Whh")
WHOLE_DENSITY = Figure("whole_dry_density", Text("Converted density"), HUNDREDTH, "g/cm³", "γc,hh")
GRAVEL_MOISTURE = Figure("gravel_moisture", Text("Moisture of the gravel"), TENTH, "%", "WG")
FACTOR = Figure("factor", Text("Correction factor"), HUNDREDTH, "", "K")
PARTICLE_DENSITY = WHOLE_SOIL
RESCALED = {
    Oversize.fines: Figure("rescaled_fines", Text("Fines in the part under 2 mm"), TENTH, "%", "X′"),
    Oversize.silt: Figure("rescaled_silt", Text("Silt in the part under 2 mm"), TENTH, "%", "X′"),
    Oversize.clay: Figure("rescaled_clay", Text("Clay in the part under 2 mm"), TENTH, "%", "X′"),
}
LEAST_GRAVEL, MOST_GRAVEL, MOST_COARSE_GRAVEL = 5, 50, 20
TRAYS, TRAY_MASS = 2, 3000  # C.3.2.7, in g


@dataclass(frozen=True)
class Converted:
    moisture: float
    dry_density: float


@dataclass(frozen=True)
class Results(calculation.Results):
    whole_points: list[Converted]
    whole_max_dry_density: float | None
    whole_optimum_moisture: float | None
    whole_particle_density: float | None
    gravel_moisture: float


@dataclass(frozen=True)
class Gravel:
    percent: float
    density: float
    moisture: float

    @property
    def factor(self) -> float:
        return 0.98 if TENTH(self.percent) <= 30 else 0.96

    def mixed_with(self, matrix: State) -> State:
        """Formulas (C.4) and (C.3), in % and g/cm³.

        >>> [round(value, 3) for value in Gravel(percent=20, density=2.5, moisture=2).mixed_with(State(17, 1.7))]
        [14.0, 1.785]
        """
        looser = State(matrix.moisture, self.factor * matrix.dry_density)
        return mixed(looser, self.percent, self.density, self.moisture)

    def particle_density_with(self, matrix: float) -> float:
        """The volumes of the two parts add up (C.4.4).

        >>> round(Gravel(percent=50, density=2, moisture=0).particle_density_with(3), 3)
        2.4
        """
        return 100 / (self.percent / self.density + (100 - self.percent) / matrix)


def calculate(sheet: Oversize, work: Work) -> Results:
    with work.attempt():
        _describe(sheet, work)
    moisture = None
    with work.attempt():
        moisture = _gravel_moisture(sheet, work)
    calculation.describe(sheet, work)
    matrix = calculation.compact(sheet, work)
    work.chart = chart([matrix.plot], sheet.particle_density)  # stands until the gravel's readings are in

    if moisture is None:
        raise Unavailable
    gravel = Gravel(sheet.gravel_percent, sheet.gravel_density, moisture)
    particle_density = gravel.particle_density_with(sheet.particle_density) if sheet.particle_density else None
    work.show(sheet, FACTOR, gravel.factor)
    work.show(sheet, PARTICLE_DENSITY, particle_density)
    converted = {point: gravel.mixed_with(specimen.state) for point, specimen in matrix.specimens.items()}
    for point, state in converted.items():
        work.show(point, WHOLE_MOISTURE, state.moisture)
        work.show(point, WHOLE_DENSITY, state.dry_density)
    whole = _whole_soil(matrix, gravel, work)
    work.chart = chart([whole, matrix.plot], particle_density, names=[Text("Whole soil"), Text("Part under 2 mm")])
    work.variant = Text("{effort}, converted for gravelly soil", effort=effort_of(sheet))
    return Results(
        **vars(matrix.results(energy_of(sheet), corrected(effort_of(sheet)))),
        whole_points=[Converted(*state) for state in converted.values()],
        whole_max_dry_density=whole.top.dry_density if whole.top else None,
        whole_optimum_moisture=whole.top.moisture if whole.top else None,
        whole_particle_density=particle_density,
        gravel_moisture=gravel.moisture,
    )


def _gravel_moisture(sheet: Oversize, work: Work) -> float:
    trays, clause = sheet.gravel_tins, "14 TCN 135, C.3.2.7"
    moisture = mean_of_tins(trays, work, Oversize.gravel_tins.label)
    work.show(sheet, GRAVEL_MOISTURE, moisture)
    if len(trays) < TRAYS:
        message = Text("The gravel's moisture is from one tray, and the standard asks for two.")
        work.warn("single_tray", clause, message, Text("Weigh a second tray."))
    masses = {tray.position: TENTH(tray.wet - tray.tare) for tray in trays}
    if small := [position for position, mass in masses.items() if mass < TRAY_MASS]:
        message = Text("The gravel in tray {rows} weighs under {least} g.", rows=small, least=TRAY_MASS)
        level = smallness(min(masses.values()), TRAY_MASS)
        work.checks.append(Check("small_specimen", level, clause, message, Text("Take 3 to 4 kg for each tray.")))
    return moisture


def _whole_soil(matrix: Compacted, gravel: Gravel, work: Work) -> Plot:
    used = [gravel.mixed_with(state) for state in matrix.plot.used]
    top = peak.top(peak.knots(used)) if matrix.calculated else None
    if matrix.calculated and not top:
        message = Text("The converted points lie too close together to show a peak.")
        work.fail("no_peak", "14 TCN 135, C.4.3", message, Text("Check the gravel content."))
    if matrix.by_eye:
        if top:
            message = Text(
                "The whole soil's peak is converted from the one set by eye. "
                "Calculation gives {density} g/cm³ at {moisture} %.",
                density=HUNDREDTH(top.dry_density),
                moisture=TENTH(top.moisture),
            )
            work.warn("peak_by_eye", "14 TCN 135, C.4.3", message)
        top = gravel.mixed_with(matrix.by_eye)
    return Plot(used, [gravel.mixed_with(state) for state in matrix.plot.omitted], top)


def _describe(sheet: Oversize, work: Work) -> None:
    if not LEAST_GRAVEL <= TENTH(sheet.gravel_percent) <= MOST_GRAVEL:
        message = Text(
            "The soil has {gravel} % of gravel, and the conversion holds from {least} to {most} %.",
            gravel=TENTH(sheet.gravel_percent),
            least=LEAST_GRAVEL,
            most=MOST_GRAVEL,
        )
        work.fail("gravel_range", "14 TCN 135, C.4.2", message, Text("Compact the whole soil instead."))
    if TENTH(sheet.over_20 or 0) > MOST_COARSE_GRAVEL:
        message = Text(
            "{share} % of the soil is over 20 mm, and the conversion is meant for at most {most} %.",
            share=TENTH(sheet.over_20 or 0),
            most=MOST_COARSE_GRAVEL,
        )
        work.note("too_coarse", "14 TCN 135, C.1.1", message)
    for cell, figure in RESCALED.items():
        with work.attempt():
            share, under_2 = getattr(sheet, cell.name), 100 - sheet.gravel_percent
            slack = 1 if share and share.is_integer() and under_2.is_integer() else 0  # each may be rounded up
            if share is not None and TENTH(share) > TENTH(under_2) + slack:
                message = Text("This cannot be more than the {share} % that is under 2 mm.", share=TENTH(under_2))
                work.refuse(sheet, cell, message)
            if share is not None and under_2:
                work.show(sheet, figure, min(100 * share / under_2, 100))  # formula (C.1)
