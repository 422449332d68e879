"""A volume's pages of charts."""

from collections.abc import Iterable, Iterator, Sequence
from math import ceil
from typing import NamedTuple

from labsite.bulk import batches
from labsite.charts import to_svg
from labsite.charts.description import Chart
from labsite.text import Text
from reports.models.jobs import Contents
from reports.printing.frame import Frame
from tests_app.properties.charts import depth_charts, grading_charts, grading_overview, layer_title, plasticity_chart
from tests_app.properties.layers import by_layer

from .plan import Plan

CHARTS = Text("Charts")
PROFILES = Text("properties against depth")
CHART_PAGES_A_PART = 2  # few, so that every core has some
CURVES_IN_ONE_CHART = 12
PAGE = (186, 270)  # mm, as are all sizes here
HEADING, CAPTION, GAP = 11, 9, 2  # with room for a second line
DEPTH_CHART, WIDE_CHART = (90, 112), (184, 112)
SMALL_DEPTH_CHART, SMALL_CHART = (44, 76), (90, 67)


class ChartPage(NamedTuple):
    """Charts of one size under one title. Several share a page where they fit."""

    title: str
    charts: Sequence[Chart]
    size: tuple[int, int]
    captioned: bool = True

    @property
    def height(self) -> int:
        width, height = self.size
        rows = ceil(len(self.charts) / (PAGE[0] // (width + GAP)))
        return HEADING + rows * (height + GAP + CAPTION * self.captioned)


def charts(frame: Frame, plan: Plan) -> Iterator[tuple[str, list[str]]]:
    """Documents, each with the titles of its pages."""
    say = frame.voice

    def drawn(band: ChartPage) -> list[tuple[str, str]]:
        return [(say(each.title), to_svg.draw(each, *band.size, bilingual=say.bilingual)) for each in band.charts]

    bands = _small(frame, plan) if plan.contents == Contents.SAMPLES else _large(frame, plan)
    for part in batches(_packed(bands), CHART_PAGES_A_PART):
        pages = [[(band, drawn(band)) for band in page] for page in part]
        titles = ["; ".join(dict.fromkeys(band.title for band in page)) for page in part]
        yield frame.html("volumes/print/charts.html", CHARTS, pages=pages), titles


def _packed(bands: Iterable[ChartPage]) -> list[list[ChartPage]]:
    pages: list[list[ChartPage]] = []
    for band in bands:
        if not pages or sum(each.height for each in (*pages[-1], band)) > PAGE[1]:
            pages.append([])
        pages[-1].append(band)
    return pages


def _profiles(frame: Frame, plan: Plan) -> Iterator[tuple[str, list[Chart]]]:
    for borehole, profiles in depth_charts(plan.samples).items():
        yield f"{borehole.name}: {frame.voice.plain(PROFILES)}", profiles


def _large(frame: Frame, plan: Plan) -> Iterator[ChartPage]:
    say = frame.voice.plain
    yield from (ChartPage(title, profiles, DEPTH_CHART) for title, profiles in _profiles(frame, plan))
    layers = by_layer(derived for derived in plan.samples if derived.curve)
    for pair in batches(zip(layers, grading_charts(plan.samples), strict=True), 2):
        title = Text("Grading curves: {layers}", layers=[layer_title(layer) for layer, _chart in pair])
        yield ChartPage(say(title), [chart for _layer, chart in pair], WIDE_CHART)
    if plasticity := plasticity_chart(plan.samples):
        yield ChartPage(say(plasticity.title), [plasticity], (184, 150), captioned=False)


def _small(frame: Frame, plan: Plan) -> Iterator[ChartPage]:
    """Each sample's sheet has its own charts, so these only compare samples. One point makes no profile."""
    for title, profiles in _profiles(frame, plan):
        if len({depth for chart in profiles for series in chart.series for _value, depth in series.points}) > 1:
            yield ChartPage(title, profiles, SMALL_DEPTH_CHART, captioned=False)
    plasticity = plasticity_chart(plan.samples)
    curves = sum(bool(derived.curve) for derived in plan.samples)
    grading = [grading_overview(plan.samples)] if 0 < curves <= CURVES_IN_ONE_CHART else grading_charts(plan.samples)
    for pair in batches([*grading, *([plasticity] if plasticity else [])], 2):
        yield ChartPage(frame.voice.plain(Text("Plasticity and grading, by layer")), pair, SMALL_CHART)
