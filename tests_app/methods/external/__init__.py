from labsite.text import Text

from ..core.layout import Entries, Remark, Section
from ..core.method import Method, Test
from .calculation import CELLS, FIGURES, Values, calculate
from .example import example
from .properties import PROPERTIES

LAYOUT = (
    Section(Text("Values supplied"), Entries(*CELLS), printed=0),  # the result block prints them
    Section(
        Values.source.label,
        Entries(Values.source, Values.remarks),
        Remark(
            Text("This laboratory did not measure these values. They are taken from the source named."), printed=True
        ),
    ),
)

VALUES = Method(
    id="external.values",
    standard="",
    test=Test("external", Text("Values from elsewhere"), position=900),
    name=Text("entered with their source"),
    readings=Values,
    calculate=calculate,
    figures=FIGURES,
    layout=LAYOUT,
    gives={cell.name: (cell.name,) for cell in CELLS},
    example=example,
)

DECLARED = (VALUES, *PROPERTIES)
