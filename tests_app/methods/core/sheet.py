"""The descriptive fields that every sheet has, and results that are of only a part of the sample."""

from copy import copy
from dataclasses import replace
from typing import Any

from labsite.text import Text

from . import quantities
from .fields import Item, OptionalNumber, Words
from .figures import Figure
from .layout import Entries, Section
from .readings import Field, Readings


def required(field: Field[Any]) -> Any:
    """The same field, for a standard whose report clause asks for it."""
    copied = copy(field)
    copied.printed = "always"
    return copied


class Sheet(Readings):
    balance = Item(Text("Balance no."), "balance", passed=True)
    oven = Item(Text("Oven no."), "oven", passed=True)
    drying_temperature = OptionalNumber(Text("Drying temperature"), quantities.OVEN_TEMPERATURE, usual=True)
    drying_time = OptionalNumber(Text("Drying time"), quantities.HOURS, usual=True)
    preparation = Words(Text("Preparation"), passed=True)
    remarks = Words(Text("Remarks"), passed=True)


def conditions(sheet: type[Sheet], *more: Field[Any]) -> Section:
    cells = (sheet.balance, sheet.oven, sheet.drying_temperature, sheet.drying_time, sheet.preparation)
    return Section(Text("Equipment and conditions"), Entries(*cells, *more, sheet.remarks))


CONDITIONS = conditions(Sheet)


def qualified(figure: Figure, of: Text, **changes: Any) -> Figure:
    """A quantity under its one name, followed by what this sheet's figure is of."""
    return replace(figure, label=Text("{quantity}, {of}", quantity=figure.label, of=of), **changes)
