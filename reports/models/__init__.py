from .jobs import Job, Stage
from .lots import Lot, LotItem
from .receivers import review_samples
from .report_form import ReportForm, ScannedSignature
from .reports import Inclusion, Kind, Report, Status, Unissued, awaiting_issue
from .seal import SealKey
from .tables import ColumnSet, TableSettings
from .withdrawals import withdrawn_revisions

__all__ = [
    "ColumnSet",
    "Inclusion",
    "Job",
    "Kind",
    "Lot",
    "LotItem",
    "Report",
    "ReportForm",
    "ScannedSignature",
    "SealKey",
    "Stage",
    "Status",
    "TableSettings",
    "Unissued",
    "awaiting_issue",
    "review_samples",
    "withdrawn_revisions",
]
