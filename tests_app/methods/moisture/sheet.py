"""The form of 14 TCN 125, Appendix A."""

from labsite.text import Text

from ..core.layout import Batch, Entries, Section, Table
from ..core.sheet import CONDITIONS
from ..core.tins import TIN_MOISTURE, Tin, tin_table
from .calculation import DRY_SOIL, MOISTURE, WET_SOIL, Oven

LAYOUT = (
    Section(
        Text("Specimens"),
        Table(Oven.tins, Tin.number, Tin.tare, Tin.wet, Tin.dry, WET_SOIL, DRY_SOIL, TIN_MOISTURE),
        Entries(Oven.coarse_grains, Oven.organic),
    ),
    Section(Text("Equivalent moisture"), Entries(Oven.passing_05, Oven.coarse_moisture), folded=True),
    CONDITIONS,
)

BATCH = Batch(table=tin_table(Oven.tins), later=(Tin.dry,), results=(MOISTURE,))
