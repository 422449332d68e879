import io
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from django.apps import apps
from django.core.files.base import ContentFile
from django.db import connection
from django.utils import translation
from PIL import Image

from labsite.operations import verifying
from labsite.services import Refused
from tests_app.bench import photos


def differences(head=""):
    with translation.override("en"):
        return [str(difference) for difference in verifying.differences(head)]


def picture():
    stream = io.BytesIO()
    Image.new("RGB", (40, 30), "brown").save(stream, "PNG")
    return stream.getvalue()


def photograph(lab, record):
    return photos.attach(lab.technician, record, photos.redrawn(ContentFile(picture())), "Mẫu sau khi sấy")


def every_row():
    models = apps.get_models(include_auto_created=True)
    return {model._meta.label: list(model._base_manager.order_by("pk").values()) for model in models}


def at_once(work, items):
    """Each item in a thread and a connection of its own. A refusal gives None."""
    ready = Barrier(len(items), timeout=120)

    def one(item):
        try:
            ready.wait()
            return work(item)
        except Refused:
            return None
        finally:
            connection.close()

    with ThreadPoolExecutor(len(items)) as threads:
        return list(threads.map(one, items))
