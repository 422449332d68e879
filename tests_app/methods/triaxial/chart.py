from collections.abc import Mapping

import numpy as np

from labsite.charts.description import Axis, Chart, Point, Series
from labsite.charts.shapes import half_circle
from labsite.text import Text

from ..core.envelope import Drawn
from ..core.loads import axis_title
from ..core.peak import curve_series
from ..core.work import Work
from ..unconfined.axial import Loaded
from .readings import PorePoint, Specimen


def mohr_chart(tops: Mapping[Specimen, Point], envelope: Drawn, prime: str, work: Work) -> Chart:
    """Each circle is given by its highest point."""
    circles = [
        Series(
            half_circle(work.unit.from_declared(x - y), work.unit.from_declared(x + y)),
            Text("Point left out") if specimen.omitted else Text("No. {row}", row=specimen.position),
            line="dashed" if specimen.omitted else "solid",
            colour=None if specimen.omitted else specimen.position - 1,
        )
        for specimen, (x, y) in tops.items()
    ]
    in_tension = any(x < y for x, y in tops.values())
    return Chart(
        title=Text("Mohr circles, effective stress") if prime else Text("Mohr circles, total stress"),
        x=Axis(axis_title(Text("Normal stress"), f"σ{prime}", work), low=None if in_tension else 0),
        y=Axis(axis_title(Text("Shear stress"), "τ", work), low=0),
        series=(*circles, *envelope.series),
        caption=envelope.caption,
        handles=envelope.handles,
        equal_scales=True,
    )


def pore_chart(curves: Mapping[Specimen, Loaded], work: Work) -> Chart | None:
    series: list[Series] = []
    for specimen, each in curves.items():
        pores = each.rows.arrays.get(PorePoint.pore.name)
        if pores is not None and not np.isnan(pores).all():
            name = Text("No. {row}", row=specimen.position)
            series += curve_series(each.strains, pores, each.peak, name, specimen.position - 1, work)
    if not series:
        return None
    x, y = Axis(Text("Axial strain ε, %"), low=0), Axis(axis_title(Text("Pore pressure"), "u", work))
    return Chart(Text("Pore pressure against strain"), x, y, tuple(series))
