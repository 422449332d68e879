from collections.abc import Iterator, Mapping
from typing import Any

from ..core.ags import CONDITIONS, Ags, AgsHeading, Code, Row, about, coded, key, to_places, words
from .readings import Consolidated, Specimen, Unconsolidated


def _specimen(group: str, specimen: Specimen, failure: Mapping[str, Any]) -> Row:
    return {
        f"{group}_TESN": str(specimen.position),
        f"{group}_SDIA": to_places(specimen.diameter, 2),
        f"{group}_CELL": to_places(specimen.cell, 1),
        f"{group}_DEVF": to_places(failure["deviator"], 1),
        f"{group}_STRN": to_places(failure["strain"], 1),
        f"{group}_REM": "Left out of the envelope" if failure["omitted"] else "",
    }


def unconsolidated_rows(sheet: Unconsolidated, results: Mapping[str, Any]) -> Iterator[tuple[str, Row]]:
    kind = Code("UU", "Unconsolidated quick undrained (single stage)")
    yield "TRIG", {"TRIG_TYPE": kind, "TRIG_COND": CONDITIONS.get(sheet.condition)}
    for specimen, failure in zip(sheet.specimens, results["specimens"], strict=True):
        own = {"TRIT_SLEN": to_places(specimen.height, 2), "TRIT_CU": to_places(failure["deviator"] / 2, 1)}
        yield "TRIT", {**_specimen("TRIT", specimen, failure), **own}


def consolidated_rows(sheet: Consolidated, results: Mapping[str, Any]) -> Iterator[tuple[str, Row]]:
    general = {
        "TREG_TYPE": Code("CU", "Consolidated undrained with pwp measurement (single stage)"),
        "TREG_COND": CONDITIONS.get(sheet.condition),
        "TREG_COH": to_places(results["effective_cohesion"], 1),
        "TREG_PHI": to_places(results["effective_friction_angle"], 1),
        "TREG_FCR": "Greatest deviator stress up to the limiting strain",
    }
    yield "TREG", general
    for specimen, failure in zip(sheet.specimens, results["specimens"], strict=True):
        own = {
            "TRET_LEN": to_places(specimen.height, 2),
            "TRET_CONP": to_places(failure["minor"], 1),
            "TRET_PWPF": to_places(failure["pore"], 1),
            "TRET_BACK": to_places(specimen.cell - failure["minor"], 1),
        }
        yield "TRET", {**_specimen("TRET", specimen, failure), **own}


def _in(unit: str, *names: str) -> Iterator[AgsHeading]:
    return (AgsHeading(name, unit) for name in names)


UNCONSOLIDATED_AGS = Ags(
    {
        "TRIG": (coded("TRIG_TYPE"), coded("TRIG_COND"), *about("TRIG")),
        "TRIT": (
            key("TRIT_TESN"),
            *_in("mm", "TRIT_SDIA", "TRIT_SLEN"),
            *_in("kPa", "TRIT_CELL", "TRIT_DEVF"),
            AgsHeading("TRIT_STRN", "%"),
            AgsHeading("TRIT_CU", "kPa"),
            words("TRIT_REM"),
        ),
    },
    unconsolidated_rows,
)
CONSOLIDATED_AGS = Ags(
    {
        "TREG": (
            coded("TREG_TYPE"),
            coded("TREG_COND"),
            AgsHeading("TREG_COH", "kPa"),
            AgsHeading("TREG_PHI", "deg"),
            words("TREG_FCR"),
            *about("TREG"),
        ),
        "TRET": (
            key("TRET_TESN"),
            *_in("mm", "TRET_SDIA", "TRET_LEN"),
            *_in("kPa", "TRET_CONP", "TRET_CELL"),
            AgsHeading("TRET_STRN", "%"),
            *_in("kPa", "TRET_DEVF", "TRET_PWPF"),
            words("TRET_REM"),
            AgsHeading("TRET_BACK", "kPa"),
        ),
    },
    consolidated_rows,
)
