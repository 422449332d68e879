import json
import math
import re
import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from importlib import resources
from xml.etree import ElementTree

import pytest
from django.utils import translation
from django.utils.html import json_script
from hypothesis import given, settings
from hypothesis import strategies as st
from playwright.sync_api import expect

from labsite.charts import to_plotly, to_svg
from labsite.charts.axes import fit, fit_chart
from labsite.charts.description import Axis, Chart, Label, Series, Zone
from labsite.charts.shapes import half_circle
from labsite.charts.style import pens
from labsite.folders import ROOT
from labsite.text import Text
from tests.browser.conftest import chromium  # noqa: F401

STATIC = ROOT / "static/soillab"
MARKUP = '<a href="/x">A</a> & <b>B</b>'
GRADING = Chart(
    "Thành phần hạt",
    Axis("Đường kính hạt, mm", 0.001, 100, log=True, flipped=True),
    Axis("Lượng lọt sàng, %", 0, 100),
    (Series(((20, 100), (2, 85), (0.1, 50), (0.002, 8)), MARKUP, marker="dot"),),
    (Zone("Sét", 0, 0.005), Zone("Bụi", 0.005, 0.05), Zone("Cát", 0.05, 2), Zone("Sỏi", 2, math.inf)),
    (Label((0.1, 50), MARKUP),),
)


def texts(svg):
    return [text.text for text in ElementTree.fromstring(svg).findall(".//{*}text")]


def test_a_linear_axis_ends_on_round_numbers_beyond_the_data():
    scale = fit(Axis("ρ"), [1.52, 1.71])
    assert (scale.low, scale.high, scale.ticks) == (1.5, 1.75, (1.5, 1.55, 1.6, 1.65, 1.7, 1.75))


def test_a_log_axis_has_the_grid_of_log_paper():
    scale = fit(Axis("N", 10, 100, log=True), [])
    assert (scale.ticks, scale.fine_ticks) == ((10, 20, 50, 100), (30, 40, 60, 70, 80, 90))


def test_a_flipped_log_axis_counts_decades_from_its_high_end():
    assert fit(GRADING.x, []).share(10) == pytest.approx(1 / 5)


numbers = st.floats(-1e12, 1e12).map(lambda value: round(value, 9)) | st.sampled_from([math.nan, math.inf])
axes = st.builds(Axis, st.just("x"), st.sampled_from([None, 0, 1]), st.sampled_from([None, 100]), st.booleans())


@settings(derandomize=True, deadline=None)
@given(axes, axes, st.lists(st.tuples(numbers, numbers), max_size=4).map(tuple))
def test_any_readings_can_be_drawn(x, y, points):
    chart = Chart("", x, y, (Series(points, "a", marker="dot"),), GRADING.zones, tuple(Label(p, "p") for p in points))
    assert not re.search(r"nan|inf", to_svg.draw(chart, 90, 60))
    json.dumps(to_plotly.figure(chart), allow_nan=False)


def test_a_point_is_printed_where_its_values_lie():
    svg = to_svg.draw(GRADING, 180, 80)
    left, top, right, bottom = map(float, re.search(r'M(\S+) (\S+)H(\S+)V(\S+)H\S+z" fill="none"', svg).groups())
    x, y = map(float, re.findall(r"M([\d.]+) ([\d.]+)m-2 0", svg)[2])
    assert (x, y) == pytest.approx((left + (right - left) * 3 / 5, (top + bottom) / 2), abs=0.15)


@pytest.mark.parametrize(("language", "tick"), [("vi", "0,01"), ("en", "0.01")])
def test_ticks_take_the_readers_decimal_mark(language, tick):
    with translation.override(language):
        assert tick in texts(to_svg.draw(GRADING, 180, 80))
        assert tick in to_plotly.figure(GRADING)["layout"]["xaxis"]["ticktext"]


def test_markup_in_a_name_is_printed_as_typed():
    assert texts(to_svg.draw(GRADING, 180, 80)).count(MARKUP) == 2


def test_a_bilingual_chart_has_both_languages():
    chart = Chart("", Axis(Text("January")), Axis("%"), ())
    with translation.override("vi"):
        assert {"Tháng 1 / January", "%"} <= set(texts(to_svg.draw(chart, 180, 80, bilingual=True)))


def test_named_series_differ_by_more_than_colour():
    chart = Chart("", Axis(""), Axis(""), tuple(Series((), str(n), colour=n) for n in range(4)))
    assert len({(pen.dashes, pen.marker) for pen in pens(chart)}) == 4


@pytest.fixture
def strict_site():
    figure = json_script(to_plotly.figure(GRADING), "figure")
    page = '<!doctype html><script type="module" src="/soillab/charts.js"></script><body data-plotly="/plotly.js">'
    files = {
        "/empty": ("text/html", page.encode()),
        "/chart": ("text/html", f'{page}<div data-chart="figure"></div>{figure}'.encode()),
        "/soillab/charts.js": ("text/javascript", (STATIC / "charts.js").read_bytes()),
        "/soillab/handles.js": ("text/javascript", (STATIC / "handles.js").read_bytes()),
        "/soillab/charts.css": ("text/css", (STATIC / "charts.css").read_bytes()),
        "/plotly.js": ("text/javascript", (resources.files("plotly") / "package_data/plotly.min.js").read_bytes()),
    }

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            kind, body = files.get(self.path, ("text/plain", b""))
            self.send_response(200)
            self.send_header("Content-Type", f"{kind}; charset=utf-8")
            self.send_header("Content-Security-Policy", "default-src 'self'")
            self.end_headers()
            self.wfile.write(body)

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.mark.browser
def test_plotly_loads_only_for_a_chart_and_draws_it_under_a_strict_policy(strict_site, chromium):  # noqa: F811
    with chromium.new_page() as page:
        complaints = []
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.goto(f"{strict_site}/empty")
        assert page.locator("script[src='/plotly.js']").count() == 0

        page.goto(f"{strict_site}/chart")
        expect(page.locator(".scatterlayer .point")).to_have_count(4, timeout=60_000)
        expect(page.locator(".legendtext")).to_have_text(MARKUP)
        page.locator(".scatterlayer .point").nth(1).hover(force=True)
        expect(page.locator(".hovertext")).to_have_text("2; 85")
        assert page.locator("a").count() == 0
        assert complaints == []


MOHR = Chart("Mohr", Axis("σ", low=0), Axis("τ", low=0), (Series(half_circle(100, 300)),), equal_scales=True)


@pytest.mark.parametrize("size", [(104, 70), (60, 46), (180, 40), (50, 120)])
def test_on_equal_scales_a_circle_is_round_at_any_size(size):
    [path] = re.findall(r'<path d="M([^"]+)" fill="none" stroke="#14507a"', to_svg.draw(MOHR, *size))
    xs, ys = zip(*(map(float, point.split()) for point in path.split("L")), strict=True)
    assert max(xs) - min(xs) == pytest.approx(2 * (max(ys) - min(ys)), abs=0.4)


def test_a_construction_line_does_not_stretch_the_axes():
    ruled = Series(((0, 0), (9000, 9000)), construction=True)
    assert fit_chart(replace(MOHR, series=(*MOHR.series, ruled))) == fit_chart(MOHR)


def test_bands_are_cut_off_at_the_frame_and_their_names_stay_text():
    layers = (Zone(MARKUP, 0, 5), Zone("2", 5, 40), Zone("3", 40, 50))
    chart = Chart("W", Axis("W"), Axis("z", 0, 10, flipped=True), (Series(((20, 2), (30, 9))),), bands=layers)
    layout = to_plotly.figure(chart)["layout"]
    assert [(shape["y0"], shape["y1"]) for shape in layout["shapes"]] == [(0.5, 1), (0, 0.5)]
    assert "<" not in layout["annotations"][0]["text"]
    assert MARKUP in [element.text for element in ElementTree.fromstring(to_svg.draw(chart, 104, 70))]
