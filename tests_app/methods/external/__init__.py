from labsite.text import Text

from ..core.method import Method, Test
from .calculation import FIGURES, NAMES, Values, calculate
from .example import example
from .properties import PROPERTIES
from .sheet import LAYOUT

VALUES = Method(
    id="external.values",
    standard="",
    test=Test("external", Text("Values from elsewhere"), position=900),
    name=Text("entered with their source"),
    readings=Values,
    calculate=calculate,
    figures=FIGURES,
    layout=LAYOUT,
    gives={name: (name,) for name in NAMES},
    example=example,
)

DECLARED = (VALUES, *PROPERTIES)
