"""The form of 14 TCN 125, Appendix A."""

from typing import Any

from labsite.text import Text

from ..core.layout import Batch, Entries, Section, Table
from ..core.readings import Field
from ..core.sheet import conditions
from ..core.tins import DRY_SOIL, TIN_MOISTURE, Tin, tin_table
from .calculation import MOISTURE, WET_SOIL, Drying, Oven


def layout(sheet: type[Drying], *kind: Field[Any]) -> tuple[Section, ...]:
    return (
        Section(
            Text("Specimens"),
            Table(sheet.tins, Tin.number, Tin.tare, Tin.wet, Tin.dry, WET_SOIL, DRY_SOIL, TIN_MOISTURE),
            Entries(sheet.coarse_grains, *kind, sheet.organic),
        ),
        Section(Text("Equivalent moisture"), Entries(sheet.passing_05, sheet.coarse_moisture), folded=True),
        conditions(sheet),
    )


LAYOUT = layout(Oven, Oven.soil_kind)
BATCH = Batch(table=tin_table(Oven.tins), later=(Tin.dry,), results=(MOISTURE,))
