"""What a sheet on screen shows besides its inputs. `sheet-view.js` puts it in place, on load and after each change."""

import hashlib
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from django.template.loader import render_to_string

from labsite.charts import to_plotly
from labsite.text import Text, current_language, local_number
from tests_app.methods.core import series
from tests_app.methods.core.method import Procedure
from tests_app.methods.core.readings import Problem
from tests_app.methods.core.work import Shown, Work

from . import paths
from .grid import Cell, Grid

LEVELS = ("fail", "warning", "note")
MOST_MISSING_LISTED = 4


class Place(NamedTuple):
    path: str
    words: str
    message: Text


def text_of(shown: Shown | None) -> str:
    if isinstance(shown, Decimal):
        return local_number(f"{shown:f}")
    return "" if shown is None else str(shown)


def shape_of(grid: Grid, *more: object) -> str:
    """Differs whenever the sheet must be drawn again, not merely filled in."""
    cells = [(cell.path, cell.declared.unit) for cell in grid.cells]
    curves = [
        (curve.length > 0 if curve.table else series.summary(curve.stored), curve.load and curve.load.typed)
        for curve in grid.curves
    ]
    return hashlib.sha256(repr((cells, curves, more)).encode()).hexdigest()[:16]


def view(
    procedure: Procedure,
    work: Work,
    problems: Sequence[Problem],
    checks: Sequence[Mapping[str, Any]] = (),
    advice: Mapping[str, Text] | None = None,
    *,
    blank: bool = False,
    struck_out: bool = False,
) -> dict[str, Any]:
    """A sheet that is `blank` or `struck_out` has met no check, and the latter waits for no reading."""

    def places(*kinds: str) -> list[Place]:
        chosen = (problem for problem in problems if problem.kind in kinds)
        return [Place(each.field, paths.describe(procedure.readings, each.field), each.message) for each in chosen]

    errors, missing = places("bad", "malformed"), [] if struck_out else places("missing")
    messages = {path: {"level": "warning", "text": str(text)} for path, text in (advice or {}).items()}
    messages |= {error.path: {"level": "error", "text": str(error.message)} for error in errors}
    results = [
        Cell(each.name, each.in_unit(work.unit), calculated=work.cells.get(each.name)) for each in procedure.figures
    ]
    charts = [to_plotly.figure(chart) for chart in work.charts]
    gravest_first = sorted(checks, key=lambda check: LEVELS.index(check["level"]))
    summary = {
        "results": [cell for cell in results if cell.filled],
        "errors": errors,
        "missing": missing[:MOST_MISSING_LISTED],
        "more_missing": len(missing[MOST_MISSING_LISTED:]),
        "checks": gravest_first,
        "blank": blank,
        "struck_out": struck_out,
    }
    return {
        "figures": {path: text_of(shown) for path, shown in work.cells.items()},
        "messages": messages,
        "left_out": sorted(work.left_out),
        "tabulations": {
            name: render_to_string("sheets/tabulation.html", {"tabulation": tabulation})
            for name, tabulation in work.tabulations.items()
        },
        "summary": render_to_string("sheets/summary.html", summary),
        "chart": charts[0] if charts else None,
        "more_charts": charts[1:],
        "checks": [
            {"code": check["code"], "level": check["level"], "text": check["message"][current_language()]}
            for check in gravest_first
        ],
        "missing": [{"path": each.path, "words": each.words} for each in missing[:MOST_MISSING_LISTED]],
        "complete": not problems,
        "fails": any(check["level"] == "fail" for check in checks),
    }
