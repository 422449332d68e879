"""An uploaded logo is drawn anew as a small PNG, so nothing of the file but its picture is kept."""

from io import BytesIO

from django.core.exceptions import ValidationError
from django.core.files.base import File
from PIL import Image

from labsite import pictures
from labsite.text import Text

FORMATS = ["PNG", "JPEG", "WEBP", "GIF", "BMP"]
LARGEST_MB = 5
MOST_MEGAPIXELS = 25
LONGEST_SIDE = 480  # 4 cm at 300 dpi
MODEST_BYTES = 60_000  # every report carries it


def decoded(upload: File[bytes]) -> Image.Image:
    """A small picture for the reports, such as the logo or a stamp, or else a `ValidationError`."""
    too_large = Text(
        "A picture may have up to {size} MB and {pixels} megapixels.", size=LARGEST_MB, pixels=MOST_MEGAPIXELS
    )
    if upload.size > LARGEST_MB * 2**20:
        raise ValidationError(str(too_large))
    try:
        return pictures.decoded(upload, FORMATS, MOST_MEGAPIXELS).convert("RGBA")
    except Image.DecompressionBombError as error:
        raise ValidationError(str(too_large)) from error
    except pictures.UNREADABLE as error:
        raise ValidationError(str(Text("This file is not a picture that can be read. Use PNG or JPEG."))) from error


def as_png(upload: File[bytes]) -> bytes:
    picture = decoded(upload)
    picture.thumbnail((LONGEST_SIDE, LONGEST_SIDE), Image.Resampling.LANCZOS)
    picture.info.clear()
    png = _encoded(picture)
    return png if len(png) <= MODEST_BYTES else _encoded(picture.quantize())


def _encoded(picture: Image.Image) -> bytes:
    stream = BytesIO()
    picture.save(stream, "PNG", optimize=True)
    return stream.getvalue()
