"""A record's sheet as one user sees it."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.db.models import Q, QuerySet
from django.template.loader import render_to_string

from labsite.access import STAFF
from labsite.models import User
from labsite.text import Text
from tests_app.methods.core.fields import Item
from tests_app.methods.core.method import Basis
from tests_app.methods.core.rules import Rule
from tests_app.models import Borrowing, Equipment, Record, Revision
from tests_app.services import reviewers
from tests_app.services.storing import cells_of
from tests_app.sheets import display, grid, offers, paths
from tests_app.sheets.assessment import Assessment

from . import record_history


def calculated_view(assessment: Assessment) -> dict[str, Any]:
    revision = assessment.revision
    shown = display.view(
        revision.method,
        assessment.outcome.work,
        assessment.problems,
        assessment.checks,
        assessment.advice,
        blank=_is_blank(revision),
        struck_out=revision.record.struck_out,
    )
    return shown | {"supplied": paths.copies(revision.typed, assessment.readings)}


def _is_blank(revision: Revision) -> bool:
    return paths.flatten(revision.typed).keys() <= {"unit", *paths.flatten(revision.method.starter)}


def stored_state(record: Record, revision: Revision) -> dict[str, Any]:
    """What a page holds of a stored sheet, besides its calculation."""
    return {
        "version": record.version,
        "state": record.state,
        "typed": cells_of(revision),
        "tester": revision.tested_by_id if revision.tester_named else None,
        "uncorrected": record_history.awaits_correction(record),
    }


@dataclass
class Sheet:
    record: Record
    assessment: Assessment
    user: User

    @property
    def is_current(self) -> bool:
        return self.assessment.revision.pk == self.record.current_id

    @property
    def editable(self) -> bool:
        return self.is_current and self.record.editable

    @cached_property
    def grid(self) -> grid.Grid:
        return self.assessment.grid()

    @cached_property
    def open_cells(self) -> set[str]:
        """The paths that this user may type in."""
        judging = self.user.supervises and self.is_current and self.record.takes_judgement
        return {path for path, field in self.grid.inputs.items() if (judging if field.judgement else self.editable)}

    @property
    def borrowed(self) -> dict[str, Borrowing]:
        return self.assessment.borrowed

    @property
    def warning_before_edit(self) -> Text | None:
        return reviewers.warning_before_edit(self.user, self.record) if self.editable else None

    @cached_property
    def offers(self) -> dict[str, offers.Offer]:
        """A blank cell fills itself, so these are for cells in which someone has typed another value."""
        typed = self.assessment.revision.typed if self.editable else {}
        offered = {path: field.offered for path, field in self.grid.inputs.items() if field.offered}
        wanting = {path: wanted for path, wanted in offered.items() if paths.value_at(typed, path)}
        others = offers.siblings(self.record) if wanting else []
        found = {path: offers.best_offer(others, wanted, self.record) for path, wanted in wanting.items()}
        held = {path: paths.value_at(typed, path).replace(",", ".") for path in wanting}
        return {path: offer for path, offer in found.items() if offer and offer.value != held[path]}

    @property
    def testers(self) -> QuerySet[User]:
        named = Q(pk=self.assessment.revision.tested_by_id)
        return User.objects.filter(Q(is_active=True, role__in=STAFF.roles) | named)

    @property
    def rules(self) -> list[tuple[Rule, Decimal]]:
        """The limits that this sheet is judged by, where they are the laboratory's own."""
        method, values = self.assessment.revision.method, self.assessment.outcome.work.rules
        chosen = method.rules if method.basis is Basis.PRACTICE else ()
        return [(rule, value) for rule in chosen if (value := values.get(rule.name)) is not None]

    @property
    def shape(self) -> str:
        sources = [(path, each.source_id, each.source_changed) for path, each in self.borrowed.items()]
        offered = [(path, offer.value) for path, offer in self.offers.items()]
        return display.shape_of(self.grid, self.assessment.revision.method_id, self.editable, sources, offered)

    def html(self) -> str:
        context = {
            "record": self.record,
            "revision": self.assessment.revision,
            "rules": self.rules,
            "grid": self.grid,
            "editable": self.editable,
            "open_cells": self.open_cells,
            "offers": self.offers,
            "borrowed": self.borrowed,
            "registered": self._registered_numbers() if self.editable else {},
        }
        return render_to_string("sheets/grid.html", context)

    def state(self) -> dict[str, Any]:
        revision = self.assessment.revision
        drawn = {"shape": self.shape, "method": revision.method_id}
        return calculated_view(self.assessment) | stored_state(self.record, revision) | drawn

    def _registered_numbers(self) -> dict[str, list[str]]:
        """To suggest, for items named once on a sheet. Tins are too many, and are read off their lids."""
        blocks = (block for section in self.grid.sections for block in section.blocks)
        cells = (cell for block in blocks if isinstance(block, grid.Entries) for cell in block.cells)
        numbers: dict[str, list[str]] = {cell.declared.kind: [] for cell in cells if isinstance(cell.declared, Item)}
        in_use = Equipment.objects.visible_to(self.user).filter(kind_id__in=numbers, retired=False)
        for kind, number in in_use.values_list("kind_id", "number"):
            numbers[kind].append(number)
        return numbers
