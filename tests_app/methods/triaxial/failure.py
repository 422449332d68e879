"""The stresses in one triaxial specimen when it fails."""

from dataclasses import dataclass
from math import isnan

import numpy as np

from labsite.text import Text

from ..core.loads import STRESS
from ..core.rounding import TENTH
from ..core.work import Figure, Work
from ..unconfined import axial
from ..unconfined.axial import Frame, Loaded
from .readings import ConsolidatedSpecimen, PorePoint, Specimen

DEVIATOR = Figure("peak_deviator", Text("Deviator at failure"), TENTH, "kPa", "σ₁ − σ₃")
PORE = Figure("peak_pore", Text("Pore pressure at failure"), TENTH, "kPa", "u")
MINOR = Figure("minor", Text("Total lateral stress"), TENTH, "kPa", "σ₃")
EFFECTIVE_MINOR = Figure("effective_minor", Text("Effective lateral stress"), TENTH, "kPa", "σ₃′")


@dataclass(frozen=True)
class Failure:
    """`minor` is the total σ₃, above any back pressure."""

    deviator: float
    strain: float | None
    minor: float
    omitted: bool
    pore: float | None = None
    effective_minor: float | None = None


def unconsolidated(sheet: Frame, specimen: Specimen, work: Work) -> tuple[Failure, Loaded | None]:
    deviator, loaded = _deviator(sheet, specimen, work)
    return Failure(deviator, loaded.strain if loaded else None, specimen.cell, specimen.omitted), loaded


def consolidated(sheet: Frame, specimen: ConsolidatedSpecimen, work: Work) -> tuple[Failure, Loaded | None]:
    if specimen.back_pressure > specimen.cell:
        message = Text("This is over the cell pressure. Type the cell's own gauge, with the back pressure in it.")
        work.refuse(specimen, ConsolidatedSpecimen.back_pressure, message)
    minor = specimen.cell - specimen.back_pressure
    work.show(specimen, MINOR, minor)
    deviator, loaded = _deviator(sheet, specimen, work, specimen.volume_change)
    pore = _pore(specimen, loaded, work)
    if round(pore - specimen.cell, 9) > 0:
        # Real gauges do this, by a few kPa, in a soil that has lost nearly all its effective stress.
        message = Text(
            "Specimen {row} has a pore pressure over its cell pressure at failure, so its σ₃′ is under 0.",
            row=specimen.position,
        )
        work.warn("pore_above_cell", "", message, Text("Check both gauges."))
    work.show(specimen, PORE, pore)
    work.show(specimen, EFFECTIVE_MINOR, specimen.cell - pore)
    strain = loaded.strain if loaded else None
    return Failure(deviator, strain, minor, specimen.omitted, pore, specimen.cell - pore), loaded


def _deviator(sheet: Frame, specimen: Specimen, work: Work, volume_lost: float = 0) -> tuple[float, Loaded | None]:
    either = Text("Give either the deviator at failure, or the specimen's size and its readings during compression.")
    loaded = None
    if len(specimen.curve):
        if specimen.deviator is not None:
            work.refuse(specimen, Specimen.deviator, either)
        area, height = axial.circle_area(work.need(specimen, Specimen.diameter)), work.need(specimen, Specimen.height)
        shrinkage = 1000 * volume_lost / (area * height)
        if abs(shrinkage) >= 1:
            message = Text("This is not less than the specimen's own volume. It is in cm³.")
            work.refuse(specimen, ConsolidatedSpecimen.volume_change, message)
        area, height = area * (1 - 2 * shrinkage / 3), height * (1 - shrinkage / 3)
        loaded = axial.load(sheet, specimen, specimen.curve, area, height, work)
    deviator = (loaded.stress if loaded else work.need(specimen, Specimen.deviator, either)) - specimen.correction
    work.possible(specimen, Specimen.correction if specimen.correction else None, DEVIATOR.label, STRESS, deviator)
    work.show(specimen, DEVIATOR, deviator)
    return deviator, loaded


def _pore(specimen: ConsolidatedSpecimen, loaded: Loaded | None, work: Work) -> float:
    """From the curve if it has pore pressures, else as given."""
    if loaded is None or np.isnan(pores := loaded.rows[PorePoint.pore]).all():
        pore = work.need(specimen, ConsolidatedSpecimen.pore)
        looks_excess = pore < specimen.back_pressure
    else:
        if specimen.pore is not None:
            message = Text("The readings during compression have pore pressures already. Give one or the other.")
            work.refuse(specimen, ConsolidatedSpecimen.pore, message)
        if isnan(pore := loaded.peak.of(pores)):
            row = loaded.peak.before + (not isnan(pores[loaded.peak.before]))
            work.refuse_at(loaded.rows.place(row, PorePoint.pore), Text("The pore pressure at the peak is needed."))
        # A dense soil's falls as it is sheared, but it starts from the back pressure.
        looks_excess = pores[~np.isnan(pores)][0] < specimen.back_pressure / 2
    if specimen.back_pressure and looks_excess:
        message = Text(
            "Specimen {row} has a pore pressure under its back pressure, as an excess pressure would be.",
            row=specimen.position,
        )
        work.warn("excess_pore_pressure", "", message, ConsolidatedSpecimen.pore.hint)
    return pore
