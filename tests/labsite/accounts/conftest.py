import pytest
from django.core.cache import cache
from django_otp.oath import totp
from django_otp.plugins.otp_totp.models import TOTPDevice

from tests.cast import PASSWORD

NEW_PASSWORD = "quartz gravel under loam"
CHOSEN = {"new_password": NEW_PASSWORD, "repeated_password": NEW_PASSWORD}
KEY = b"12345678901234567890"


def log_in(client, username="technician", password=PASSWORD, address="/login/", **extra):
    return client.post(address, {"username": username, "password": password}, **extra)


def is_logged_in(client):
    return client.get("/account/").status_code == 200


def code_now(key=KEY):
    return f"{totp(key):06}"


@pytest.fixture
def device(lab):
    return TOTPDevice.objects.create(user=lab.technician, key=KEY.hex())


@pytest.fixture(autouse=True)
def _empty_cache():
    cache.clear()
