from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from labsite.numbers import Significant

from ..core.ags import CONDITIONS, Ags, AgsHeading, Code, Row, about, coded, key, to_places
from .calculation import Permeameter

HEADINGS = (
    key("PTST_TESN"),
    coded("PTST_COND"),
    AgsHeading("PTST_LEN", "mm"),
    AgsHeading("PTST_K", "m/s", "1SCI"),
    coded("PTST_TYPE"),
    *about("PTST"),
)


def rows(kind: Code, sheet: Permeameter, results: Mapping[str, Any]) -> Iterator[tuple[str, Row]]:
    permeability = results["permeability"]
    row = {
        "PTST_TESN": "1",
        "PTST_COND": CONDITIONS.get(sheet.condition),
        "PTST_LEN": to_places(10 * sheet.length, 2),
        "PTST_K": f"{float(Significant(2)(permeability / 100)):.1E}" if permeability else None,
        "PTST_TYPE": kind,
    }
    yield "PTST", row


CONSTANT_AGS = Ags({"PTST": HEADINGS}, partial(rows, Code("CONSTANT HEAD", "Constant head")))
FALLING_AGS = Ags({"PTST": HEADINGS}, partial(rows, Code("FALLING HEAD", "Falling head")))
