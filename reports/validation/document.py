"""The PDF for the assessor, in the current language."""

import platform
from collections import defaultdict

from django.template.loader import render_to_string
from django.utils import timezone

from labsite import __version__, pdf
from labsite.models import Laboratory
from labsite.text import current_language

from . import wording
from .running import Validation


def file_name() -> str:
    return f"soillab-{__version__}-validation-{timezone.localdate()}.pdf"


def html(validation: Validation, laboratory: Laboratory | None = None) -> str:
    trials = [
        [
            (trial, wording.readings_of(each.procedure, trial), wording.lines_of(each.procedure, trial))
            for trial in each.trials
        ]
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
        "worked": list(zip(validation.series, trials, strict=True)),
    }
    return render_to_string("validation/print.html", context)


def render(validation: Validation, laboratory: Laboratory | None = None) -> bytes:
    return pdf.render(html(validation, laboratory))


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
