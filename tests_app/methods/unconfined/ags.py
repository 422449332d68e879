from collections.abc import Iterator, Mapping
from typing import Any

from ..core.ags import CONDITIONS, Ags, AgsHeading, Row, about, coded, to_places
from .calculation import Unconfined


def rows(sheet: Unconfined, results: Mapping[str, Any]) -> Iterator[tuple[str, Row]]:
    """LUCT has no key for a specimen within a test, so each is a specimen of its own."""
    for specimen, failure in zip(sheet.specimens, results["specimens"], strict=True):
        row = {
            "SPEC_REF": str(specimen.position),
            "LUCT_TYPE": CONDITIONS.get("remoulded" if specimen.remoulded else sheet.condition),
            "LUCT_DIA": to_places(specimen.diameter, 2),
            "LUCT_SLEN": to_places(specimen.height, 2),
            "LUCT_RATE": to_places(sheet.rate and 100 * sheet.rate / specimen.height, 2),
            "LUCT_UCS": to_places(failure["deviator"], 1),
            "LUCT_STRA": to_places(failure["strain"], 1),
        }
        yield "LUCT", row


*ABOUT, DEVIATIONS = about("LUCT")
HEADINGS = (
    DEVIATIONS,
    coded("LUCT_TYPE"),
    AgsHeading("LUCT_DIA", "mm"),
    AgsHeading("LUCT_SLEN", "mm"),
    AgsHeading("LUCT_RATE", "%/min"),
    AgsHeading("LUCT_UCS", "kPa"),
    AgsHeading("LUCT_STRA", "%"),
    *ABOUT,
)
AGS = Ags({"LUCT": HEADINGS}, rows)
