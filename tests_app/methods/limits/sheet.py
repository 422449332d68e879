"""Forms A.1 and A.2 of 14 TCN 128."""

from labsite.text import Text

from ..core.fields import Rows
from ..core.layout import Block, Entries, Remark, Section, Table
from ..core.sheet import CONDITIONS
from ..core.tins import MEAN_MOISTURE, TIN_MOISTURE, Tin, WithMoisture, tin_table
from .calculation import RETAINED
from .liquid import DRY_SOIL, MEAN_PENETRATION, PENETRATION, WATER, Rule
from .readings import Cone, ConePoint, Cup, CupPoint, Drop, Limits


def cone(rule: Rule) -> tuple[Section, ...]:
    remark = Text(
        "The liquid limit is read from the line at {depth} mm. This is not the one-point test of TCVN 4197 at 10 mm.",
        depth=rule.target,
    )
    points = Table(
        Cone.points,
        Table(ConePoint.drops, Drop.initial, Drop.final, PENETRATION),
        MEAN_PENETRATION,
        tin_table(WithMoisture.tins),
        WithMoisture.moisture,
        MEAN_MOISTURE,
    )
    return _layout(Remark(remark, printed=True), points)


def cup() -> tuple[Section, ...]:
    remark = Text(
        "The liquid limit is read from the line at 25 blows. This is not the one-point test of TCVN 4197 at 10 mm."
    )
    points = Table(Cup.points, CupPoint.blows, _tins(WithMoisture.tins), WithMoisture.moisture, MEAN_MOISTURE)
    return _layout(Remark(remark, printed=True), points)


def _tins(rows: Rows[Tin]) -> Table:
    return Table(rows, Tin.number, Tin.tare, Tin.wet, Tin.dry, WATER, DRY_SOIL, TIN_MOISTURE)


def _layout(*liquid_limit: Block) -> tuple[Section, ...]:
    return (
        Section(Text("Liquid limit"), *liquid_limit),
        Section(Text("Plastic limit"), _tins(Limits.plastic_tins), Entries(Limits.non_plastic)),
        Section(
            Text("The soil and its preparation"),
            Entries(
                Limits.moisture,
                Limits.sieving,
                Limits.preparation_temperature,
                Limits.passing_05,
                RETAINED,
                Limits.organic,
                Limits.organic_content,
                Limits.apparatus,
            ),
        ),
        CONDITIONS,
    )
