"""A long series at a glance: each column as a bare line against the first. It needs no other reading."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from labsite.numbers import plain
from tests_app.methods.core import series
from tests_app.methods.core.readings import Field

WIDTH, HEIGHT = 200, 60  # as in outline.html


class Line(NamedTuple):
    column: Field[Any]
    low: Decimal
    high: Decimal
    points: str


def outline(columns: Sequence[Field[Any]], packed: Mapping[str, str]) -> dict[str, Any]:
    arrays = series.as_typed(packed)
    filled = [column for column in columns if not np.isnan(arrays.get(column.name, np.nan)).all()]
    lines = [_line(column, arrays[filled[0].name], arrays[column.name]) for column in filled]
    return {"along": lines[0] if lines else None, "lines": lines[1:]}


def _line(column: Field[Any], x: series.Array, y: series.Array) -> Line:
    drawn = series.thinned(WIDTH * _share(x), HEIGHT * (1 - _share(y)), most=WIDTH)
    low, high = (Decimal(plain(float(end))) for end in (np.nanmin(y), np.nanmax(y)))
    return Line(column, low, high, " ".join(f"{across:.1f},{down:.1f}" for across, down in drawn))


def _share(values: series.Array) -> series.Array:
    low, high = np.nanmin(values), np.nanmax(values)
    return (values - low) / (high - low or 1)
