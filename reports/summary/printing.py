"""The table on landscape pages."""

from collections.abc import Callable, Iterator, Sequence
from hashlib import sha256

from django.utils import translation

from labsite import pdf
from labsite.text import Text
from reports.printing import numbering
from reports.printing.binding import Binding
from reports.printing.frame import Frame, Signature

from . import print_columns
from .table import Block, Table, cut, marks_in

# WeasyPrint holds every cell of a document in memory, so a long table is laid out in parts.
ROWS_A_PART = 200
TITLE = Text("Summary table of soil properties")
NOTES = (
    Text("A figure across several size bands is their sum: the grading curve does not reach further."),
    Text("NP: non-plastic. A dash: not determined."),
    Text("Statistics are of the values as printed. The standard deviation is that of a sample (n − 1)."),
)
SHORTENED = Text("A preview shows only the start of a long table.")


def render(
    frame: Frame,
    table: Table,
    signatures: Sequence[Signature] = (),
    progress: Callable[[int, int], None] = lambda done, steps: None,
) -> bytes:
    """The pages as one PDF, numbered but not sealed."""
    binding, steps = Binding(frame.name, frame.laboratory.name), len(_parts(table))
    for done, html in enumerate(documents(frame, table, signatures)):
        progress(done, steps)
        binding.add(pdf.render(html))
    return binding.numbered(numbering.page_word(frame.project.bilingual), numbering.FOOTER)


def documents(frame: Frame, table: Table, signatures: Sequence[Signature] = ()) -> Iterator[str]:
    """HTML documents whose pages, joined, are the table. A preview is the first alone, as someone waits for it."""
    if not table.approved_only:
        raise ValueError("Only a table of approved values may be printed.")
    whole = _parts(table)
    parts = whole if frame.report else whole[:1]
    widths = print_columns.widths(table)
    for place, blocks in enumerate(parts, 1):
        last = place == len(parts)
        yield frame.html(
            "summary/print.html",
            TITLE,
            signatures,
            name=TITLE,
            table=table,
            bilingual=frame.project.bilingual,
            width=print_columns.TABLE_WIDTH,
            widths=widths,
            lines=print_columns.lines(widths),
            stop=print_columns.FIGURE_WIDTH,
            blocks=blocks,
            first=place == 1,
            last=last,
            marks=marks_in(block for part in parts for block in part) if last else (),
            notes=NOTES if len(parts) == len(whole) else (*NOTES, SHORTENED),
        )


def fingerprint(table: Table) -> str:
    """Of all that the table shows, including what no record holds: its layers, columns and untested samples."""
    with translation.override("vi"):
        shown: list[object] = [table.project.bilingual, [str(column.heading) for column in table.columns]]
        for block in table.blocks:
            shown.append((str(block.title), block.layer and block.layer.description))
            shown += ([(str(cell), cell.span, cell.signs) for cell in row.cells] for row in block.rows)
    return sha256(repr(shown).encode()).hexdigest()


def _parts(table: Table) -> list[list[Block]]:
    lengths = {block.layer: len(block.rows) for block in table.blocks}
    return [table.part(stretches) for stretches in cut(lengths, ROWS_A_PART)]
