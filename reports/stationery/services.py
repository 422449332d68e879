"""Changing the laboratory's form. Reports that are already issued stay as they are."""

from collections.abc import Mapping

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.html import escape

from labsite import pdf
from labsite.access import MANAGERS, STAFF
from labsite.history import recorder
from labsite.history.recorder import Action, Change
from labsite.models import Counter, Laboratory, User
from labsite.number_patterns import Pattern
from labsite.services import require, service
from labsite.text import LANGUAGES, Text
from reports.models import ReportForm, ScannedSignature

from . import numbers
from .numbers import Series

NUMBERING_CHANGED = Action("report_form.numbering", Text("Numbering changed"))


def save_form(
    actor: User, form: ReportForm, patterns: Mapping[Series, Pattern], starts: Mapping[Series, int]
) -> ReportForm:
    """`starts` are the counts from which some series are to go on. Objections are by the names of the page's fields."""
    require(MANAGERS, actor)
    # A letter that no font has would stop every report, so it is refused now.
    titles = (box[language] for box in form.boxes for language in LANGUAGES)
    pdf.render(escape(" ".join([form.revision, *form.codes.values(), *titles])))
    return _save(actor, form, patterns, starts)


@service(MANAGERS)
def _save(
    actor: User, form: ReportForm, patterns: Mapping[Series, Pattern], starts: Mapping[Series, int]
) -> ReportForm:
    if faults := {f"pattern_{series.prefix}": str(fault) for series, fault in numbers.objections(patterns)}:
        raise ValidationError(faults)
    recorder.save(actor, form)
    changes = [
        change for series, pattern in patterns.items() for change in _renumber(series, pattern, starts.get(series))
    ]
    own = {series.prefix: each.text for series, each in patterns.items() if each != Pattern.usual(series.prefix)}
    Laboratory.objects.update(number_patterns=own)
    if changes:
        recorder.log(actor, NUMBERING_CHANGED, form, changes)
    return form


@service(STAFF)
def set_signature(actor: User, png: bytes) -> None:
    """One's own, and no one else's. With no bytes it is removed."""
    scan = ScannedSignature.objects.filter(user=actor).first() or ScannedSignature(user=actor)
    scan.picture = png
    recorder.save(actor, scan)


def _renumber(series: Series, pattern: Pattern, start: int | None) -> list[Change]:
    today, before = timezone.localdate(), Counter.pattern(series.prefix)
    if pattern == before and start is None:
        return []
    was, used = before.number(numbers.next_count(before), today), series.highest_used(pattern)
    if start is not None and start <= used:
        message = Text(
            "{number} is already used. Start from {least} or later.", number=pattern.number(used, today), least=used + 1
        )
        raise ValidationError({f"start_{series.prefix}": str(message)})
    count = start or max(numbers.next_count(pattern), used + 1)
    Counter.objects.update_or_create(series=pattern.series(today), defaults={"last": count - 1})
    return [Change(Text("Next number").in_language("vi"), was, pattern.number(count, today))]
