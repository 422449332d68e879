"""A volume's pages in their order, with its contents and bookmarks."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import groupby, islice
from typing import NamedTuple

from django.utils import translation

from labsite import pdf
from labsite.text import Text
from reports import files
from reports.design.layers import TITLE as DESIGN
from reports.models import Report, Stage
from reports.printing import numbering
from reports.printing.binding import Binding, Entry, count_pages
from reports.printing.frame import Frame
from reports.printing.renderers import Pages, Renderers
from reports.services.issuing import Draft
from reports.summary.printing import TITLE as SUMMARY
from samples.models import Sample
from tests_app.models import Record, Revision

from . import pages
from .plan import Plan, Section

Progress = Callable[[Stage, int, int], None]
"""Told the stage, and how many of how many of its steps are done."""

SET_ASIDE = Text("not used in the summary table")


class Sheet(NamedTuple):
    """A result sheet to bind, or with no `record` a sample sheet."""

    sample: Sample
    record: Record | None
    number: str
    pages: Pages


def unwatched(stage: Stage, done: int, steps: int) -> None:
    pass


def bind(
    draft: Draft,
    plan: Plan,
    summary: Report | None,
    sheets: Sequence[Report],
    progress: Progress,
    renderers: Renderers | None = None,
) -> bytes:
    """Unsealed. `sheets` are those of the plan's records, or of its tested samples."""
    frame = Frame(draft.laboratory, draft.report.project, draft.report)
    bound = [
        Sheet(sample, record, sheet.number, partial(files.unsealed, sheet))
        for (sample, record), sheet in zip(subjects(plan), sheets, strict=True)
    ]
    table = (summary.number, partial(files.unsealed, summary)) if summary else None
    volume = Volume(frame, plan, draft.revisions, renderers or Renderers(0), progress)
    return volume.joined(table, bound)


def subjects(plan: Plan) -> list[tuple[Sample, Record | None]]:
    """What each of the volume's sheets is of."""
    if plan.by_sample:
        return [(derived.sample, None) for derived in plan.tested]
    return [(record.sample, record) for record in plan.records]


@dataclass(frozen=True)
class Volume:
    """With a frame that has no report it is a preview, which takes only the first document of each section."""

    frame: Frame
    plan: Plan
    revisions: Sequence[Revision]
    renderers: Renderers
    progress: Progress = unwatched

    def joined(self, table: tuple[str, Pages] | None, sheets: Sequence[Sheet]) -> bytes:
        frame, say = self.frame, self.frame.voice.plain
        binding = Binding(frame.name, frame.laboratory.name)
        with translation.override("vi"):
            sections = [Entry(_numbered(say(SUMMARY), table[0]), binding.add(table[1]()))] if table else []
            sections += self._own_sections(binding)
            placed = list(self._sheets(binding, sheets))
            title = pages.SAMPLE_SHEETS if self.plan.by_sample else pages.SHEETS
            sections.append(Entry(say(title), placed[0][1].page, list(self._by_borehole(placed))))
            front, length, on_the_cover = self._front(sections, len(binding))
            binding.add(front, at=0)
            binding.bookmark([Entry(say(pages.TITLE), 0), Entry(say(pages.CONTENTS), 0 if on_the_cover else 1)], 0)
            binding.bookmark(sections, length)
        label = " - ".join(filter(None, [str(frame.report or ""), numbering.page_word(frame.project.bilingual)]))
        return binding.numbered(label, numbering.BELOW_FOOTER)

    def _own_sections(self, binding: Binding) -> Iterator[Entry]:
        frame, plan, say = self.frame, self.plan, self.frame.voice.plain
        kinds: dict[str, tuple[Text, Iterable[tuple[str, list[str]]]]] = {
            Section.DESIGN: (DESIGN, ((html, []) for html in pages.design_values(frame, plan))),
            Section.NAMES: (pages.NAMES, ((html, []) for html in pages.names(frame, plan))),
            Section.CHARTS: (pages.CHARTS, pages.charts(frame, plan)),
        }
        documents = (
            (title, html, titles)
            for section, (title, own) in kinds.items()
            if section in plan.sections
            for html, titles in islice(own, None if frame.report else 1)
        )
        entries: dict[Text, tuple[int, list[Entry]]] = {}
        for done, ((title, _html, titles), rendered) in enumerate(self.renderers.each(documents, lambda each: each[1])):
            self.progress(Stage.PAGES, done, done + 2)
            first = binding.add(rendered())
            if titles and len(binding) - first != len(titles):
                raise ValueError("A page of charts ran over, so the contents would be wrong.")
            entries.setdefault(title, (first, []))[1].extend(Entry(each, at) for at, each in enumerate(titles, first))
        # A volume of sample sheets has several boreholes on a page, and a list of them would say little.
        return (Entry(say(title), first, [] if plan.by_sample else own) for title, (first, own) in entries.items())

    def _sheets(self, binding: Binding, sheets: Sequence[Sheet]) -> Iterator[tuple[Sheet, Entry]]:
        strip = cache(lambda parallel: pdf.render(pages.set_aside(self.frame, parallel)))
        for done, sheet in enumerate(sheets):
            self.progress(Stage.JOINING, done, len(sheets))
            first = binding.add(sheet.pages())
            title = _numbered(sheet.record.test_name, sheet.number) if sheet.record else sheet.number
            if sheet.record and sheet.record.pk not in self.plan.counting:
                binding.stamp(strip(sheet.record.pair_id in self.plan.counting), range(first, len(binding)))
                title += f" – {self.frame.voice.plain(SET_ASIDE)}"
            yield sheet, Entry(title, first)

    def _by_borehole(self, placed: list[tuple[Sheet, Entry]]) -> Iterator[Entry]:
        for borehole, of_borehole in groupby(placed, lambda each: each[0].sample.borehole):
            samples = []
            for sample, of_sample in groupby(of_borehole, lambda each: each[0].sample):
                sheets, title = [entry for _sheet, entry in of_sample], f"{sample.field_number} · {sample.depth} m"
                if self.plan.by_sample:
                    samples.append(
                        Entry(_numbered(f"{borehole} · {title} · {sample}", sheets[0].title), sheets[0].page)
                    )
                else:
                    samples.append(Entry(f"{title} · {sample}", sheets[0].page, sheets))
            yield from samples if self.plan.by_sample else [Entry(borehole.name, samples[0].page, samples)]

    def _front(self, sections: list[Entry], following: int) -> tuple[bytes, int, bool]:
        """The cover and contents, their length, on which the page numbers in them depend, and whether they are one."""
        lines, plan = pages.contents(sections), self.plan
        on_the_cover = plan.by_sample and sum(map(len, lines)) <= pages.LINES_ON_THE_COVER
        found = 1 if on_the_cover else 1 + len(lines)  # right, unless long names wrap
        counts = {"samples": len(plan.samples), "sheets": len(subjects(plan))}
        for _attempt in range(3):
            length = found
            counts |= {"pages": length + following} if self.frame.report else {}
            content = pdf.render(pages.front(self.frame, lines, length, counts, self.revisions, on_the_cover))
            if (found := count_pages(content)) == length:
                return content, length, on_the_cover
        raise ValueError("The contents have no steady length.")


def _numbered(title: str, number: str) -> str:
    return f"{title} ({number})" if number else title
