"""Joins pages that are already rendered, and numbers them without laying any out again."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from io import BytesIO
from typing import Any

from pypdf import PdfReader, PdfWriter

from .numbering import Corner, number_pages


@dataclass(frozen=True)
class Entry:
    """A bookmark. Its page is counted from 0."""

    title: str
    page: int
    children: Sequence["Entry"] = ()


class Binding:
    def __init__(self, title: str, author: str) -> None:
        self._writer = PdfWriter()
        self._writer.add_metadata({"/Title": title, "/Author": author})

    def __len__(self) -> int:
        return len(self._writer.pages)

    def add(self, content: bytes, at: int | None = None) -> int:
        """At the end, unless `at` a page. Returns the place of its first page."""
        first = len(self) if at is None else at
        # Closing both lets go of the source, which the writer would otherwise keep to the end.
        with BytesIO(content) as source, PdfReader(source) as reader:
            for place, page in enumerate(reader.pages, first):
                self._writer.insert_page(page, place, excluded_keys=["/Annots"])
            self._writer.reset_translation(reader)
        return first

    def bookmark(self, entries: Iterable[Entry], offset: int, parent: Any = None) -> None:
        self._writer.page_mode = "/UseOutlines"
        for entry in entries:
            item = self._writer.add_outline_item(
                title=entry.title, page_number=entry.page + offset, parent=parent, is_open=parent is None
            )
            self.bookmark(entry.children, offset, item)

    def numbered(self, label: str, corner: Corner) -> bytes:
        number_pages(self._writer, label, corner)
        joined = BytesIO()
        self._writer.write(joined)
        return joined.getvalue()


def count_pages(content: bytes) -> int:
    return len(PdfReader(BytesIO(content)).pages)
