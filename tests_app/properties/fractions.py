"""Figures that hold for only a part of a coarse soil: the moisture of its paste, and its densities about 2 mm."""

from collections.abc import Iterable, Sequence

from labsite.text import Text
from tests_app.methods.core.curve import Curve, between
from tests_app.methods.core.rounding import TENTH
from tests_app.methods.moisture.calculation import MOST_COARSE
from tests_app.methods.particle_density.fractions import WORTH_TESTING, whole_density
from tests_app.methods.particle_density.properties import OVER_2, UNDER_2
from tests_app.models import Revision

from .counting import Source, curve_of, typed_number
from .values import PROPERTIES, Value, result_value

DENSITIES = {"fine": "fine_particle_density", "coarse": "coarse_particle_density"}
OF_PART = {"fine": UNDER_2, "coarse": OVER_2}
PASSING_CELLS = {0.5: "passing_05", 1: "passing_1"}
WHOLE = "whole_particle_density"


def too_coarse_for_whole_moisture(revisions: Iterable[Revision], sieve: float) -> bool:
    """Whether a grading, or the share typed on a sheet, shows too much over the paste's sieve (14 TCN 125, 2.2.7)."""
    for revision in revisions:
        passing = typed_number(revision, PASSING_CELLS[sieve])
        coarse = between(curve_of(revision), None, sieve) if passing is None else float(100 - passing)
        if coarse is not None and TENTH(coarse) > MOST_COARSE:
            return True
    return False


def other_parts(revision: Revision, revisions: Iterable[Revision]) -> list[Revision]:
    return [other for other in revisions if other.results and other.method.part not in ("", revision.method.part)]


def stands_for_whole_soil(revision: Revision, revisions: Iterable[Revision]) -> bool:
    """Of a pycnometer and a siphon sheet, the one that combines both; the siphon's, if each does."""
    others = other_parts(revision, revisions)
    if not _combines(revision):
        return not others
    return revision.method.part == "coarse" or not any(map(_combines, others))


def particle_density(parts: Sequence[Source], curve: Curve) -> Value | None:
    """The whole soil's, from the one or two sheets that count."""
    revisions = [source.revision for source in parts]
    found = (revision.results.get("coarse_percent") for revision in revisions)
    share = next((share for share in found if share is not None), between(curve, None, 2))
    if whole := next((source for source in parts if stands_for_whole_soil(source.revision, revisions)), None):
        part = whole.revision.method.part
        untested = 0 if share is None or _combines(whole.revision) else share if part == "fine" else 100 - share
        return result_value(whole, "particle_density", remark=OF_PART[part] if untested >= WORTH_TESTING else None)
    if share is None:
        return None
    density = {source.revision.method.part: source.result("particle_density") for source in parts}
    exact, of = whole_density(density["fine"], density["coarse"], share), PROPERTIES["particle_density"]
    remark = Text("from both parts, with {share} % over 2 mm", share=TENTH(share))
    return Value(of, exact, of.rounding(exact), tuple(parts), remark=remark)


def _combines(revision: Revision) -> bool:
    return (revision.results or {}).get(WHOLE) is not None
