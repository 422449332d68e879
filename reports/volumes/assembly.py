"""A volume's pages in their order, with its contents and bookmarks."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from django.utils import translation

from labsite import pdf
from reports import files
from reports.models import Report, Stage
from reports.printing import numbering
from reports.printing.binding import Binding, Entry, count_pages
from reports.printing.frame import Frame
from reports.services.issuing import Draft
from reports.summary.printing import TITLE as SUMMARY
from tests_app.models import Record

from . import pages
from .plan import Plan

Progress = Callable[[Stage, int, int], None]
"""Told the stage, and how many of how many of its steps are done."""


def bind(draft: Draft, plan: Plan, summary: Report, sheets: Sequence[Report], progress: Progress) -> bytes:
    """Unsealed. `sheets` are those of the plan's records."""
    frame = Frame(draft.laboratory, draft.report.project, draft.report)
    binding, say = Binding(frame.name, frame.laboratory.name), frame.voice.plain
    with translation.override("vi"):
        progress(Stage.PAGES, 0, 2)
        sections = [
            Entry(f"{say(SUMMARY)} ({summary})", binding.add(files.unsealed(summary))),
            Entry(say(pages.NAMES), min(binding.add(pdf.render(html)) for html in pages.names(frame, plan))),
        ]
        progress(Stage.PAGES, 1, 2)
        if charts := list(_charts(binding, frame, plan)):
            sections.append(Entry(say(pages.CHARTS), charts[0].page, charts))
        placed = []
        for done, (record, sheet) in enumerate(zip(plan.records, sheets, strict=True)):
            progress(Stage.JOINING, done, len(sheets))
            placed.append((record, Entry(f"{record.test_name} ({sheet})", binding.add(files.unsealed(sheet)))))
        sections.append(Entry(say(pages.SHEETS), placed[0][1].page, list(_by_borehole(placed))))
        front, length = _front(frame, sections, len(binding), len(plan.samples), len(sheets))
        binding.add(front, at=0)
        binding.bookmark([Entry(say(pages.TITLE), 0), Entry(say(pages.CONTENTS), 1)], 0)
        binding.bookmark(sections, length)
    return binding.numbered(f"{draft.report} - {numbering.page_word(frame.project.bilingual)}", numbering.BELOW_FOOTER)


def _charts(binding: Binding, frame: Frame, plan: Plan) -> Iterator[Entry]:
    for html, titles in pages.charts(frame, plan):
        content = pdf.render(html)
        if count_pages(content) != len(titles):
            raise ValueError("A page of charts ran over, so the contents would be wrong.")
        yield from (Entry(title, page) for page, title in enumerate(titles, binding.add(content)))


def _by_borehole(placed: list[tuple[Record, Entry]]) -> Iterator[Entry]:
    for borehole, of_borehole in groupby(placed, lambda each: each[0].sample.borehole):
        samples = []
        for sample, of_sample in groupby(of_borehole, lambda each: each[0].sample):
            sheets = [entry for _record, entry in of_sample]
            samples.append(Entry(f"{sample.field_number} · {sample.depth} m · {sample}", sheets[0].page, sheets))
        yield Entry(borehole.name, samples[0].page, samples)


def _front(frame: Frame, sections: list[Entry], following: int, samples: int, sheets: int) -> tuple[bytes, int]:
    """The cover and contents, and their length, on which the page numbers in them depend."""
    lines, length = pages.contents(sections), 0
    found = 1 + len(lines)  # right, unless long names wrap
    for _attempt in range(3):
        length = found
        counts = {"samples": samples, "sheets": sheets, "pages": length + following}
        content = pdf.render(pages.front(frame, lines, length, counts))
        if (found := count_pages(content)) == length:
            return content, length
    raise ValueError("The contents have no steady length.")
