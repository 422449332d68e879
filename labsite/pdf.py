"""Turns HTML into PDF with our own fonts. Pictures and stylesheets must be inline or data: URIs."""

import atexit
import contextlib
import functools
import io
import logging
import tempfile
import threading
from datetime import date
from importlib import import_module, resources
from itertools import islice
from typing import Any

import segno
from django.utils.safestring import SafeString

from labsite.refusals import Refused
from labsite.text import Text

MOST_LETTERS_NAMED = 20

# Roboto has what Source Sans Pro lacks: subscript letters and the superscript minus.
_FACES = (
    ("Source Sans Pro", 400, "normal", "font_source_sans_pro", "SourceSansPro-Regular.ttf"),
    ("Source Sans Pro", 400, "italic", "font_source_sans_pro", "SourceSansPro-It.ttf"),
    ("Source Sans Pro", 600, "normal", "font_source_sans_pro", "SourceSansPro-Semibold.ttf"),
    ("Source Sans Pro", 600, "italic", "font_source_sans_pro", "SourceSansPro-SemiboldIt.ttf"),
    ("Source Sans Pro", 700, "normal", "font_source_sans_pro", "SourceSansPro-Bold.ttf"),
    ("Source Sans Pro", 700, "italic", "font_source_sans_pro", "SourceSansPro-BoldIt.ttf"),
    ("Roboto", 400, "normal", "font_roboto", "Roboto-Regular.ttf"),
    ("Roboto", 700, "normal", "font_roboto", "Roboto-Bold.ttf"),
)
_DEFAULTS = """
    html, body { font-family: "Source Sans Pro", Roboto !important }
    @page { font-family: "Source Sans Pro", Roboto !important }
"""

# WeasyPrint repeats these for each font and each letter. `advice` and `render` each say it once.
_SAID_ONCE = ("Using fontTools instead of HarfBuzz-Subset", ".notdef glyph rendered")
logging.getLogger("weasyprint").addFilter(lambda record: not str(record.msg).startswith(_SAID_ONCE))

# Pango's font map must not be used by two threads at once.
_one_at_a_time = threading.Lock()


def render(html: str) -> bytes:
    """Refuses a page on which a letter would stand as an empty box."""
    # Imported late: it is slow to load, and commands that print nothing must work without Pango.
    from weasyprint import HTML, URLFetcher

    with _one_at_a_time:
        fonts, defaults = _fonts(date.today())
        source = HTML(string=html, url_fetcher=URLFetcher(allowed_protocols={"data"}))
        document = source.render(font_config=fonts, stylesheets=[defaults])
        # Version 1.4 has a classic cross-reference table. Given a stream instead, iText 5 frees objects as it signs.
        content = document.write_pdf(pdf_version="1.4", finisher=_round_page_boxes)
    if missing := [chr(code) for font in document.fonts.values() for code in font.missing]:
        raise Refused(_no_font_for(missing))
    return content


def _round_page_boxes(document: Any, written: Any) -> None:
    """To whole points, so that a signing program that rounds them changes nothing."""
    for page in (each for each in written.objects if isinstance(each, dict) and each.get("Type") == "/Page"):
        for box in ("MediaBox", "TrimBox", "BleedBox"):
            page[box][:] = map(round, page[box])


def _no_font_for(letters: list[str]) -> Text:
    shown = (letter if letter.isprintable() else f"U+{ord(letter):04X}" for letter in dict.fromkeys(letters))
    return Text(
        "No font on the server has these letters, so they would print as empty boxes: {letters}. Write that text "
        "in Latin letters, or install a font for it (on Debian or Ubuntu: fonts-noto-cjk for Chinese, Japanese and "
        "Korean, fonts-thai-tlwg for Thai) and start SoilLab again.",
        letters=" ".join(islice(shown, MOST_LETTERS_NAMED)),
    )


@functools.lru_cache(maxsize=1)
def _fonts(day: date) -> tuple[Any, Any]:
    """Kept for a day only, because WeasyPrint copies fonts to the temporary folder, which systems sweep."""
    from weasyprint import CSS, URLFetcher
    from weasyprint.text.fonts import FontConfiguration

    faces = "".join(
        f'@font-face {{ font-family: "{family}"; font-weight: {weight}; font-style: {style}; '
        f'src: url("{_font_uri(package, name)}") }}'
        for family, weight, style, package, name in _FACES
    )
    fonts = FontConfiguration()
    return fonts, CSS(string=faces + _DEFAULTS, font_config=fonts, url_fetcher=URLFetcher(allowed_protocols={"file"}))


atexit.register(_fonts.cache_clear)  # while WeasyPrint can still remove its copies


def _font_uri(package: str, name: str) -> str:
    with resources.as_file(resources.files(package) / "files" / name) as path:
        return path.as_uri()


def qr_svg(text: str) -> str:
    """An `<svg>` element that takes the size CSS gives it, quiet margin included."""
    return SafeString(segno.make_qr(text, error="m").svg_inline(omitsize=True, svgclass="qr", lineclass=None))


def missing_libraries() -> str | None:
    """What to install before reports can be printed, or None if nothing is missing."""
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # WeasyPrint prints advice of its own
            import_module("weasyprint")
    except OSError:
        advice = Text("Reports cannot be printed, because the Pango library is missing. Install it, then start again.")
        return "\n".join(
            [
                str(advice),
                "  Debian, Ubuntu:  sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
                "  macOS:           brew install pango",
                '                   export DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib"',
                "  Windows:         winget install MSYS2.MSYS2",
                r'                   C:\msys64\usr\bin\bash -lc "pacman -S --noconfirm mingw-w64-ucrt-x86_64-pango"',
            ]
        )
    return None


def trial_failure() -> Text | None:
    """Prints one line, since Pango may load and still be unable to open our fonts."""
    try:
        render("<p>Thí nghiệm đất")
    except Exception as error:
        return Text(
            "A trial page could not be printed: {cause}. If the path of the temporary folder, {folder}, has accented "
            "letters, name a plain one in the variable TMP (TMPDIR on Linux and macOS), and start again.",
            cause=str(error) or type(error).__name__,
            folder=tempfile.gettempdir(),
        )
    return None


def advice() -> Text | None:
    """What would make printing better, where it works already."""
    from weasyprint.text.ffi import harfbuzz_subset

    if harfbuzz_subset is not None:
        return None
    return Text(
        "Reports will print more slowly, because the HarfBuzz-Subset library is missing. "
        "On Debian or Ubuntu: sudo apt install libharfbuzz-subset0"
    )
