from labsite.search import Searchable, register
from labsite.text import Text

from .models import Report


def _describe(report: Report) -> str:
    sample = f" · {report.record.sample}" if report.record else ""
    return f"{report.title}{sample} · {report.get_state_display()} — {report.project}"


register(
    Searchable(
        kind="report",
        model=Report,
        heading=Text("Reports"),
        fields=("number", "record__sample__number"),
        number="number",
        related=("project", "record__sample"),
        describe=_describe,
    )
)
