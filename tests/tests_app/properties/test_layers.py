from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from labsite.charts.to_svg import draw
from tests.cast import MOISTURE
from tests_app.properties import charts
from tests_app.properties.derived import derive
from tests_app.properties.layers import by_layer, far_from_layer, far_from_layers, samples_of
from tests_app.properties.statistics import describe, outliers

from .sheets import curve, layer, limits, moisture, tins


def numbers(text):
    return [Decimal(each) for each in text.split()]


def project(lab):
    return derive(samples_of(lab.project), approved_only=True)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ("2.0 4.0 4.0 4.0 5.0 5.0 7.0 9.0", "8 2.0 9.0 5.0 2.14 0.43"),  # s = √(32 / 7)
        ("1.85", "1 1.85 1.85 1.85 None None"),
        ("-0.10 0.30", "2 -0.10 0.30 0.10 0.283 None"),
        ("0 0", "2 0 0 0 0.0 None"),
    ],
)
def test_statistics_agree_with_a_hand_calculation(values, expected):
    assert " ".join(map(str, vars(describe(numbers(values))).values())) == expected


@pytest.mark.parametrize(
    ("values", "scatter", "expected"),
    [
        ("24 25 25 25 26 30", 2, "30"),  # G = 4.167 / 2.137 = 1.95, over the 1.887 of Grubbs' table
        ("24 25 25 25 26 28", 2, ""),  # G = 2.5 / 1.378 = 1.81
        ("24 25 25 25 26 20", 2, "20"),
        ("25 25 25 90", 2, ""),
        ("25 25 25 25 25 27", 2, ""),
        ("25 25 25 25 25 27.1", 2, "27.1"),
        ("24 25 25 25 26 35 90", 2, "35 90"),
    ],
)
def test_an_outlier_fails_grubbs_test_and_exceeds_the_usual_scatter(values, scatter, expected):
    assert outliers(numbers(values), Decimal(scatter)) == set(numbers(expected))


def test_a_record_is_judged_against_its_own_layer_only(lab, english):
    clay, mud = layer(lab), layer(lab, "2")
    usual = [moisture(lab, lab.sample(layer=clay), value) for value in (24, 25, 25, 25, 26)]
    wet, alone, loose = (lab.submitted(MOISTURE, lab.sample(layer=each), tins(41)) for each in (clay, mud, None))
    with CaptureQueriesContext(connection) as queries:
        [outlier] = far_from_layer(wet)
    assert str(outlier.message) == "Moisture is 41.0, far from layer 1, whose 5 other samples lie from 24.0 to 26.0."
    with CaptureQueriesContext(connection) as more_queries:
        assert list(far_from_layers([*usual, wet, alone, loose])) == [wet.pk]
    assert len(queries) == len(more_queries)
    assert far_from_layer(loose) == []


def test_layers_are_in_a_geologists_order(lab):
    for each in (None, *(layer(lab, name) for name in ("10", "2a", "2", "1"))):
        lab.sample(layer=each)
    assert [str(each) for each in by_layer(project(lab))] == ["1", "2", "2a", "10", "None"]


def test_charts_plot_the_printed_values_at_mid_depth(lab, english):
    sample = lab.sample(layer=layer(lab))
    moisture(lab, sample, 25), limits(lab, sample), curve(lab, sample, {2: 100, 0.5: 90, 0.005: 40})
    samples = project(lab)
    wetness, liquidity = charts.depth_charts(samples)[lab.borehole]
    [grading], plasticity = charts.grading_charts(samples), charts.plasticity_chart(samples)
    assert [series.points for series in wetness.series] == [((25, 2.1),), ((40, 2.1),), ((20, 2.1),)]
    assert liquidity.series[0].points == ((0.25, 2.1),)
    assert grading.series[0].points == ((2, 100), (0.5, 90), (0.005, 40))
    assert plasticity.series[-1].points == ((40, 20),)
    assert all("<svg" in draw(chart, 80, 60) for chart in (wetness, liquidity, grading, plasticity))


def test_a_crowded_layer_is_drawn_as_its_bounds(lab, monkeypatch):
    monkeypatch.setattr(charts, "MOST_CURVES", 2)
    monkeypatch.setattr(charts, "MOST_NAMED_CURVES", 1)
    for fines in (50, 70, 60):
        curve(lab, lab.sample(), {2: 100, 0.1: fines})
    [chart] = charts.grading_charts(project(lab))
    assert [series.points[-1] for series in chart.series] == [(0.1, 70), (0.1, 50)]
