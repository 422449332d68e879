"""Gravelly soil, converted from a test of its part under 2 mm: 14 TCN 135:2005, Appendix C."""

from dataclasses import dataclass, replace

from labsite.text import Text

from ..core.rounding import HUNDREDTH, TENTH
from ..core.tins import mean_of_tins
from ..core.work import Figure, Work
from . import calculation, peak
from .apparatus import energy_of
from .calculation import CALCULATED, MAXIMUM, OPTIMUM, Compacted
from .chart import Plot, chart
from .peak import State
from .readings import Oversize

WHOLE_PEAK = (
    Figure("whole_max_dry_density", Text("Maximum dry density, whole soil"), HUNDREDTH, "g/cm³", "γc max,hh"),
    Figure("whole_optimum_moisture", Text("Optimum moisture, whole soil"), TENTH, "%", "Wop,hh"),
)
MATRIX_PEAK = (
    replace(MAXIMUM, label=Text("Maximum dry density, under 2 mm")),
    replace(OPTIMUM, label=Text("Optimum moisture, under 2 mm")),
    replace(CALCULATED[0], label=Text("Calculated maximum, under 2 mm")),
    replace(CALCULATED[1], label=Text("Calculated optimum, under 2 mm")),
)
WHOLE_MOISTURE = Figure("whole_moisture", Text("Converted moisture"), TENTH, "%", "Whh")
WHOLE_DENSITY = Figure("whole_dry_density", Text("Converted density"), HUNDREDTH, "g/cm³", "γc,hh")
GRAVEL_MOISTURE = Figure("gravel_moisture", Text("Moisture of the gravel"), TENTH, "%", "WG")
FACTOR = Figure("factor", Text("Correction factor"), HUNDREDTH, "", "K")
PARTICLE_DENSITY = Figure("whole_particle_density", Text("Particle density, whole soil"), HUNDREDTH, "g/cm³", "ρhh")
RESCALED = {
    Oversize.fines: Figure("rescaled_fines", Text("Fines in the part under 2 mm"), TENTH, "%", "X′"),
    Oversize.silt: Figure("rescaled_silt", Text("Silt in the part under 2 mm"), TENTH, "%", "X′"),
    Oversize.clay: Figure("rescaled_clay", Text("Clay in the part under 2 mm"), TENTH, "%", "X′"),
}
LEAST_GRAVEL, MOST_GRAVEL, MOST_COARSE_GRAVEL = 5, 50, 20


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
        share, compacted = 0.01 * self.percent, self.factor * matrix.dry_density
        return State(
            moisture=(1 - share) * matrix.moisture + share * self.moisture,
            dry_density=compacted * self.density / (share * compacted + (1 - share) * self.density),
        )

    def particle_density_with(self, matrix: float) -> float:
        """The volumes of the two parts add up (C.4.4).

        >>> round(Gravel(percent=50, density=2, moisture=0).particle_density_with(3), 3)
        2.4
        """
        return 100 / (self.percent / self.density + (100 - self.percent) / matrix)


def calculate(sheet: Oversize, work: Work) -> Results:
    with work.attempt():
        _describe(sheet, work)
    with work.attempt():
        work.show(sheet, GRAVEL_MOISTURE, mean_of_tins(sheet.gravel_tins, work))
    matrix = calculation.compact(sheet, work)
    work.chart = chart([matrix.plot], sheet.particle_density)  # stands until the gravel's readings are in

    gravel = Gravel(sheet.gravel_percent, sheet.gravel_density, mean_of_tins(sheet.gravel_tins, work))
    particle_density = gravel.particle_density_with(sheet.particle_density) if sheet.particle_density else None
    work.show(sheet, FACTOR, gravel.factor)
    work.show(sheet, PARTICLE_DENSITY, particle_density)
    converted = {point: gravel.mixed_with(specimen.state) for point, specimen in matrix.specimens.items()}
    for point, state in converted.items():
        work.show(point, WHOLE_MOISTURE, state.moisture)
        work.show(point, WHOLE_DENSITY, state.dry_density)
    whole = _whole_soil(matrix, gravel, work)
    work.chart = chart([whole, matrix.plot], particle_density, names=[Text("Whole soil"), Text("Part under 2 mm")])
    return Results(
        **vars(matrix.results(energy_of(sheet))),
        whole_points=[Converted(*state) for state in converted.values()],
        whole_max_dry_density=whole.top.dry_density if whole.top else None,
        whole_optimum_moisture=whole.top.moisture if whole.top else None,
        whole_particle_density=particle_density,
        gravel_moisture=gravel.moisture,
    )


def _whole_soil(matrix: Compacted, gravel: Gravel, work: Work) -> Plot:
    used = [gravel.mixed_with(state) for state in matrix.plot.used]
    top = peak.top(peak.knots(used)) if matrix.calculated else None
    if matrix.calculated and not top:
        message = Text("The converted points lie too close together to show a peak. Check the gravel content.")
        work.fail("no_peak", "14 TCN 135, C.4.3", message)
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
            "The soil has {gravel} % of gravel, and the conversion holds from {least} to {most} %. "
            "Compact the whole soil instead.",
            gravel=TENTH(sheet.gravel_percent),
            least=LEAST_GRAVEL,
            most=MOST_GRAVEL,
        )
        work.fail("gravel_range", "14 TCN 135, C.4.2", message)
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
            if share is not None and TENTH(share) > TENTH(under_2):
                message = Text("This cannot be more than the {share} % that is under 2 mm.", share=TENTH(under_2))
                work.refuse(sheet, cell, message)
            if share is not None and under_2:
                work.show(sheet, figure, 100 * share / under_2)  # formula (C.1)
