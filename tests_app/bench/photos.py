"""Photos of the paper sheet or the soil. Each is drawn anew as a JPEG, so nothing but its picture is kept."""

import hashlib
import secrets
from io import BytesIO
from typing import NamedTuple

from django.core.files.base import File
from django.db import transaction
from django.utils import timezone
from PIL import Image

from labsite import filestore, pictures
from labsite.access import STAFF
from labsite.history import recorder
from labsite.history.recorder import Action
from labsite.models import User
from labsite.services import Refused, prose, service
from labsite.text import Text
from tests_app.models import Photo, Record
from tests_app.services.storing import fresh

FORMATS = ["JPEG", "PNG", "WEBP"]
LARGEST_MB = 20
MOST_MEGAPIXELS = 65
LONGEST_SIDE = 2400  # an A4 page at 200 dpi, where handwriting is still plain
THUMBNAIL_SIDE = 320
MOST_PHOTOS = 20
LONGEST_CAPTION = 200

ADDED = Action("record.photo_added", Text("Photo added"))
REMOVED = Action("record.photo_removed", Text("Photo removed"))


class Picture(NamedTuple):
    jpeg: bytes
    thumbnail: bytes


def redrawn(upload: File[bytes]) -> Picture:
    """Slow, so it is done before the write lock is taken."""
    too_large = Text(
        "A photo may have up to {size} MB and {pixels} megapixels.", size=LARGEST_MB, pixels=MOST_MEGAPIXELS
    )
    if upload.size > LARGEST_MB * 2**20:
        raise Refused(too_large)
    try:
        picture = _on_white(pictures.decoded(upload, FORMATS, MOST_MEGAPIXELS, LONGEST_SIDE))
    except Image.DecompressionBombError as error:
        raise Refused(too_large) from error
    except pictures.UNREADABLE as error:
        raise Refused(Text("This file is not a photo that can be read. Use JPEG, PNG or WebP.")) from error
    return Picture(_jpeg(picture, LONGEST_SIDE), _jpeg(picture, THUMBNAIL_SIDE))


def _on_white(picture: Image.Image) -> Image.Image:
    """A new image, which inherits no location or other notes from the camera."""
    if picture.mode.startswith("I"):  # a scanner's 16-bit grey, which converting would clip to white
        picture = picture.point(lambda level: level / 256)
    picture = picture.convert("RGBA")
    picture.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    paper = Image.new("RGB", picture.size, "white")
    paper.paste(picture, mask=picture)
    return paper


def _jpeg(picture: Image.Image, side: int) -> bytes:
    stream, smaller = BytesIO(), picture.copy()
    smaller.thumbnail((side, side))
    smaller.save(stream, "JPEG", quality=85)
    return stream.getvalue()


@service(STAFF)
def attach(actor: User, record: Record, picture: Picture, caption: str = "") -> Photo:
    record, caption = fresh(record), prose(caption)
    sha256 = hashlib.sha256(picture.jpeg).hexdigest()
    if len(caption) > LONGEST_CAPTION:
        raise Refused(Text("This must be plain text of up to {most} characters.", most=LONGEST_CAPTION))
    if record.struck_out:
        raise Refused(Text("This sheet is locked: its state is “{state}”.", state=record.get_state_display()))
    if record.photos.filter(sha256=sha256).exists():
        raise Refused(Text("This photo is attached already."))
    if record.photos.count() >= MOST_PHOTOS:
        raise Refused(Text("A sheet can have up to {most} photos.", most=MOST_PHOTOS))
    name = filestore.save(f"photos/{timezone.localdate():%Y/%m}/{record.pk}-{secrets.token_hex(6)}.jpg", picture.jpeg)
    photo = record.photos.create(
        revision=record.revision, file=name, sha256=sha256, thumbnail=picture.thumbnail, caption=caption, added_by=actor
    )
    recorder.log(actor, ADDED, record, note=str(photo))
    return photo


@service(STAFF)
def remove(actor: User, photo: Photo) -> None:
    stored = Photo.objects.select_related("record").filter(pk=photo.pk).first()
    if stored is None:
        return
    if not stored.removable:
        raise Refused(Text("This photo belongs to a sheet that was submitted or approved, so it stays."))
    recorder.log(actor, REMOVED, stored.record, note=str(stored))
    stored.delete()
    transaction.on_commit(lambda: filestore.discard(str(stored.file)))


def content_of(photo: Photo) -> bytes:
    if content := filestore.read(str(photo.file), photo.sha256):
        return content
    raise Refused(Text("This photo's file is missing or damaged. The laboratory must restore it from a backup."))
