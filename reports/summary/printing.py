"""The table on landscape pages."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from hashlib import sha256

from django.utils import translation

from labsite import pdf
from labsite.text import Text
from reports.printing import numbering
from reports.printing.binding import Binding
from reports.printing.frame import Frame, Signature
from reports.printing.notes import reservations
from reports.printing.renderers import Pages
from tests_app.models import Revision

from . import legend, print_columns
from .table import Block, Table, cut, marks_in

# WeasyPrint holds every cell of a document in memory, so a long table is laid out in parts.
ROWS_A_PART = 120
ROWS_WITH_PANELS_TOGETHER = 20  # with more, each panel starts a page
TITLE = Text("Summary table of soil properties")
NOTES = (legend.MERGED, legend.BLANKS, legend.AS_PRINTED)
SHORTENED = Text("A preview shows only the start of a long table.")


def render(
    frame: Frame,
    table: Table,
    signatures: Sequence[Signature] = (),
    progress: Callable[[int, int], None] = lambda done, steps: None,
) -> bytes:
    """The pages as one PDF, numbered but not sealed."""
    return joined(frame, [partial(pdf.render, html) for html in documents(frame, table, signatures)], progress)


def joined(frame: Frame, parts: Sequence[Pages], progress: Callable[[int, int], None]) -> bytes:
    binding = Binding(frame.name, frame.laboratory.name)
    for done, pages in enumerate(parts):
        progress(done, len(parts))
        binding.add(pages())
    return binding.numbered(numbering.page_word(frame.project.bilingual), numbering.FOOTER)


def documents(
    frame: Frame, table: Table, signatures: Sequence[Signature] = (), *, revisions: Sequence[Revision] = ()
) -> Iterator[str]:
    """
    HTML documents whose pages, joined, are the table. A preview is the first alone, as someone waits for it.
    Those who worked on the `revisions` sign it.
    """
    if not table.approved_only:
        raise ValueError("Only a table of approved values may be printed.")
    whole, panels = _parts(table), print_columns.panels(table)
    parts = whole if frame.report else whole[:1]
    captions = [
        Text("Columns, part {number} of {count}", number=number, count=len(panels)) if len(panels) > 1 else None
        for number in range(1, len(panels) + 1)
    ]
    for place, blocks in enumerate(parts, 1):
        last = place == len(parts)
        with translation.override("vi"):
            notes = [*legend.notes(table), *([] if len(parts) == len(whole) else [SHORTENED])] if last else []
            reserved = reservations(revisions, frame.voice) if last and revisions else []
        yield frame.html(
            "summary/print.html",
            TITLE,
            signatures,
            revisions=revisions if last else (),
            name=TITLE,
            bilingual=frame.project.bilingual,
            panels=list(zip(panels, captions, strict=True)),
            long=sum(len(block.rows) for block in blocks) > ROWS_WITH_PANELS_TOGETHER,
            heading_type=print_columns.HEADING_TYPE,
            heading_height=print_columns.HEADING_HEIGHT,
            blocks=blocks,
            first=place == 1,
            last=last,
            marks=marks_in(block for part in parts for block in part) if last else (),
            notes=notes,
            reservations=reserved,
        )


def fingerprint(table: Table) -> str:
    """Of all that the table shows, including what no record holds: its layers, columns and untested samples."""
    with translation.override("vi"):
        shown: list[object] = [table.project.bilingual, table.settings.number]
        shown += ((str(column.heading), column.unit, column.measure) for column in table.columns)
        for block in table.blocks:
            shown.append((str(block.title), block.layer and block.layer.description))
            shown += ([(str(cell), cell.span, cell.signs) for cell in row.cells] for row in block.rows)
    return sha256(repr(shown).encode()).hexdigest()


def _parts(table: Table) -> list[list[Block]]:
    lengths = {block.layer: len(block.rows) for block in table.blocks}
    return [table.part(stretches) for stretches in cut(lengths, ROWS_A_PART)]
