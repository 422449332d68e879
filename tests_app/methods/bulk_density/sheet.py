"""Forms A.1 to A.3 of 14 TCN 126. TCVN 4202 has no forms, so its sheets follow the same ones."""

from typing import Any

from labsite.text import Text

from ..core.fields import Rows
from ..core.layout import Batch, Block, Entries, Section, Table
from ..core.readings import Field
from ..core.sheet import CONDITIONS
from ..core.tins import Tin, WithMoisture, tin_table
from .calculation import DRY_DENSITY, ROW_DRY_DENSITY, ROW_MOISTURE
from .readings import (
    Density,
    Displacement,
    DisplacingLump,
    Kerosene,
    KeroseneLump,
    Lump,
    Ring,
    RingSpecimen,
    SubmergedLump,
    Tcvn4202,
    Wax,
    Waxed,
    WaxedLump,
)
from .specimens import BULK_DENSITY, SOIL_MASS, SOIL_VOLUME, WATER_DENSITY, WORKED_VOLUME

_WAX_AND_WATER = Entries(Waxed.wax_density, Waxed.temperature, WATER_DENSITY)

RING = (
    Table(
        Ring.specimens,
        RingSpecimen.number,
        RingSpecimen.diameter,
        RingSpecimen.height,
        RingSpecimen.volume,
        WORKED_VOLUME,
        RingSpecimen.ring,
        RingSpecimen.plates,
        RingSpecimen.total,
        SOIL_MASS,
        BULK_DENSITY,
    ),
)
WAX = (
    Table(
        Wax.specimens,
        Lump.mass,
        WaxedLump.waxed,
        SubmergedLump.submerged,
        WaxedLump.reweighed,
        SOIL_VOLUME,
        BULK_DENSITY,
    ),
    _WAX_AND_WATER,
)
DISPLACEMENT = (
    Table(
        Displacement.specimens,
        Lump.mass,
        WaxedLump.waxed,
        WaxedLump.reweighed,
        DisplacingLump.receiver,
        DisplacingLump.receiver_full,
        SOIL_VOLUME,
        BULK_DENSITY,
    ),
    _WAX_AND_WATER,
)
KEROSENE = (
    Entries(Kerosene.division, Kerosene.basket_rise),
    Table(Kerosene.specimens, Lump.mass, KeroseneLump.rise, SOIL_VOLUME, BULK_DENSITY),
)


def _batch(rows: Rows[Any], *weighings: Field[Any], shared: tuple[Field[Any], ...] = ()) -> Batch:
    return Batch(
        table=Table(rows, *weighings, BULK_DENSITY, tin_table(WithMoisture.tins)),
        later=(Tin.dry,),
        results=(BULK_DENSITY, DRY_DENSITY),
        entries=(Density.moisture,),
        shared=shared,
    )


RING_BATCH = _batch(
    Ring.specimens, RingSpecimen.number, RingSpecimen.volume, RingSpecimen.ring, RingSpecimen.plates, RingSpecimen.total
)
WAX_BATCH = _batch(
    Wax.specimens,
    Lump.mass,
    WaxedLump.waxed,
    SubmergedLump.submerged,
    WaxedLump.reweighed,
    shared=(Waxed.wax_density, Waxed.temperature),
)
DISPLACEMENT_BATCH = _batch(
    Displacement.specimens,
    Lump.mass,
    WaxedLump.waxed,
    WaxedLump.reweighed,
    DisplacingLump.receiver,
    DisplacingLump.receiver_full,
    shared=(Waxed.wax_density, Waxed.temperature),
)
KEROSENE_BATCH = _batch(
    Kerosene.specimens, Lump.mass, KeroseneLump.rise, shared=(Kerosene.division, Kerosene.basket_rise)
)


def layout(sheet: type[Density], weighings: tuple[Block, ...]) -> tuple[Section, ...]:
    heterogeneous = [Tcvn4202.heterogeneous] if issubclass(sheet, Tcvn4202) else []
    return (
        Section(Text("Specimens"), *weighings),
        Section(
            Text("Moisture and dry density"),
            Table(sheet.specimens, tin_table(WithMoisture.tins), WithMoisture.moisture, ROW_MOISTURE, ROW_DRY_DENSITY),
            Entries(Density.moisture),
        ),
        Section(Text("Character of the soil"), Entries(sheet.structure, *heterogeneous, Density.organic)),
        CONDITIONS,
    )
