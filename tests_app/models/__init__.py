from .bench import Photo, Stopwatch
from .equipment import Calibration, Equipment
from .records import Comment, Record, Revision, State
from .sources import Borrowing, ItemUse

__all__ = [
    "Borrowing",
    "Calibration",
    "Comment",
    "Equipment",
    "ItemUse",
    "Photo",
    "Record",
    "Revision",
    "State",
    "Stopwatch",
]
