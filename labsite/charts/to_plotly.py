"""Describes a chart to Plotly, as plain JSON. `static/soillab/charts.js` draws it."""

import math
from html import escape
from typing import Any

from labsite.charts.axes import Scale, Scales, fit_chart
from labsite.charts.description import Axis, Chart, Handle, Label, Series
from labsite.charts.style import BAND, FINE_GRID, FONT_FAMILY, GRID, GUIDE, INK, Pen, pens
from labsite.text import Text, local_number

Json = dict[str, Any]

BAND_HEIGHT = 22
USUAL_WIDTH = 700  # pixels; a narrow zone's name is made smaller to fit it
SMALLEST_FONT_SIZE = 7
PIXELS_PER_POINT = 1.7
_SYMBOLS = {"dot": "circle", "ring": "circle", "cross": "x-thin", "diamond": "diamond"}


def figure(chart: Chart) -> Json:
    """`title` names the picture for screen readers; the page shows it as a heading."""
    scales = fit_chart(chart)
    shapes, zone_names = _zones(chart, scales)
    bands, band_names = _bands(chart, scales)
    # The plot's frame gives way, so that both axes keep their ranges.
    kept = {"constrain": "domain"} if chart.equal_scales else {}
    tied = {"scaleanchor": "x"} if chart.equal_scales else {}
    labels = [_label(label, scales) for label in chart.labels if scales.hold(label.at)]
    if chart.caption:
        corner = {"xref": "x domain", "yref": "y domain", "x": 0.01, "y": 0.99, "xanchor": "left", "yanchor": "top"}
        labels.append(corner | {"text": _words(chart.caption), "showarrow": False, "bgcolor": "#fff"})
    return {
        "title": str(chart.title),
        "data": [_trace(series, pen, scales) for series, pen in zip(chart.series, pens(chart), strict=True)],
        "layout": {
            "xaxis": _axis(chart.x, scales.x) | kept,
            "yaxis": _axis(chart.y, scales.y) | kept | tied,
            "shapes": shapes + bands,
            "annotations": zone_names + band_names + labels,
            "font": {"family": FONT_FAMILY, "size": 13, "color": INK},
            "margin": {"l": 56, "r": 20, "t": 10 + (BAND_HEIGHT if shapes else 0), "b": 48},
            "showlegend": any(series.name for series in chart.series),
            "legend": {"orientation": "h", "x": 0.5, "xanchor": "center", "y": 0, "yref": "container"}
            | {"yanchor": "bottom", "itemclick": False, "itemdoubleclick": False},
            "hovermode": "closest",
            "dragmode": False,  # a finger on the chart scrolls the page
            "paper_bgcolor": "rgba(0,0,0,0)",
            "plot_bgcolor": "#fff",
        },
        "config": {"displayModeBar": False, "responsive": True, "typesetMath": False},
        "handles": [_handle(handle) for handle in chart.handles if scales.placeable([handle.at])],
    }


def _words(words: Text | str) -> str:
    """Plotly reads tags, links among them, in any text."""
    return escape(str(words), quote=False)


def _position(value: float, scale: Scale) -> float:
    return math.log10(value) if scale.log else value


def _axis(axis: Axis, scale: Scale) -> Json:
    ends = [_position(scale.low, scale), _position(scale.high, scale)]
    described = {
        "title": {"text": _words(axis.title), "standoff": 8},
        "type": "log" if scale.log else "linear",
        "range": ends[::-1] if scale.flipped else ends,
        "tickvals": list(scale.ticks),
        "ticktext": scale.tick_texts(),
        "ticklabelstandoff": 4,
        "gridcolor": GRID,
        "linecolor": INK,
        "mirror": True,
        "zeroline": False,
        "fixedrange": True,
        "automargin": True,
    }
    if scale.fine_ticks:
        described["minor"] = {"tickvals": list(scale.fine_ticks), "showgrid": True, "gridcolor": FINE_GRID}
    return described


def _trace(series: Series, pen: Pen, scales: Scales) -> Json:
    points = scales.placeable(series.points)
    width = pen.width * PIXELS_PER_POINT
    parts = [part for part, drawn in (("lines", pen.dashes is not None), ("markers", pen.marker != "none")) if drawn]
    dashes = ",".join(f"{length * width:.1f}px" for length in pen.dashes or ())
    # A long curve has no markers, and would spend most of a recalculation on hints for points that cannot be seen.
    hinted = pen.marker != "none" and series.colour is not None
    hints = local_number("\n".join(f"{x:.4g}; {y:.4g}" for x, y in points)).split("\n") if hinted else []
    return {
        "type": "scatter",
        "x": [float(x) for x, _ in points],
        "y": [float(y) for _, y in points],
        "name": _words(series.name),
        "showlegend": bool(series.name),
        "mode": "+".join(parts) or "none",
        "line": {"color": pen.colour, "width": width, "dash": dashes or "solid"},
        "marker": {
            "symbol": _SYMBOLS.get(pen.marker, "circle"),
            "size": 7,
            "color": "#fff" if pen.marker == "ring" else pen.colour,
            "line": {"color": pen.colour, "width": 1.5},
        },
        "cliponaxis": pen.marker == "none" or not all(map(scales.hold, points)),
        "hovertext": hints,
        "hoverinfo": "text" if hinted else "skip",
    }


def _zones(chart: Chart, scales: Scales) -> tuple[list[Json], list[Json]]:
    shapes: list[Json] = []
    names: list[Json] = []
    on_paper = {"xref": "paper", "yref": "paper"}
    outlined = {**on_paper, "type": "rect", "layer": "between", "line": {"color": GUIDE, "width": 1}}
    above_the_plot = {"ysizemode": "pixel", "yanchor": 1, "y0": 0, "y1": BAND_HEIGHT, "fillcolor": BAND}
    for zone in chart.zones:
        if stretch := scales.stretch(zone.low, zone.high):
            start, end = sorted(map(scales.x.share, stretch))
            column = {**outlined, "x0": start, "x1": end, "y0": 0, "y1": 1}
            shapes += [column, column | above_the_plot]
            centred = {"x": (start + end) / 2, "xanchor": "center", "y": 1, "yanchor": "bottom"}
            size = min(12, (end - start) * USUAL_WIDTH / (0.5 * len(str(zone.name)) or 1))
            if size >= SMALLEST_FONT_SIZE:
                words = {"text": _words(zone.name), "showarrow": False, "font": {"size": size}}
                names.append(on_paper | centred | words)
    return shapes, names


def _bands(chart: Chart, scales: Scales) -> tuple[list[Json], list[Json]]:
    shapes: list[Json] = []
    names: list[Json] = []
    on_paper = {"xref": "paper", "yref": "paper"}
    across = {**on_paper, "type": "rect", "layer": "below", "x0": 0, "x1": 1, "line": {"color": GUIDE, "width": 1}}
    for band in chart.bands:
        if stretch := scales.y.stretch(band.low, band.high):
            bottom, top = sorted(map(scales.y.share, stretch))
            shapes.append(across | {"y0": bottom, "y1": top, "fillcolor": "rgba(0,0,0,0)" if len(shapes) % 2 else BAND})
            corner = {"x": 1, "xanchor": "right", "y": top, "yanchor": "top"}
            names.append(on_paper | corner | {"text": _words(band.name), "showarrow": False, "font": {"size": 12}})
    return shapes, names


def _handle(handle: Handle) -> Json:
    """`static/soillab/handles.js` puts it on the chart."""
    return vars(handle) | {
        "name": str(handle.name),
        "hint": str(Text("Drag it, or move it with the arrow keys. Delete puts it back.")),
        "reset": str(Text("Put back: {name}", name=handle.name)),
    }


def _label(label: Label, scales: Scales) -> Json:
    x, y = label.at
    leftwards, downwards = scales.x.share(x) > 0.75, scales.y.share(y) > 0.92
    return {
        "x": _position(x, scales.x),
        "y": _position(y, scales.y),
        "text": _words(label.text),
        "showarrow": False,
        "xanchor": "right" if leftwards else "left",
        "yanchor": "top" if downwards else "bottom",
        "xshift": -4 if leftwards else 4,
        "yshift": -3 if downwards else 3,
    }
