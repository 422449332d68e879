from collections.abc import Iterator, Mapping
from typing import Any

from ..core.ags import CONDITIONS, Ags, AgsHeading, Code, Row, about, coded, key, to_places, words
from .readings import Shear

LARGEST_SMALL_BOX = 150  # mm


def rows(sheet: Shear, results: Mapping[str, Any]) -> Iterator[tuple[str, Row]]:
    large = (sheet.diameter or 0) > LARGEST_SMALL_BOX
    general = {
        "SHBG_TYPE": Code("LARGE SBOX", "Large Shearbox") if large else Code("SMALL SBOX", "Small Shearbox"),
        "SHBG_COND": CONDITIONS.get(sheet.condition),
        "SHBG_CONS": results["conditions"]["en"],
        "SHBG_PCOH": to_places(results["cohesion"], 1),
        "SHBG_PHI": to_places(results["friction_angle"], 1),
    }
    yield "SHBG", general
    for specimen, failure in zip(sheet.specimens, results["specimens"], strict=True):
        row = {
            "SHBT_TESN": str(specimen.position),
            "SHBT_NORM": to_places(failure["normal"], 1),
            "SHBT_DISP": to_places(sheet.rate, 3),
            "SHBT_PEAK": to_places(failure["shear"], 1),
            "SHBT_PDIS": to_places(failure["displacement"], 2),
            "SHBT_DIA1": to_places(sheet.diameter, 2),
            "SHBT_HGT": to_places(sheet.height, 2),
            "SHBT_REM": "Left out of the envelope" if failure["omitted"] else "",
        }
        yield "SHBT", row


AGS = Ags(
    {
        "SHBG": (
            coded("SHBG_TYPE"),
            coded("SHBG_COND"),
            words("SHBG_CONS"),
            AgsHeading("SHBG_PCOH", "kPa"),
            AgsHeading("SHBG_PHI", "deg"),
            *about("SHBG"),
        ),
        "SHBT": (
            key("SHBT_TESN"),
            AgsHeading("SHBT_NORM", "kPa"),
            AgsHeading("SHBT_DISP", "mm/min"),
            AgsHeading("SHBT_PEAK", "kPa"),
            *(AgsHeading(name, "mm") for name in ("SHBT_PDIS", "SHBT_DIA1", "SHBT_HGT")),
            words("SHBT_REM"),
        ),
    },
    rows,
)
