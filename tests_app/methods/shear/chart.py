from collections.abc import Sequence
from typing import NamedTuple

from labsite.charts.description import Axis, Chart, Point, Series
from labsite.text import Text

from ..core.envelope import Drawn
from ..core.loads import LOAD, axis_title
from ..core.peak import Peak, curve_series
from ..core.series import Array
from ..core.work import Work


class Curve(NamedTuple):
    normal: float
    movements: Array
    stresses: Array
    peak: Peak


def strength_chart(used: Sequence[Point], omitted: Sequence[Point], envelope: Drawn, work: Work) -> Chart:
    def shown(points: Sequence[Point]) -> tuple[Point, ...]:
        return tuple((work.unit.from_declared(normal), work.unit.from_declared(shear)) for normal, shear in points)

    points = (
        Series(shown(used), line="none", marker="dot"),
        Series(shown(omitted), Text("Point left out"), line="none", marker="cross", colour=None),
    )
    return Chart(
        title=Text("Shear strength against normal stress"),
        x=Axis(axis_title(Text("Normal stress"), "σ", work), low=0),
        y=Axis(axis_title(Text("Shear stress"), "τ", work), low=0),
        series=(*envelope.series, *(each for each in points if each.points)),
        caption=envelope.caption,
        handles=envelope.handles,
        equal_scales=True,
    )


def displacement_chart(curves: Sequence[Curve], work: Work) -> Chart:
    series: list[Series] = []
    for colour, curve in enumerate(curves):
        name = Text("σ = {load}", load=work.printed(LOAD, curve.normal))
        series += curve_series(curve.movements, curve.stresses, curve.peak, name, colour, work)
    return Chart(
        title=Text("Shear stress against displacement"),
        x=Axis(Text("Shear displacement Δl, mm"), low=0),
        y=Axis(axis_title(Text("Shear stress"), "τ", work), low=0),
        series=tuple(series),
    )
