"""The PDF for the assessor, in the current language."""

import platform
from collections import defaultdict
from typing import Any

from django.template.loader import render_to_string
from django.utils import timezone

from labsite import __version__, pdf
from labsite.models import Laboratory
from labsite.text import current_language
from tests_app.scope.catalogue import Listed

from . import adopted, wording
from .running import Validation


def file_name() -> str:
    return f"soillab-{__version__}-validation-{timezone.localdate()}.pdf"


def html(validation: Validation, laboratory: Laboratory | None = None) -> str:
    trials = [
        [
            (
                trial,
                wording.readings_of(each.procedure, trial, as_adopted=each.under_own_rules),
                wording.lines_of(each.procedure, trial),
            )
            for trial in each.trials
        ]
        if each.in_use or not each.passed
        else []
        for each in validation.series
    ]
    context = {
        "language": current_language(),
        "validation": validation,
        "laboratory": laboratory,
        "version": __version__,
        "system": f"Python {platform.python_version()}, {platform.system()} {platform.machine()}",
        "now": timezone.localtime(),
        "rulings": _rulings(validation),
        "adoptions": _adoptions(validation),
        "worked": list(zip(validation.series, trials, strict=True)),
    }
    return render_to_string("validation/print.html", context)


def render(validation: Validation, laboratory: Laboratory | None = None) -> bytes:
    return pdf.render(html(validation, laboratory))


def _adoptions(validation: Validation) -> list[tuple[Listed, list[dict[str, Any]]]]:
    listed = {each.procedure.id: each.listed for each in validation.series if each.listed and each.listed.adoption}
    return [(each, adopted.rules_in_words(each)) for each in listed.values()]


def _rulings(validation: Validation) -> list[tuple[list[tuple[int, str]], list[str]]]:
    """Each ruling once, under the number and name of every method that follows it."""
    followers = defaultdict(list)
    for number, each in enumerate(validation.series, 1):
        for ruling in each.procedure.rulings:
            followers[str(ruling)].append((number, each.standard or str(each.title)))
    grouped = defaultdict(list)
    for words, methods in followers.items():
        grouped[tuple(methods)].append(words)
    return [(list(methods), rulings) for methods, rulings in grouped.items()]
