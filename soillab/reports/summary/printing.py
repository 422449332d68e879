"""The table on landscape pages."""

from collections.abc import Iterator
from io import BytesIO

from django.template.loader import render_to_string
from django.utils import translation
from pypdf import PdfWriter

from soillab.labsite import pdf
from soillab.labsite.models import Laboratory
from soillab.labsite.text import Text

from .table import Table, cut, marks_in

# WeasyPrint holds every cell of a document in memory, so a long table is laid out in parts.
ROWS_A_PART = 200
TITLE = Text("Summary table of soil properties")
NOTES = (
    Text("A figure across several size bands is their sum: the grading curve does not reach further."),
    Text("NP: non-plastic. A dash: not determined."),
    Text("Statistics are of the values as printed. The standard deviation is that of a sample (n − 1)."),
)


def documents(table: Table, *, heading: str | None = None, ending: str = "") -> Iterator[str]:
    """
    HTML documents whose pages, joined, are the table. The bottom 16 mm of each page are left for its number.
    `heading` and `ending` are safe HTML: the first replaces the title block, and the second follows the legend.
    """
    if not table.approved_only:
        raise ValueError("Only a table of approved values may be printed.")
    lengths, columns = {block.layer: len(block.rows) for block in table.blocks}, table.columns
    parts = [table.part(stretches) for stretches in cut(lengths, ROWS_A_PART)]
    whole = sum(column.width for column in columns)
    context = {
        "table": table,
        "project": table.project,
        "bilingual": table.project.bilingual,
        "laboratory": Laboratory.current(),
        "title": TITLE,
        "heading": heading,
        "ending": ending,
        "widths": [f"{100 * column.width / whole:.3f}" for column in columns],
        "marks": marks_in(table.blocks),
        "notes": NOTES,
    }
    for place, blocks in enumerate(parts, 1):
        with translation.override("vi"):
            html = render_to_string(
                "summary/print.html", context | {"blocks": blocks, "first": place == 1, "last": place == len(parts)}
            )
        yield html


def render(table: Table, *, heading: str | None = None, ending: str = "") -> bytes:
    """The pages as one PDF, neither numbered nor sealed."""
    writer, joined = PdfWriter(), BytesIO()
    for html in documents(table, heading=heading, ending=ending):
        writer.append(BytesIO(pdf.render(html)))
    writer.write(joined)
    return joined.getvalue()
