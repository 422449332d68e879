from labsite.search import Searchable, register
from labsite.text import Text

from .models import Report


def _describe(report: Report) -> str:
    sample = f" · {report.sample_details['number']}" if report.sample_details else ""
    project = f"{report.project_code} · {report.project_details.get('project', '')}"
    return f"{report.title}{sample} · {report.get_state_display()} — {project}"


register(
    Searchable(
        kind="report",
        model=Report,
        heading=Text("Reports"),
        fields=("number", "sample__number"),
        number="number",
        related=("record", "sample"),
        describe=_describe,
    )
)
