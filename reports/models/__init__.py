from .jobs import Job, Stage
from .lots import Lot, LotItem
from .receivers import review_samples
from .reports import Inclusion, Kind, Report, Status, Unissued, awaiting_issue
from .seal import SealKey

__all__ = [
    "Inclusion",
    "Job",
    "Kind",
    "Lot",
    "LotItem",
    "Report",
    "SealKey",
    "Stage",
    "Status",
    "Unissued",
    "awaiting_issue",
    "review_samples",
]
