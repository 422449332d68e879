from collections.abc import Iterator
from itertools import groupby

from labsite.text import Text

from ..core.layout import Entries, Remark, Section, Table
from .calculation import CELLS, TAKEN, Passing, Values


def _families() -> Iterator[Section]:
    """The result block prints single values, so only the tables of values at each load are printed here."""
    for family, grouped in groupby(TAKEN, key=lambda each: each.family):
        assert family
        members = [(each, Values.fields[each.name]) for each in grouped]
        yield Section(
            family.title, Entries(*(cell for each, cell in members if not each.by_load)), folded=True, printed=0
        )
        for each, rows in members:
            if each.by_load:
                title = Text("{family}: {symbol} at each load", family=family.title, symbol=each.symbol)
                yield Section(title, Table(rows, *rows.of.fields.values()), folded=True, printed=50)


LAYOUT = (
    Section(
        Values.source.label,
        Entries(Values.source, Values.remarks, Values.unit),
        Remark(
            Text("This laboratory did not measure these values. They are taken from the source named."), printed=True
        ),
    ),
    Section(Text("Values supplied"), Entries(*CELLS), printed=0),
    Section(Values.curve.label, Table(Values.curve, Passing.size, Passing.passing), folded=True, printed=50),
    *_families(),
)
