"""What a record's page says above its sheet."""

from typing import Any

from tests_app.models import Record, Revision
from tests_app.scope import rules
from tests_app.sheets import borrowed, offers, pairs
from tests_app.sheets.assessment import Assessment, corrected_since

from . import defaults


def notices(record: Record, assessment: Assessment) -> dict[str, Any]:
    revision = assessment.revision
    of_any_revision = {
        "kept_copies": borrowed.kept_copies([revision]).get(revision.pk, []) if assessment.borrowed else [],
    }
    if revision.pk != record.current_id or record.struck_out:
        return of_any_revision
    stale = [copy for copy in assessment.borrowed.values() if copy.source_changed]
    compared = borrowed.as_signed(record, revision, offers.siblings(record)) if stale else []
    return of_any_revision | {
        "stale_copies": [each for each in compared if each.copy.source_changed],
        "unapproved_sources": [] if record.editable else _unapproved_sources(assessment),
        "dependants": [] if record.editable or stale else _dependants(record),
        "pair_notice": pairs.outdated_verdict(record) or pairs.outdated_partner(record),
        "awaits_adoption": revision.approved_at is None and rules.awaits_adoption(revision),
        "newer_adoption": record.editable and rules.newer_adoption(revision),
        "corrected_figures": [] if record.editable else _corrected_figures(revision),
        "recalculates_otherwise": not (record.editable or assessment.agrees_with_stored),
        "worth_keeping": defaults.in_words(record, defaults.worth_keeping(record)),
    }


def _unapproved_sources(assessment: Assessment) -> list[Record]:
    sources = {copy.source for copy in assessment.borrowed.values() if not (copy.source_changed or copy.kept_reason)}
    return sorted((source for source in sources if source.approved_id is None), key=lambda source: source.pk)


def _dependants(record: Record) -> list[Record]:
    if not record.lendings.exists():
        return []
    behind = borrowed.outdated_on(record.sample)
    return [other for other, copies in behind if any(each.copy.source_id == record.pk for each in copies)]


def _corrected_figures(revision: Revision) -> list[tuple[Any, str | None, str | None]]:
    corrected = corrected_since(revision)
    return [(each.label, *corrected[each.name]) for each in revision.method.figures if each.name in corrected]
