"""A scanned signature or stamp is drawn anew as its ink alone, so that one can lie over the other."""

from io import BytesIO

import numpy as np
from django.core.exceptions import ValidationError
from django.core.files.base import File
from PIL import Image

from labsite.accounts import logo
from labsite.text import Text

WORKING_SIDE = 1600
# As shares of the paper's brightness: lighter than the first is paper or its shadows, darker than the second full ink.
PAPER, INK = 0.8, 0.5
COLOURS = 32  # every report carries it


def as_png(upload: File[bytes]) -> bytes:
    picture = logo.decoded(upload)
    picture.thumbnail((WORKING_SIDE, WORKING_SIDE))
    ink = _ink(picture)
    if not (edges := ink.getchannel("A").getbbox()):
        raise ValidationError(str(Text("No ink can be seen in this picture. Scan it on white paper.")))
    ink = ink.crop(edges)
    ink.thumbnail((logo.LONGEST_SIDE, logo.LONGEST_SIDE), Image.Resampling.LANCZOS)
    ink.quantize(COLOURS).save(stream := BytesIO(), "PNG", optimize=True)
    return stream.getvalue()


def _ink(picture: Image.Image) -> Image.Image:
    colours = np.asarray(Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("RGB"))
    brightness = colours.min(axis=2)  # red and blue ink are dark in one channel
    paper = max(float(np.percentile(brightness, 90)), 1)
    opacity = np.clip((PAPER - brightness / paper) / (PAPER - INK), 0, 1)
    return Image.fromarray(np.dstack([colours, (255 * opacity).astype(np.uint8)]))
