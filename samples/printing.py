"""The receipt, and sheets of labels."""

from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from io import BytesIO
from math import ceil
from typing import NamedTuple

from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse
from PIL import ImageFont

from labsite import pdf
from labsite.bulk import batches
from labsite.models import Laboratory

from .models import Delivery, Sample

ON_A_SHEET = 24
LABEL_WORDS_MM = 37
PLACE_HEIGHT_MM = 9.6
LINE_SPACING = 1.1
RECEIPT_POINTS = 8.5
MM_IN_A_POINT = 25.4 / 72


@cache
def _bold() -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(
        BytesIO((files("font_source_sans_pro") / "files/SourceSansPro-Bold.ttf").read_bytes()), 100
    )


def _width_mm(text: str, points: float) -> float:
    """At most: in bold, and with a whole em for each letter of a script that another font prints."""
    latin = "".join(letter for letter in text if letter < "\u0e00" or "\u1e00" <= letter < "\u2e80")
    return (_bold().getlength(latin) / 100 + len(text) - len(latin)) * points * MM_IN_A_POINT


class Fitted(NamedTuple):
    points: str  # as CSS takes it
    lines: list[str]


def _on_one_line(text: str, largest: float) -> Fitted:
    return Fitted(f"{min(largest, LABEL_WORDS_MM / _width_mm(f'{text} ', 1)):.2f}", [text])


def _in_a_box(text: str, largest: float, height_mm: float) -> Fitted:
    """In the largest type at which all of it fits. A word is broken only if it is longer than a line."""
    points = largest
    while len(lines := _wrapped(text, points)) * points * LINE_SPACING * MM_IN_A_POINT > height_mm and points > 2:
        points -= 0.5
    return Fitted(f"{points:.2f}", lines)


def _wrapped(text: str, points: float) -> list[str]:
    lines = [""]
    for word in text.split():
        is_long = _width_mm(word, points) > LABEL_WORDS_MM
        for piece in f" {word}" if is_long else [f" {word}"]:
            if lines[-1] and _width_mm(f"{lines[-1]}{piece}".strip(), points) > LABEL_WORDS_MM:
                lines.append("")
            lines[-1] += piece
    return [line.strip() for line in lines]


def label_address(request: HttpRequest, laboratory: Laboratory, sample: Sample) -> str:
    """Until the laboratory has set its site's address, the one that the user came by stands in."""
    return request.build_absolute_uri(laboratory.link(reverse("sample-scanned", args=[sample.number])))


def labels(request: HttpRequest, samples: Iterable[Sample]) -> bytes:
    laboratory = Laboratory.current()
    coded = [_label(sample, label_address(request, laboratory, sample)) for sample in samples]
    sheets = list(batches(coded, ON_A_SHEET))
    return pdf.render(render_to_string("samples/print/labels.html", {"sheets": sheets}))


def _label(sample: Sample, address: str) -> dict[str, object]:
    return {
        "sample": sample,
        "code": pdf.qr_svg(address),
        "number": _on_one_line(sample.number, 13),
        "name": _in_a_box(f"{sample.borehole} · {sample.field_number}", 11, PLACE_HEIGHT_MM),
        "project": _on_one_line(f"{sample.project.code}…", 8),
    }


def _column_mm(names: Iterable[str], least: int, most: int) -> int:
    """Wide enough for each name to keep to one line, within reason."""
    return min(most, max(least, *(ceil(_width_mm(name, RECEIPT_POINTS) + 2.6) for name in {"", *names})))


def receipt(delivery: Delivery) -> bytes:
    samples = list(delivery.samples.select_related("borehole").order_by("pk"))
    context = {
        "laboratory": Laboratory.current(),
        "delivery": delivery,
        "project": delivery.project,
        "samples": samples,
        "widths": {
            "number": _column_mm((sample.number for sample in samples), 18, 36),
            "borehole": _column_mm((sample.borehole.name for sample in samples), 17, 36),
            "field_number": _column_mm((sample.field_number for sample in samples), 14, 26),
            "depth": _column_mm((sample.depth for sample in samples), 19, 28),
        },
        "survey_units": sorted({sample.survey_unit or delivery.project.survey_unit for sample in samples} - {""}),
    }
    return pdf.render(render_to_string("samples/print/receipt.html", context))
