"""A project's pictures, for the screen and the volume alike."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from math import ceil, floor

from labsite.charts.description import Axis, Chart, Point, Series, Zone
from labsite.text import Text
from samples.models import Borehole, Layer, LayerRange, Sample
from tests_app.methods import classification
from tests_app.methods.classification.chart import MARKERS
from tests_app.methods.core.curve import Curve, CurvePoint, passing_at
from tests_app.methods.core.properties import DENSITY
from tests_app.methods.grading import chart as grading

from .derived import Derived
from .layers import by_layer
from .values import PROPERTIES

MOST_NAMED_CURVES = 6  # as many as the palette tells apart
MOST_CURVES = 60  # beyond these, a layer is drawn as its bounds
STEPS = (0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 10_000)
DEPTH_CHARTS = (
    (Text("Moisture and limits"), "%", ("moisture", "liquid_limit", "plastic_limit")),
    (Text("Bulk and dry density"), DENSITY, ("bulk_density", "dry_density")),
    (Text("Void ratio"), "", ("void_ratio",)),
    (Text("Liquidity index"), "", ("liquidity_index",)),
)


def layer_title(layer: Layer | None) -> Text:
    return Text("Layer {name}", name=layer.name) if layer else Text("Not in a layer")


def depth_charts(samples: Sequence[Derived]) -> dict[Borehole, list[Chart]]:
    """Those of one borehole share their depth scale, to stand side by side. None is empty."""
    groups = defaultdict(list)
    for derived in samples:
        groups[derived.sample.borehole].append(derived)
    ranges = defaultdict(list)
    for each in LayerRange.objects.filter(borehole__in=list(groups)).select_related("layer"):
        ranges[each.borehole_id].append(Zone(layer_title(each.layer), float(each.depth_from), float(each.depth_to)))
    found = {
        borehole: _against_depth(group, ranges[borehole.pk] or _around(group)) for borehole, group in groups.items()
    }
    return {borehole: charts for borehole, charts in found.items() if charts}


def grading_charts(samples: Sequence[Derived]) -> list[Chart]:
    curved = by_layer(derived for derived in samples if derived.curve)
    return [_overlay(layer, group) for layer, group in curved.items()]


def grading_overview(samples: Sequence[Derived]) -> Chart:
    """All their curves in one chart, each in its layer's colour."""
    curved = [derived for derived in samples if derived.curve]
    lines = [
        replace(line, name="" if at else layer_title(layer), colour=place)
        for place, (layer, group) in enumerate(by_layer(curved).items())
        for at, line in enumerate(_overlay(layer, group).series)
    ]
    return replace(_overlay(None, curved), title=Text("Grading curves"), series=tuple(lines))


def plasticity_chart(samples: Sequence[Derived]) -> Chart | None:
    plastic = by_layer(derived for derived in samples if "plasticity_index" in derived.values)
    groups: dict[Text | str, list[Point]] = {
        layer_title(layer): [(_printed(each, "liquid_limit"), _printed(each, "plasticity_index")) for each in group]
        for layer, group in plastic.items()
    }
    return classification.plasticity_chart(groups) if groups else None


def _printed(derived: Derived, name: str) -> float:
    return float(derived.values[name].printed)


def _middle(sample: Sample) -> float:
    return float(sample.depth_from + (sample.depth_to or sample.depth_from)) / 2


def _around(samples: list[Derived]) -> list[Zone]:
    """Where a borehole's layers have no depths, each is drawn only as far as its samples are known to reach."""
    ordered = sorted((derived.sample for derived in samples), key=_middle)
    runs = ((layer, list(own)) for layer, own in groupby(ordered, lambda sample: sample.layer))
    return [
        Zone(layer_title(layer), float(own[0].depth_from), float(own[-1].depth_to or own[-1].depth_from))
        for layer, own in runs
        if layer
    ]


def _against_depth(samples: list[Derived], layers: list[Zone]) -> list[Chart]:
    bottom = ceil(max(_middle(derived.sample) for derived in samples) + 0.5)
    bands = tuple(replace(each, high=min(each.high, bottom)) for each in layers if each.low < min(each.high, bottom))
    depth = Axis(Text("Depth, m"), low=0, high=bottom, flipped=True)
    charts = []
    for title, unit, names in DEPTH_CHARTS:
        series = []
        for place, name in enumerate(names):
            points = tuple((_printed(each, name), _middle(each.sample)) for each in samples if name in each.values)
            if points:  # no line joins them: nothing is known of the soil between two samples
                symbol = PROPERTIES[name].symbol  # even alone: with a legend under each, the depths line up
                series.append(Series(points, symbol, line="none", marker=MARKERS[place], colour=place))
        if series:
            symbols = ", ".join(PROPERTIES[name].symbol for name in names)
            across = _narrow_axis(f"{symbols} ({unit})" if unit else symbols, series)
            charts.append(Chart(title, across, depth, tuple(series), bands=bands))
    return charts


def _narrow_axis(title: str, series: list[Series]) -> Axis:
    """Few and coarse ticks: they fit a narrow chart, and do not make a trend of the scatter."""
    values = [x for each in series for x, _ in each.points]
    step = next((step for step in STEPS if max(values) - min(values) <= 4 * step), STEPS[-1])
    first, last = ceil(round(min(values) / step, 6)) - 1, floor(round(max(values) / step, 6)) + 1
    ticks = tuple(round(step * place, 1) for place in range(first, last + 1))
    return Axis(title, ticks[0], ticks[-1], ticks=ticks)


def _overlay(layer: Layer | None, samples: list[Derived]) -> Chart:
    single = [grading.chart(derived.curve, ()) for derived in samples]
    lines = [replace(chart.series[0], marker="none") for chart in single]
    if len(samples) <= MOST_NAMED_CURVES:
        names = (f"{derived.sample.borehole} · {derived.sample.field_number}" for derived in samples)
        lines = [replace(line, name=name, colour=at) for at, (line, name) in enumerate(zip(lines, names, strict=True))]
    elif len(samples) > MOST_CURVES:
        lines = _bounds([derived.curve for derived in samples])
    ends = [CurvePoint(size, 0) for size in (max(c.x.high or 0 for c in single), min(c.x.low or 1 for c in single))]
    title = Text("{layer}: {count} grading curves", layer=layer_title(layer), count=len(samples))
    return replace(grading.chart(ends, ()), title=title, series=tuple(lines))


def _bounds(curves: list[Curve]) -> list[Series]:
    sizes = (200, 100, 60, 40, 20, 10, 5, 2, 1, 0.5, 0.25, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002)
    shares = {size: [share for curve in curves if (share := passing_at(curve, size)) is not None] for size in sizes}
    return [
        Series(tuple((size, pick(found)) for size, found in shares.items() if found), name, colour=place)
        for place, (name, pick) in enumerate(((Text("Greatest"), max), (Text("Least"), min)))
    ]
