"""Joins pages that are already rendered, and numbers them without laying any out again."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from io import BytesIO
from typing import Any

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import DictionaryObject, PdfObject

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
        self._pictures: dict[tuple[str, bytes], PdfObject] = {}

    def __len__(self) -> int:
        return len(self._writer.pages)

    def add(self, content: bytes, at: int | None = None) -> int:
        """At the end, unless `at` a page. Returns the place of its first page."""
        first, known = len(self) if at is None else at, len(self._writer._objects)
        # Closing both lets go of the source, which the writer would otherwise keep to the end.
        with BytesIO(content) as source, PdfReader(source) as reader:
            for place, page in enumerate(reader.pages, first):
                self._insert(page, place)
            self._writer.reset_translation(reader)
        objects = self._writer._objects  # pypdf has no public way to replace one
        objects[known:] = [_Written(each) if _is_a_font(each) else each for each in objects[known:]]
        return first

    def stamp(self, strip: bytes, pages: Iterable[int]) -> None:
        """Lays a one-page PDF over the top of those pages."""
        [drawn] = PdfReader(BytesIO(strip)).pages[:1]
        for page in (self._writer.pages[place] for place in pages):
            page.merge_translated_page(drawn, 0, page.mediabox.height - drawn.mediabox.height)
            page.compress_content_streams()

    def _insert(self, page: PageObject, place: int) -> None:
        """Every sheet has its own copy of the logo, and the volume needs one."""
        drawn = _drawn_on(page)
        # Compared as stored, because pypdf is slow to unpack a picture.
        pictures = {(name, drawn[name]._data) for name in drawn if drawn[name].get("/Subtype") == "/Image"}
        for picture in pictures & self._pictures.keys():
            drawn[picture[0]] = self._pictures[picture]
        copied = _drawn_on(self._writer.insert_page(page, place, excluded_keys=["/Annots"]))
        self._pictures |= {picture: copied.raw_get(picture[0]) for picture in pictures}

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


class _Written(PdfObject):
    """An object kept as its bytes. Parsed, a font's table of widths takes more memory than its whole page."""

    def __init__(self, parsed: Any) -> None:
        parsed.write_to_stream(content := BytesIO())
        self.content = content.getvalue()

    def write_to_stream(self, stream: Any, encryption_key: Any = None) -> None:
        stream.write(self.content)


def _is_a_font(found: PdfObject | None) -> bool:
    return isinstance(found, DictionaryObject) and found.get("/Type") in ("/Font", "/FontDescriptor")


def _drawn_on(page: Any) -> Any:
    return page["/Resources"].get("/XObject", DictionaryObject()).get_object()


def count_pages(content: bytes) -> int:
    return len(PdfReader(BytesIO(content)).pages)
