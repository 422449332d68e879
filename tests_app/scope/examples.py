"""A method worked through on made-up readings, for a manager to check by hand against the standard."""

from collections.abc import Mapping
from random import Random
from typing import Any

from django.utils.safestring import mark_safe

from labsite.charts import to_svg
from tests_app.methods.core.method import Method, to_json
from tests_app.methods.core.rules import NAME as RULES
from tests_app.methods.core.soil import CLAY
from tests_app.sheets import display, grid
from tests_app.sheets.editing import storable

CHART_MM = 120, 75
MOST_CHARTS = 3


def worked_example(method: Method, rules: Mapping[str, str]) -> dict[str, Any]:
    """The readings are always the same, so that a changed rule shows by itself."""
    typed = storable(method, method.example(CLAY, Random(1)))
    readings = typed | ({RULES: dict(rules)} if rules else {})
    work = method.run(readings).work
    return {
        "grid": grid.fill(method, typed, readings, work),
        "summary": display.view(method, work, work.problems, to_json(work.checks))["summary"],
        "charts": [mark_safe(to_svg.draw(chart, *CHART_MM)) for chart in work.charts[:MOST_CHARTS]],
    }
