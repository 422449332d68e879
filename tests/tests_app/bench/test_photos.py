import hashlib
from io import BytesIO
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import ExifTags, Image

from labsite.history import recorder
from labsite.services import Refused
from tests.tests_app.bench.support import picture_file
from tests_app.bench import photos
from tests_app.models import Photo
from tests_app.services import workflow


def attached(lab, record):
    return photos.attach(lab.technician, record, photos.redrawn(picture_file()))


def test_a_photo_is_turned_upright_loses_its_location_and_is_logged_with_its_hash(lab, visit):
    notes = Image.Exif()
    notes[ExifTags.Base.Orientation] = 6
    notes[ExifTags.IFD.GPSInfo] = {ExifTags.GPS.GPSLatitudeRef: "N"}
    record, client = lab.ordered(), visit(lab.technician)
    upload = picture_file(exif=notes, comment="a secret place")
    page = client.post(f"/records/{record.pk}/photos/", {"photo": upload, "caption": "<i>Phiếu</i>"}, follow=True)

    served = client.get(Photo.objects.get().get_absolute_url()).content
    picture = Image.open(BytesIO(served))
    assert (picture.size, dict(picture.getexif())) == ((40, 60), {})
    assert b"secret" not in served
    assert hashlib.sha256(served).hexdigest() in recorder.history_of(record)[-1].note
    assert "&lt;i&gt;Phiếu" in page.text


@pytest.mark.parametrize(
    ("mode", "colour", "format", "grey"),
    [
        ("RGBA", (0, 0, 0, 0), "PNG", 255),
        ("I;16", 32768, "PNG", 128),
        ("CMYK", (0, 0, 0, 0), "JPEG", 255),
        ("L", 90, "WEBP", 90),
    ],
)
def test_scans_and_screenshots_keep_their_look(mode, colour, format, grey):
    redrawn = photos.redrawn(picture_file(Image.new(mode, (3000, 30), colour), format))
    picture = Image.open(BytesIO(redrawn.jpeg))
    assert picture.size == (2400, 24)
    assert picture.convert("L").getpixel((5, 5)) == pytest.approx(grey, abs=2)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda: b"<svg></svg>", "not a photo"),
        (lambda: picture_file().read()[:400], "not a photo"),
        (lambda: bytes(21 * 2**20), "up to 20 MB"),
        (lambda: picture_file(Image.new("1", (9000, 8000)), "PNG").read(), "65 megapixels"),
    ],
)
def test_what_is_no_photo_or_too_large_is_refused_and_the_caption_kept(lab, visit, content, message):
    form = {"photo": SimpleUploadedFile("photo.jpg", content()), "caption": "Mặt trước"}
    page = visit(lab.technician).post(f"/records/{lab.ordered().pk}/photos/", form).text
    assert message in page
    assert 'value="Mặt trước"' in page
    assert not Photo.objects.exists()


def test_only_staff_see_or_remove_a_photo(lab, visit):
    address = attached(lab, lab.approved()).get_absolute_url()
    for user, status in ((lab.client, 403), (None, 302)):
        client = visit(user)
        answers = [client.get(address), client.get(f"{address}thumbnail/"), client.post(f"{address}remove/")]
        assert {answer.status_code for answer in answers} == {status}


def test_a_photo_is_removed_only_while_its_own_revision_is_open(lab, english, django_capture_on_commit_callbacks):
    draft, approved = lab.filled(), lab.approved()
    mistake, evidence = attached(lab, draft), attached(lab, approved)
    with django_capture_on_commit_callbacks(execute=True):
        photos.remove(lab.technician, mistake)
    assert not Path(mistake.file.path).exists()
    assert recorder.history_of(draft)[-1].action == "record.photo_removed"

    with pytest.raises(Refused, match="it stays"):
        photos.remove(lab.manager, evidence)
    workflow.move(lab.supervisor, approved, "amend", approved.version, "Ghi nhầm")
    with pytest.raises(Refused, match="it stays"):
        photos.remove(lab.manager, evidence)


def test_the_same_photo_is_attached_once_and_a_changed_file_is_not_served(lab, visit, english):
    photo = attached(lab, lab.ordered())
    with pytest.raises(Refused, match="already"):
        attached(lab, photo.record)
    Path(photo.file.path).write_bytes(picture_file(quality=10).read())
    assert "missing or damaged" in visit(lab.technician).get(photo.get_absolute_url()).text
