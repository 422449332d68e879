"""What a report must say of a test besides its figures. Advice for staff is never among it."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from django.utils.html import format_html, format_html_join

from labsite.bulk import batches
from labsite.text import Text
from tests_app.methods.core.checks import finding_of
from tests_app.methods.core.method import Basis
from tests_app.models import Revision
from tests_app.sheets.assessment import Assessment
from tests_app.sheets.borrowed import kept_copies

from .frame import Fact
from .languages import Voice

KEPT = Text("Value kept")
SELF_APPROVED = Text("Approved with no second person")
PRACTICE = Text(
    "General practice, under the laboratory's own rules. No conformity with the text of the standard is claimed."
)


def of_test(assessment: Assessment, kept: Mapping[int, list[Text]], say: Voice) -> Iterator[Fact]:
    """`kept` is what `kept_copies` gives."""
    yield from _checks(assessment, say)
    yield from _reservations(assessment.revision, kept, say)


def reservations(revisions: Sequence[Revision], say: Voice) -> list[Fact]:
    """For a table of many samples: the copies that were kept, and the approvals with no second person."""
    kept = {pk: notes for some in batches(revisions) for pk, notes in kept_copies(some).items()}
    return [
        Fact(format_html("{} · {} · {}", each.record.sample, say(each.method.test.name), note.label), note.value)
        for each in revisions
        for note in _reservations(each, kept, say)
    ]


def basis(assessment: Assessment, say: Voice) -> Iterator[Fact]:
    method, work = assessment.revision.method, assessment.outcome.work
    if method.basis is Basis.PRACTICE and method.standard:
        yield Fact(say(Text("Basis")), say(PRACTICE))
        rules = [(rule, work.optional_rule(rule)) for rule in method.rules]
        rules = [(rule, value) for rule, value in rules if value != (rule.proposal and Decimal(rule.proposal))]
        if listed := [
            (say(rule.label), _amount(value, rule.quantity.unit, say)) for rule, value in rules if value is not None
        ]:
            yield Fact(say(Text("Rules that the laboratory set")), format_html_join("; ", "{} = {}", listed))


def _amount(value: Decimal, unit: str, say: Voice) -> str:
    return format_html("{}\N{NO-BREAK SPACE}{}", say(value), unit) if unit else say(value)


def _checks(assessment: Assessment, say: Voice) -> Iterator[Fact]:
    """Those that were stored, and so approved, whatever today's calculation would add."""
    revision = assessment.revision

    def found(level: str) -> Iterator[tuple[str, str]]:
        for check in revision.checks:
            if check["level"] == level:
                clause = check["clause"]
                finding = say(finding_of(check, assessment.outcome.work.checks))
                yield clause, format_html("{} ({})", finding, clause) if clause else finding

    for clause, words in found("fail"):
        yield Fact(say(Text("Deviation") if clause else Text("Outside the laboratory's limit")), words)
    if revision.failures and revision.deviation_reason:
        yield Fact(say(Text("Reason for accepting it")), say(revision.deviation_reason))
    yield from (Fact(say(Text("Caution")), words) for _clause, words in found("warning"))


def _reservations(revision: Revision, kept: Mapping[int, list[Text]], say: Voice) -> Iterator[Fact]:
    yield from (Fact(say(KEPT), say(note)) for note in kept.get(revision.pk, ()))
    if revision.self_approval_reason:
        yield Fact(say(SELF_APPROVED), say(f"{revision.approver_name}: {revision.self_approval_reason}"))
