"""A cylinder of soil squeezed along its axis, which the unconfined and triaxial tests share."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import pi
from typing import Any

import numpy as np

from labsite.charts.description import Axis, Chart, Series
from labsite.text import Text

from ..core.fields import Item, Number, OptionalNumber, PerDivision, copies
from ..core.loads import LoadedSheet, axis_title
from ..core.peak import Peak, curve_series, peak_of
from ..core.quantities import Quantity
from ..core.readings import Readings
from ..core.rounding import TENTH
from ..core.rules import Rule
from ..core.series import Array, Columns
from ..core.work import Figure, Work
from ..shear.equipment import LOAD_FACTOR

STRAIN = Figure("strain", Text("Strain at failure"), TENTH, "%", "ε")
FAILURE_STRAIN = Rule("failure_strain", Text("Strain by which a specimen has failed"), Quantity("%", 1, 50), "15")
STRESS_FORMULA = Text(
    "The strain ε is the displacement over the height. The specimen bulges, so the stress is the load "
    "times (1 − ε) over its area at the start."
)


class Point(Readings):
    # A logger's zero drifts, so its first readings may be a little under it.
    displacement = Number(Text("Axial displacement"), Quantity("mm", -10, 2000), symbol="Δh")
    load = Number(
        Text("Load, in N or divisions"),
        Quantity("", -10_000, 10_000_000),
        symbol="P",
        per_division=PerDivision("load_factor", "N"),
    )


class Frame(LoadedSheet):
    ring = Item(Text("Proving ring no."), "proving_ring", copies(load_factor="load_factor"))
    load_factor = Number(
        Text("Force for one division"), LOAD_FACTOR, default=1, hint=Text("Leave it at 1 if the loads are in newtons.")
    )
    rate = OptionalNumber(Text("Rate of compression"), Quantity("mm/min", 0, 1000, above_low=True))


@dataclass(frozen=True)
class Loaded:
    """Strains in %, and stresses in kPa."""

    rows: Columns
    strains: Array
    stresses: Array
    peak: Peak

    @property
    def stress(self) -> float:
        return self.peak.of(self.stresses)

    @property
    def strain(self) -> float:
        return self.peak.of(self.strains)


def circle_area(diameter: float) -> float:
    return pi * diameter**2 / 4


def load(sheet: Frame, specimen: Readings, curve: Columns, area: float, height: float, work: Work) -> Loaded:
    """The `area`, in mm², and the `height` are those at the start of shear."""
    rows = curve.sorted_by(Point.displacement)
    strains = rows[Point.displacement] / height
    if strains[-1] >= 1:
        message = Text("The displacement is not less than the specimen's height. Both are in mm.")
        work.refuse_at(rows.place(int(np.argmax(strains >= 1)), Point.displacement), message)
    if sheet.ring and "load_factor" not in sheet.typed:  # its divisions would pass for newtons
        work.lack(sheet, Frame.load_factor, Text("The register has no factor for this ring. Type it."))
    stresses = rows[Point.load] * sheet.load_factor * (1 - strains) / area * 1000
    peak = peak_of(specimen, 100 * strains, stresses, float(work.rule(FAILURE_STRAIN)), "%", work)
    loaded = Loaded(rows, 100 * strains, stresses, peak)
    work.show(specimen, STRAIN, loaded.strain)
    return loaded


def strain_chart(curves: Mapping[Any, Loaded], title: Text, stress: Text, symbol: str, work: Work) -> Chart:
    series: list[Series] = []
    for specimen, each in curves.items():
        name = Text("No. {row}", row=specimen.position)
        series += curve_series(each.strains, each.stresses, each.peak, name, specimen.position - 1, work)
    return Chart(
        title, Axis(Text("Axial strain ε, %"), low=0), Axis(axis_title(stress, symbol, work), low=0), tuple(series)
    )
