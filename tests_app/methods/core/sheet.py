"""The descriptive fields that every sheet has."""

from labsite.text import Text

from . import quantities
from .fields import Item, OptionalNumber, Words
from .layout import Entries, Section
from .readings import Readings


class Sheet(Readings):
    balance = Item(Text("Balance no."), "balance")
    oven = Item(Text("Oven no."), "oven")
    drying_temperature = OptionalNumber(Text("Drying temperature"), quantities.OVEN_TEMPERATURE)
    drying_time = OptionalNumber(Text("Drying time"), quantities.HOURS)
    preparation = Words(Text("Preparation"))
    remarks = Words(Text("Remarks"))


CONDITIONS = Section(
    Text("Equipment and conditions"),
    Entries(Sheet.balance, Sheet.oven, Sheet.drying_temperature, Sheet.drying_time, Sheet.preparation, Sheet.remarks),
)
