from .bench import Photo, Stopwatch
from .defaults import SheetDefault
from .desk import Package, StoredDoubt
from .equipment import Calibration, Equipment
from .records import Comment, Record, Revision, State
from .scope import Adoption, ScopeEntry
from .sources import Borrowing, ItemUse

__all__ = [
    "Adoption",
    "Borrowing",
    "Calibration",
    "Comment",
    "Equipment",
    "ItemUse",
    "Package",
    "Photo",
    "Record",
    "Revision",
    "ScopeEntry",
    "SheetDefault",
    "State",
    "Stopwatch",
    "StoredDoubt",
]
