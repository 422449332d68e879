"""Decoding an uploaded picture, whole or not at all."""

from collections.abc import Sequence
from typing import IO

from PIL import Image, ImageFile, ImageOps

UNREADABLE = (OSError, ValueError, SyntaxError)


def decoded(upload: IO[bytes], formats: Sequence[str], most_megapixels: int, side: int | None = None) -> Image.Image:
    """
    Turned upright. Given the `side` that is wanted, a far larger JPEG is decoded at a fraction of its size.

    Raises Pillow's `DecompressionBombError` if it is too large, or else one of `UNREADABLE`.
    """
    ImageFile.LOAD_TRUNCATED_IMAGES = False  # importing WeasyPrint turns this on, for the whole process
    with Image.open(upload, formats=list(formats)) as original:
        if original.width * original.height > most_megapixels * 10**6:
            raise Image.DecompressionBombError
        if side:
            original.draft(None, (side, side))
        return ImageOps.exif_transpose(original)
