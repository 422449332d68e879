import io
import subprocess
from functools import cache
from pathlib import Path

from django.conf import settings
from pypdf import PdfWriter

from reports.sealing import make_self_signed

# By hand: 100 × 5 / 20 = 25.0 % in both tins.
CORRECTED = {"tins": [{"tare": "10", "wet": "35", "dry": "30"}] * 2}

self_signed = cache(make_self_signed)  # making an RSA key takes a second


def _blank_page():
    writer, output = PdfWriter(), io.BytesIO()
    writer.add_blank_page(595, 842)
    writer.write(output)
    return output.getvalue()


BLANK_PAGE = _blank_page()


def words_of(content):
    text = subprocess.run(["pdftotext", "-raw", "-", "-"], input=content, capture_output=True, check=True).stdout
    return " ".join(text.decode().split())


def stored_files():
    return sorted(Path(settings.MEDIA_ROOT).rglob("*.pdf"))
