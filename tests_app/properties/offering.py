"""What one test of a sample can lend to another. A figure of the wrong part of the soil is never offered."""

from collections.abc import Iterable, Sequence

from tests_app.methods.core.curve import SHARES, between
from tests_app.methods.moisture.properties import PASTE_SIEVES
from tests_app.models import Record, Revision

from . import fractions
from .counting import curve_of, grain_rounding, typed_number


def offered_value(source: Record, name: str, records: Iterable[Record]) -> str | None:
    """With the digits that its sheet prints. `records` are all those of the sample."""
    revision = source.revision
    if revision.results is None or source.struck_out:
        return None
    if name in SHARES and (curve := curve_of(revision)):
        share = between(curve, *SHARES[name])
        return None if share is None else grain_rounding(revision).text(share)
    if name in fractions.DENSITIES.values() and name not in revision.method.gives:
        return _other_fraction(revision, _revisions(records))
    result = revision.result_for(name)
    if name in PASTE_SIEVES and result in (None, revision.result_for("moisture")):
        return _whole_moisture(revision, PASTE_SIEVES[name], _revisions(records))
    is_part = name == "particle_density" and revision.method.part
    if is_part and not fractions.stands_for_whole_soil(revision, _revisions(records)):
        return None
    return revision.reported.get(result)


def _whole_moisture(revision: Revision, sieve: float, revisions: Sequence[Revision]) -> str | None:
    """It stands in for that of the paste, unless the soil is too coarse."""
    if fractions.too_coarse_for_whole_moisture(revisions, sieve):
        return None
    return revision.reported.get(revision.result_for("moisture"))


def _revisions(records: Iterable[Record]) -> list[Revision]:
    return [record.revision for record in records if not record.struck_out]


def _other_fraction(revision: Revision, revisions: Sequence[Revision]) -> str | None:
    """The density typed for the other side of 2 mm, unless that side has a sheet of its own."""
    if not revision.method.part or fractions.other_parts(revision, revisions):
        return None
    typed = typed_number(revision, "other_density")
    return None if typed is None else f"{typed:f}"
