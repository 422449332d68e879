from datetime import date
from io import BytesIO

from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from tests_app.models import Equipment

HYDROMETER = "tcvn4198-2014.hydrometer"


def register_tin(by, number, mass):
    tin = Equipment.objects.create(kind_id="tin", number=number)
    tin.calibrations.create(
        calibrated_on=date(2020, 1, 1), due_on=date(2100, 1, 1), results={"mass": float(mass)}, entered_by=by
    )


def picture_file(picture=None, format="JPEG", **options):
    stream = BytesIO()
    (picture or Image.new("RGB", (60, 40), "brown")).save(stream, format, **options)
    return SimpleUploadedFile("photo.jpg", stream.getvalue())
