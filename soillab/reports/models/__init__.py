from .reports import Inclusion, Kind, Report, Status, Unissued, awaiting_issue
from .seal import SealKey
from .watching import review_samples

__all__ = ["Inclusion", "Kind", "Report", "SealKey", "Status", "Unissued", "awaiting_issue", "review_samples"]
