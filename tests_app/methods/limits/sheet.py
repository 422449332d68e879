"""Forms A.1 and A.2 of 14 TCN 128."""

from typing import Any

from labsite.text import Text

from ..core.fields import Rows
from ..core.layout import Batch, Block, Entries, Remark, Section, Table
from ..core.readings import Field
from ..core.sheet import CONDITIONS
from ..core.tins import DRY_SOIL, MEAN_MOISTURE, TIN_MOISTURE, WATER, Tin, WithMoisture, tin_table
from ..core.work import Figure
from .calculation import PLASTIC_LIMIT, PLASTICITY_INDEX, RETAINED
from .liquid import LIQUID_LIMIT, MEAN_PENETRATION, PENETRATION, Rule
from .readings import Cone, ConePoint, Cup, CupPoint, Drop, Limits, OnePoint

_NOT_ONE_POINT = Remark(Text("This is not the one-point test of TCVN 4197 at 10 mm."), printed=True)


def cone(rule: Rule) -> tuple[Section, ...]:
    remark = Remark(Text("The liquid limit is read from the line at {depth} mm.", depth=rule.target), printed=True)
    points = Table(
        Cone.points,
        Table(ConePoint.drops, Drop.initial, Drop.final, PENETRATION),
        MEAN_PENETRATION,
        _tins(WithMoisture.tins),
        WithMoisture.moisture,
        MEAN_MOISTURE,
    )
    return _layout(Cone, (remark, _NOT_ONE_POINT, points), Cone.passing_05, RETAINED)


def cup() -> tuple[Section, ...]:
    remark = Remark(Text("The liquid limit is read from the line at 25 blows."), printed=True)
    points = Table(Cup.points, CupPoint.blows, _tins(WithMoisture.tins), WithMoisture.moisture, MEAN_MOISTURE)
    return _layout(Cup, (remark, _NOT_ONE_POINT, points), Cup.passing_05, RETAINED)


def one_point() -> tuple[Section, ...]:
    remark = Text("The liquid limit is the moisture at which the 76 g cone sinks 10 mm into the paste under 1 mm.")
    return _layout(OnePoint, (Remark(remark, printed=True), _tins(OnePoint.liquid_tins)), OnePoint.passing_1)


def _tins(rows: Rows[Tin]) -> Table:
    return Table(rows, Tin.number, Tin.tare, Tin.wet, Tin.dry, WATER, DRY_SOIL, TIN_MOISTURE)


def _layout(sheet: type[Limits], liquid_limit: tuple[Block, ...], *shares: Field[Any] | Figure) -> tuple[Section, ...]:
    return (
        Section(Text("Liquid limit"), *liquid_limit),
        Section(Text("Plastic limit"), _tins(sheet.plastic_tins), Entries(sheet.non_plastic)),
        Section(
            Text("The soil and its preparation"),
            Entries(
                sheet.moisture,
                sheet.sieving,
                sheet.preparation_temperature,
                *shares,
                sheet.organic,
                sheet.organic_content,
                sheet.apparatus,
            ),
        ),
        CONDITIONS,
    )


def _batch(liquid_limit: Table) -> Batch:
    return Batch(
        table=liquid_limit,
        more=(tin_table(Limits.plastic_tins),),
        entries=(Limits.non_plastic,),
        later=(Tin.dry,),
        results=(LIQUID_LIMIT, PLASTIC_LIMIT, PLASTICITY_INDEX),
    )


CONE_BATCH = _batch(Table(Cone.points, Table(ConePoint.drops, Drop.initial, Drop.final), tin_table(WithMoisture.tins)))
CUP_BATCH = _batch(Table(Cup.points, CupPoint.blows, tin_table(WithMoisture.tins)))
ONE_POINT_BATCH = _batch(tin_table(OnePoint.liquid_tins))
