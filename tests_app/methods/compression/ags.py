"""Both oedometer tests go in the same groups."""

from collections.abc import Iterator, Mapping
from typing import Any

from ..core.ags import CONDITIONS, Ags, AgsHeading, Code, Row, about, coded, key, to_places, words
from .readings import Oedometer

SQUARE_METRES_A_YEAR = 365.25 * 86_400 / 10_000  # in 1 cm²/s


def rows(sheet: Oedometer, results: Mapping[str, Any]) -> Iterator[tuple[str, Row]]:
    general = {
        "CONG_TYPE": Code("OEDOMETER", "Oedometer"),
        "CONG_COND": CONDITIONS.get(sheet.condition),
        "CONG_SDIA": to_places(sheet.diameter, 2),
        "CONG_HIGT": to_places(sheet.height, 2),
        "CONG_IVR": to_places(results["void_ratio"], 3),
        "CONG_CORR": "Y" if any(step.machine for step in sheet.steps) else "N",
    }
    yield "CONG", general
    before = results["void_ratio"]
    for number, step in enumerate(results["steps"], start=1):
        root, log = (step.get(name) and step[name] * SQUARE_METRES_A_YEAR for name in ("cv_root", "cv_log"))
        row = {
            "CONS_INCN": str(number),
            "CONS_IVR": to_places(before, 3),
            "CONS_INCF": to_places(step["pressure"], 1),
            "CONS_INCE": to_places(step["void_ratio"], 3),
            "CONS_INMV": to_places(step["mv"], 3),
            "CONS_CVRT": to_places(root, 3),
            "CONS_CVLG": to_places(log, 3),
            "CONS_REM": "Soaked under the same load" if step["mv"] is None else "",
        }
        yield "CONS", row
        before = step["void_ratio"]


AGS = Ags(
    {
        "CONG": (
            coded("CONG_TYPE"),
            coded("CONG_COND"),
            AgsHeading("CONG_SDIA", "mm"),
            AgsHeading("CONG_HIGT", "mm"),
            AgsHeading("CONG_IVR"),
            *about("CONG"),
            AgsHeading("CONG_CORR", type="YN"),
        ),
        "CONS": (
            key("CONS_INCN"),
            AgsHeading("CONS_IVR"),
            AgsHeading("CONS_INCF", "kPa"),
            AgsHeading("CONS_INCE"),
            AgsHeading("CONS_INMV", "m2/MN"),
            AgsHeading("CONS_CVRT", "m2/yr"),
            AgsHeading("CONS_CVLG", "m2/yr"),
            words("CONS_REM"),
        ),
    },
    rows,
)
