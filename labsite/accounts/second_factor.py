"""Codes from an authenticator app (TOTP). A user has one device or none."""

from base64 import b32encode

from django import forms
from django.utils.translation import gettext_lazy as _
from django_otp.plugins.otp_totp.models import TOTPDevice

from labsite.models import User
from labsite.services import Refused, writing
from labsite.text import Text

WRONG_CODE = Text("This code is wrong or already used. Type the next one that the app shows.")


class CodeField(forms.RegexField):
    widget = forms.TextInput(attrs={"inputmode": "numeric", "autocomplete": "one-time-code"})

    def __init__(self) -> None:
        super().__init__(
            r"^[0-9]{6}$", label=_("Code from the app"), error_messages={"invalid": _("A code has six digits.")}
        )

    def to_python(self, value: str | None) -> str:
        return "".join((value or "").split())  # apps show it as 123 456


def is_on(user: User) -> bool:
    return TOTPDevice.objects.filter(user=user).exists()


def accepts(user: User, code: str) -> bool:
    # Under the write lock, so that two requests cannot both spend one code.
    with writing():
        device = TOTPDevice.objects.filter(user=user).first()
        if device and not device.verify_is_allowed()[0]:
            raise Refused(Text("After a wrong code there is a pause. Wait a moment, and try again."))
        return bool(device and device.verify_token(code))


def key_to_type(device: TOTPDevice) -> str:
    key = b32encode(device.bin_key).decode()
    return " ".join(key[start : start + 4] for start in range(0, len(key), 4))
