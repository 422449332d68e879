"""Unconfined compression, by general soil mechanics."""

from dataclasses import dataclass
from statistics import fmean

from labsite.text import Text

from ..core.fields import Flag, Number, Rows
from ..core.loads import SIZE, STRESS
from ..core.readings import Readings
from ..core.rounding import TENTH
from ..core.series import LongRows
from ..core.work import Figure, Work
from . import axial
from .axial import Frame, Loaded, Point

PEAK_STRESS = Figure("deviator", Text("Stress at failure"), TENTH, "kPa", "σ")


class Specimen(Readings):
    diameter = Number(Text("Specimen diameter"), SIZE, symbol="d")
    height = Number(Text("Specimen height"), SIZE, symbol="h")
    remoulded = Flag(Text("Remoulded"))
    curve = LongRows(Text("Readings during compression"), Point, least=1)


class Unconfined(Frame):
    specimens = Rows(Text("Specimens"), Specimen, start=1, least=1)


@dataclass(frozen=True)
class Failure:
    deviator: float
    strain: float


@dataclass(frozen=True)
class Results:
    specimens: list[Failure]
    strength: float | None
    undrained_strength: float | None
    sensitivity: float | None


def calculate(sheet: Unconfined, work: Work) -> Results:
    curves = work.each(sheet.specimens, lambda specimen: _loaded(sheet, specimen, work))
    intact = [each.stress for specimen, each in curves.items() if not specimen.remoulded]
    remoulded = [each.stress for specimen, each in curves.items() if specimen.remoulded]
    strength = fmean(intact) if intact else None
    sensitivity = None
    if strength is not None and remoulded and round(fmean(remoulded), 9) > 0:
        sensitivity = strength / fmean(remoulded)
    if remoulded and not intact:
        message = Text("Every specimen is marked as remoulded, so there is no qu.")
        work.warn("only_remoulded", "", message, Text("The mark is for a specimen tested again for sensitivity."))
    if curves:
        work.chart = axial.strain_chart(curves, Text("Stress against strain"), Text("Axial stress"), "σ", work)
    failures = [Failure(each.stress, each.strain) for each in curves.values()]
    return Results(failures, strength, None if strength is None else strength / 2, sensitivity)


def _loaded(sheet: Unconfined, specimen: Specimen, work: Work) -> Loaded:
    loaded = axial.load(sheet, specimen, specimen.curve, axial.circle_area(specimen.diameter), specimen.height, work)
    work.show(specimen, PEAK_STRESS, work.possible(specimen, None, PEAK_STRESS.label, STRESS, loaded.stress))
    return loaded
