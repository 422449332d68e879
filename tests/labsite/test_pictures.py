from io import BytesIO

import pytest
from PIL import Image, ImageFile

from labsite import pictures


def test_a_third_of_a_jpeg_is_refused_even_once_weasyprint_is_loaded(monkeypatch):
    monkeypatch.setattr(ImageFile, "LOAD_TRUNCATED_IMAGES", True)  # as importing it leaves Pillow
    whole = BytesIO()
    Image.effect_noise((300, 300), 60).save(whole, "JPEG")
    with pytest.raises(pictures.UNREADABLE):
        pictures.decoded(BytesIO(whole.getvalue()[: whole.tell() // 3]), ["JPEG"], 1)
    assert pictures.decoded(whole, ["JPEG"], 1).size == (300, 300)
