"""Writes "page x/y" straight onto finished pages: a few bytes each, and one small font for them all."""

from functools import cache
from importlib import resources
from io import BytesIO
from typing import Any, NamedTuple

from fontTools.subset import Options, Subsetter
from fontTools.ttLib import TTFont
from pypdf import PdfWriter
from pypdf.generic import ArrayObject, DictionaryObject, NameObject, NumberObject, PdfObject, StreamObject

from labsite.charts.to_svg import POINTS_PER_MM

FONT_SIZE = 7
LETTERS = range(32, 127)  # report numbers and both words for "page" are plain ASCII


class Corner(NamedTuple):
    """Where the line ends, in mm from the page's right and bottom edges."""

    right: float
    bottom: float


FOOTER = Corner(10, 9.4)  # where frame.css puts a report's own page number
BELOW_FOOTER = Corner(10, 5.6)


def page_word(bilingual: bool) -> str:
    return "Trang / Page" if bilingual else "Trang"


def number_pages(writer: PdfWriter, label: str, corner: Corner) -> None:
    name, font = NameObject(f"/Folio{corner.bottom:.0f}"), _font(writer)
    # A page's content leaves its own scale in force, so it is wrapped in a save and a restore.
    save, total, widths = _stream(writer, b"q\n"), len(writer.pages), _typeface()[1]
    for number, page in enumerate(writer.pages, 1):
        words = f"{label} {number}/{total}".encode("ascii")
        width = sum(widths[letter - LETTERS.start] for letter in words) * FONT_SIZE / 1000
        x, y = page.mediabox.width - corner.right * POINTS_PER_MM - width, corner.bottom * POINTS_PER_MM
        line = f"\nQ BT 0.27 g {name} {FONT_SIZE} Tf {x:.2f} {y:.2f} Td <{words.hex()}> Tj ET"
        drawn: Any = page.get("/Contents", ArrayObject())
        streams = drawn.get_object() if isinstance(drawn.get_object(), ArrayObject) else [drawn]
        page[NameObject("/Contents")] = ArrayObject([save, *streams, _stream(writer, line.encode())])
        _within(_within(page, "/Resources"), "/Font")[name] = font


def _within(holder: Any, key: str) -> Any:
    return holder.setdefault(NameObject(key), DictionaryObject()).get_object()


@cache
def _typeface() -> tuple[bytes, list[int]]:
    source = resources.files("font_source_sans_pro") / "files" / "SourceSansPro-Regular.ttf"
    font, content = TTFont(BytesIO(source.read_bytes())), BytesIO()
    options = Options(layout_features=[], hinting=False)
    options.drop_tables += ["GPOS", "GSUB", "GDEF", "BASE"]
    subsetter = Subsetter(options)
    subsetter.populate(unicodes=LETTERS)
    subsetter.subset(font)
    font.save(content)
    glyphs, scale = font.getBestCmap(), 1000 / font["head"].unitsPerEm
    return content.getvalue(), [round(font["hmtx"][glyphs[letter]][0] * scale) for letter in LETTERS]


def _font(writer: PdfWriter) -> PdfObject:
    content, widths = _typeface()
    descriptor = _dictionary(
        Type="FontDescriptor",
        FontName="FOLIOS+SourceSansPro",
        Flags=32,  # Latin letters
        FontBBox=[-200, -300, 1000, 1000],
        ItalicAngle=0,
        Ascent=750,
        Descent=-250,
        CapHeight=660,
        StemV=80,
        FontFile2=_stream(writer, content, Length1=len(content)),
    )
    font = _dictionary(
        Type="Font",
        Subtype="TrueType",
        BaseFont="FOLIOS+SourceSansPro",
        Encoding="WinAnsiEncoding",
        FirstChar=LETTERS[0],
        LastChar=LETTERS[-1],
        Widths=widths,
        FontDescriptor=writer._add_object(descriptor),
    )
    return writer._add_object(font)


def _stream(writer: PdfWriter, content: bytes, **entries: Any) -> PdfObject:
    stream = StreamObject()
    stream.set_data(content)
    stream.update(_dictionary(**entries))
    return writer._add_object(stream)  # pypdf has no public way to add an object


def _dictionary(**entries: Any) -> DictionaryObject:
    return DictionaryObject({NameObject(f"/{key}"): _object(value) for key, value in entries.items()})


def _object(value: Any) -> PdfObject:
    if isinstance(value, PdfObject):
        return value
    if isinstance(value, list):
        return ArrayObject(map(_object, value))
    return NameObject(f"/{value}") if isinstance(value, str) else NumberObject(value)
