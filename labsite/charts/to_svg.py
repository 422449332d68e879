"""Draws a chart as plain SVG for print. Lengths are in points.

WeasyPrint pays for each element and each letter, so all lines or markers of one kind share a path.
"""

import math
import textwrap
from collections.abc import Iterator
from html import escape

from django.utils.safestring import SafeString

from labsite.charts.axes import MOST_STEPS, fit_chart
from labsite.charts.description import Chart, Point
from labsite.charts.style import BAND, FINE_GRID, FONT_FAMILY, GRID, GUIDE, INK, Pen, pens
from labsite.text import LANGUAGES, Text, composed, current_language

POINTS_PER_MM = 72 / 25.4
FONT_SIZE = 8
SMALLEST_FONT_SIZE = 5
LINE_HEIGHT = 9.5
LETTER_WIDTH = 0.48  # of the font size, on average
SMALL_WIDTH, SMALL_HEIGHT = 75, 55  # mm; under either, a chart has smaller type and fewer ticks
SMALL_ZOOM, SMALL_STEPS = 0.82, 7
KEY_WIDTH = 24  # of a legend's sample of line

# Each starts from the point that it marks.
_CIRCLE = "m-2 0c0 2.67 4 2.67 4 0c0 -2.67 -4 -2.67 -4 0z"  # WeasyPrint draws small arcs with corners
_SHAPES = {
    "dot": _CIRCLE,
    "ring": _CIRCLE,
    "cross": "m-2.2 -2.2l4.4 4.4m0 -4.4l-4.4 4.4",
    "diamond": "m0 -2.8l2.8 2.8l-2.8 2.8l-2.8 -2.8z",
}


def draw(chart: Chart, width_mm: float, height_mm: float, *, bilingual: bool = False) -> str:
    """An `<svg>` element to put in a template as it is. The page prints the chart's title, as a heading."""
    small = width_mm < SMALL_WIDTH or height_mm < SMALL_HEIGHT
    per_mm, steps = (POINTS_PER_MM / SMALL_ZOOM, SMALL_STEPS) if small else (POINTS_PER_MM, MOST_STEPS)
    drawing = _Drawing(chart, width_mm * per_mm, height_mm * per_mm, bilingual, steps)
    return SafeString(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width_mm:g}mm" height="{height_mm:g}mm" '
        f'viewBox="0 0 {drawing.width:.1f} {drawing.height:.1f}" role="img" '
        f'aria-label="{escape(drawing.phrase(chart.title))}" font-family="{FONT_FAMILY}" font-size="{FONT_SIZE}" '
        f'fill="{INK}">{"".join(drawing.elements())}</svg>'
    )


class _Drawing:
    def __init__(self, chart: Chart, width: float, height: float, bilingual: bool, steps: int) -> None:
        self.chart, self.width, self.height, self.bilingual = chart, width, height, bilingual
        self.scales = fit_chart(chart, steps=steps)
        self.pens = pens(chart)
        self.x_title = self.lines(chart.x.title, width - 50)
        self.y_title = self.lines(chart.y.title, height - 50)
        widest_tick = max(map(_width, self.scales.y.tick_texts()), default=0)
        self.left = len(self.y_title) * LINE_HEIGHT + widest_tick + 9
        self.right = width - 3 - max(map(_width, self.scales.x.tick_texts()), default=0) / 2
        self.zones = list(self.fit_zones())
        self.band = max((len(lines) * LINE_HEIGHT + 3 for *_, lines in self.zones), default=0)
        self.top = 4 + self.band
        self.keys = self.fit_legend()
        self.bottom = height - 15 - len(self.x_title) * LINE_HEIGHT - len(self.keys) * (LINE_HEIGHT + 1)
        if chart.equal_scales:
            self.scales = fit_chart(chart, max(0.1, (self.bottom - self.top) / (self.right - self.left)), steps)

    def versions(self, words: Text | str) -> list[str]:
        if not (self.bilingual and isinstance(words, Text)):
            return [composed(str(words))]
        languages = sorted(LANGUAGES, key=lambda language: language != current_language())
        first, second = (composed(words.in_language(language)) for language in languages)
        return [first] if first.replace(",", ".") == second.replace(",", ".") else [first, second]

    def phrase(self, words: Text | str) -> str:
        return " / ".join(self.versions(words))

    def lines(self, words: Text | str, room: float) -> list[str]:
        """One line if it fits; else a line for each language, or the one language on two lines."""
        phrase, versions = self.phrase(words), self.versions(words)
        if _width(phrase) <= room:
            return [phrase]
        if len(versions) > 1:
            return versions
        first, *rest = textwrap.wrap(phrase, len(phrase) * 2 // 3 + 1, break_long_words=False) or [""]
        return [first, " ".join(rest)] if rest else [first]

    def x(self, value: float) -> float:
        return self.left + self.scales.x.share(value) * (self.right - self.left)

    def y(self, value: float) -> float:
        return self.bottom - self.scales.y.share(value) * (self.bottom - self.top)

    def place(self, point: Point) -> Point:
        return self.x(point[0]), self.y(point[1])

    def fit_zones(self) -> Iterator[tuple[float, float, list[str]]]:
        for zone in self.chart.zones:
            if stretch := self.scales.stretch(zone.low, zone.high):
                start, end = sorted(map(self.x, stretch))
                yield start, end, self.lines(zone.name, end - start - 2)

    def fit_legend(self) -> list[list[tuple[str, Pen]]]:
        rows: list[list[tuple[str, Pen]]] = []
        for series, pen in zip(self.chart.series, self.pens, strict=True):
            if series.name and series.points:
                key = (self.phrase(series.name), pen)
                if not rows or _row_width([*rows[-1], key]) > self.width:
                    rows.append([])
                rows[-1].append(key)
        return rows

    def elements(self) -> Iterator[str]:
        behind = (self.bands, self.grid, self.zone_band, self.axes, self.caption)
        for part in (*behind, self.series, self.labels, self.legend):
            yield from part()

    def bands(self) -> Iterator[str]:
        """Every other one is shaded, and each is named in its top right corner if there is room."""
        stretches = [(band, self.scales.y.stretch(band.low, band.high)) for band in self.chart.bands]
        placed = [(band, min(map(self.y, ends)), max(map(self.y, ends))) for band, ends in stretches if ends]
        boxes = [_box(self.left, top, self.right, bottom) for _, top, bottom in placed]
        yield _path("".join(boxes[::2]), GUIDE, 0.5, BAND) + _path("".join(boxes[1::2]), GUIDE, 0.5)
        letters = max(2, int((self.right - self.left - 4) / _width("n")))
        for band, top, bottom in placed:
            if bottom - top >= FONT_SIZE:
                name = self.phrase(band.name)
                name = name if len(name) <= letters else f"{name[: letters - 1]}…"
                yield _text(name, self.right - 2, top + FONT_SIZE - 1, "end")

    def grid(self) -> Iterator[str]:
        x, y = self.scales.x, self.scales.y
        for across, up, colour in ((x.fine_ticks, y.fine_ticks, FINE_GRID), (x.ticks, y.ticks, GRID)):
            path = "".join(f"M{self.x(tick):.1f} {self.top:.1f}V{self.bottom:.1f}" for tick in across)
            path += "".join(f"M{self.left:.1f} {self.y(tick):.1f}H{self.right:.1f}" for tick in up)
            yield _path(path, colour, 0.4)

    def zone_band(self) -> Iterator[str]:
        top = self.top - self.band
        yield _path("".join(_box(start, top, end, self.top) for start, end, _ in self.zones), GUIDE, 0.5, BAND)
        edges = sorted({edge for start, end, _ in self.zones for edge in (start, end)})
        yield _path("".join(f"M{edge:.1f} {self.top:.1f}V{self.bottom:.1f}" for edge in edges), GUIDE, 0.5)
        for start, end, lines in self.zones:
            size = FONT_SIZE * min(1, (end - start - 2) / max(1, *map(_width, lines)))
            if size >= SMALLEST_FONT_SIZE:
                first = top + (self.band - len(lines) * LINE_HEIGHT) / 2 + 7.3
                for row, line in enumerate(lines):
                    yield _text(line, (start + end) / 2, first + row * LINE_HEIGHT, size=size)

    def axes(self) -> Iterator[str]:
        yield _path(_box(self.left, self.top, self.right, self.bottom), INK, 0.7)
        x, y = self.scales.x, self.scales.y
        across = [(self.x(tick), text, _width(text) + 2) for tick, text in zip(x.ticks, x.tick_texts(), strict=True)]
        for at, text in _uncrowded(across):
            yield _text(text, at, self.bottom + 10)
        up = [(self.y(tick), text, FONT_SIZE + 0.0) for tick, text in zip(y.ticks, y.tick_texts(), strict=True)]
        for at, text in _uncrowded(up):
            yield _text(text, self.left - 3, at + 2.6, "end")
        for row, line in enumerate(self.x_title):
            yield _text(line, (self.left + self.right) / 2, self.bottom + 21 + row * LINE_HEIGHT)
        for row, line in enumerate(self.y_title):
            turned = _text(line, -(self.top + self.bottom) / 2, (row + 1) * LINE_HEIGHT - 1)
            yield f'<g transform="rotate(-90)">{turned}</g>'

    def caption(self) -> Iterator[str]:
        if words := self.phrase(self.chart.caption):
            patch = _box(self.left + 2, self.top + 2, min(self.right, self.left + 6 + _width(words)), self.top + 13)
            yield _path(patch, "none", 0, "#fff") + _text(words, self.left + 4, self.top + 10, "start")

    def series(self) -> Iterator[str]:
        lines, markers, overflows = [], [], False
        for series, pen in zip(self.chart.series, self.pens, strict=True):
            points = self.scales.placeable(series.points)
            inside = [point for point in points if self.scales.hold(point)]
            overflows |= len(inside) < len(points)
            lines.append(_line([self.place(point) for point in points], pen))
            markers.append(_markers([self.place(point) for point in inside], pen))
        if overflows:
            # Named after its shape, so that charts on one page never disagree about an id.
            name = f"plot-{self.left:.0f}-{self.top:.0f}-{self.right:.0f}-{self.bottom:.0f}"
            yield f'<clipPath id="{name}"><path d="{_box(self.left, self.top, self.right, self.bottom)}"/></clipPath>'
            lines = [f'<g clip-path="url(#{name})">', *lines, "</g>"]
        yield from lines + markers

    def labels(self) -> Iterator[str]:
        """Each goes to the corner of its point where it stays in the frame and hides the least."""
        taken = [spot for series in self.chart.series for spot in self.spots(series.points, series.line != "none")]
        for label in self.chart.labels:
            if not self.scales.hold(label.at):
                continue
            (x, y), words = self.place(label.at), self.phrase(label.text)
            width = _width(words)
            corners = [
                (max(self.left + 2, min(start, self.right - width - 2)), baseline)
                for baseline in (y - 4, y + 10, y - 13, y + 19)
                for start in (x + 4, x - 4 - width)
                if self.top + FONT_SIZE <= baseline <= self.bottom - 2
            ]
            start, baseline = min(corners, key=lambda corner: _hidden(taken, corner, width), default=(x, y))
            taken += [(start + step, baseline - 3) for step in range(math.ceil(width))]
            yield _text(words, start, baseline, "start")

    def spots(self, points: tuple[Point, ...], joined: bool) -> Iterator[Point]:
        """Places on the paper that a series covers."""
        placed = [self.place(point) for point in self.scales.placeable(points)]
        yield from placed
        for (x1, y1), (x2, y2) in zip(placed, placed[1:] if joined else [], strict=False):
            steps = int(min(100, math.hypot(x2 - x1, y2 - y1) / 4)) + 1
            yield from ((x1 + (x2 - x1) * step / steps, y1 + (y2 - y1) * step / steps) for step in range(1, steps))

    def legend(self) -> Iterator[str]:
        for number, row in enumerate(self.keys):
            x = max(0, (self.width - _row_width(row)) / 2) + 4
            y = self.height - (len(self.keys) - number) * (LINE_HEIGHT + 1) + 5
            for name, pen in row:
                yield _line([(x, y), (x + KEY_WIDTH - 4, y)], pen)
                yield _markers([(x + KEY_WIDTH / 2 - 2, y)], pen)
                yield _text(name, x + KEY_WIDTH, y + 2.6, "start")
                x += _row_width([(name, pen)])


def _width(words: str) -> float:
    return len(words) * LETTER_WIDTH * FONT_SIZE


def _row_width(keys: list[tuple[str, Pen]]) -> float:
    return sum(KEY_WIDTH + _width(name) + 8 for name, _ in keys)


def _hidden(spots: list[Point], corner: Point, width: float) -> int:
    start, baseline = corner
    return sum(start - 1 <= x <= start + width + 1 and abs(baseline - 3 - y) <= 6 for x, y in spots)


def _uncrowded(ticks: list[tuple[float, str, float]]) -> Iterator[tuple[float, str]]:
    """Leaves out a tick's figure if it would touch the one before."""
    last, last_room = math.inf, 0.0
    for at, text, room in ticks:
        if abs(at - last) >= (room + last_room) / 2:
            last, last_room = at, room
            yield at, text


def _box(left: float, top: float, right: float, bottom: float) -> str:
    return f"M{left:.1f} {top:.1f}H{right:.1f}V{bottom:.1f}H{left:.1f}z"


def _path(path: str, colour: str, width: float, fill: str = "none", more: str = "") -> str:
    return f'<path d="{path}" fill="{fill}" stroke="{colour}" stroke-width="{width}"{more}/>' if path else ""


def _line(points: list[Point], pen: Pen) -> str:
    if pen.dashes is None or len(points) < 2:
        return ""
    dashes = " ".join(f"{length * pen.width:.1f}" for length in pen.dashes)
    more = ' stroke-linejoin="round"' + (f' stroke-dasharray="{dashes}"' if dashes else "")
    return _path("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points), pen.colour, pen.width, more=more)


def _markers(points: list[Point], pen: Pen) -> str:
    if pen.marker == "none":
        return ""
    path = "".join(f"M{x:.1f} {y:.1f}{_SHAPES[pen.marker]}" for x, y in points)
    fill = {"ring": "#fff", "cross": "none"}.get(pen.marker, pen.colour)
    return _path(path, pen.colour, 0.2 if fill == pen.colour else 0.9, fill)


def _text(words: str, x: float, y: float, anchor: str = "middle", size: float = FONT_SIZE) -> str:
    sized = "" if size == FONT_SIZE else f' font-size="{size:.1f}"'
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"{sized}>{escape(words)}</text>'
