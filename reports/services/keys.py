"""The key that seals reports. It leaves this module only as a `Signer`, which prints none of it."""

import base64
import contextlib
import json
from collections.abc import Iterator

from cryptography.fernet import Fernet, InvalidToken
from django.utils.crypto import salted_hmac
from django.views.decorators.debug import sensitive_variables

from labsite.access import MANAGERS
from labsite.history import recorder
from labsite.history.recorder import Action
from labsite.models import Laboratory, User
from labsite.services import Refused, require, writing
from labsite.text import Text
from reports.models import SealKey
from reports.sealing import Certificate, SealingError, Signer, load_signer, make_self_signed, try_out

CERTIFICATE_SET = Action("certificate.set", Text("Sealing certificate set"))


@contextlib.contextmanager
def refusing() -> Iterator[None]:
    try:
        yield
    except SealingError as error:
        raise Refused(error.message) from error


@sensitive_variables()
def set_certificate(actor: User, content: bytes, password: str) -> Certificate:
    require(MANAGERS, actor)
    with refusing():
        uploaded = load_signer(content, password)
        try_out(uploaded)
    with writing():
        _keep(actor, content, password, uploaded.certificate)
    return uploaded.certificate


def certificate() -> Certificate | None:
    """The one in use, even if it has expired."""
    key = SealKey.objects.first()
    return _open(key).certificate if key else None


@sensitive_variables()
def signer() -> Signer:
    """A laboratory that has uploaded no certificate gets a self-signed one."""
    if not (key := SealKey.objects.first()):
        content = make_self_signed(Laboratory.current().name)
        made = load_signer(content).certificate
        with writing():
            key = SealKey.objects.first() or _keep(None, content, "", made)
    opened = _open(key)
    try:
        opened.certificate.require_current()
    except SealingError as error:
        advice = Text("{problem} The manager must upload a valid sealing certificate.", problem=error.message)
        raise Refused(advice) from error
    return opened


def _keep(actor: User | None, content: bytes, password: str, certificate: Certificate) -> SealKey:
    secret = json.dumps([base64.b64encode(content).decode(), password]).encode()
    key = SealKey(pk=1, encrypted=_cipher().encrypt(secret))
    key.save()
    recorder.log(actor, CERTIFICATE_SET, key, note=f"{certificate.name}\nSHA-256 {certificate.fingerprint}")
    return key


@sensitive_variables()
def _open(key: SealKey) -> Signer:
    try:
        content, password = json.loads(_cipher().decrypt(bytes(key.encrypted)))
    except InvalidToken:
        raise Refused(
            Text("The site's secret key has changed, so the manager must upload the sealing certificate again.")
        ) from None
    with refusing():
        return load_signer(base64.b64decode(content), password, require_current=False)


def _cipher() -> Fernet:
    """Derived from SECRET_KEY, so that a copy of the database alone cannot seal."""
    # The salt is no module path, and stored keys depend on every letter of it.
    derived = salted_hmac("soillab.reports.seal-key", "", algorithm="sha256").digest()
    return Fernet(base64.urlsafe_b64encode(derived))
