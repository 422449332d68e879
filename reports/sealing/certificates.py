"""The laboratory's key and certificate, kept as a PKCS#12 (.p12 or .pfx) file."""

import contextlib
import functools
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta

from asn1crypto.pkcs12 import Pfx
from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509.oid import NameOID

from labsite.text import Text, composed
from reports.sealing.errors import SealingError

LARGEST_PKCS12 = 256 * 1024
SHORTEST_RSA_KEY = 2048
LONGEST_NAME = 64  # bytes, in X.509
SELF_SIGNED_LIFE = timedelta(days=20 * 365)


@dataclass(frozen=True)
class Certificate:
    """What people may be shown about a certificate."""

    name: str
    issuer: str
    valid_from: datetime
    valid_until: datetime
    self_signed: bool
    fingerprint: str  # SHA-256, in hexadecimal

    def require_current(self) -> None:
        now = datetime.now(UTC)
        if now > self.valid_until:
            day = f"{self.valid_until.astimezone():%d/%m/%Y}"
            raise SealingError(Text("The certificate of “{name}” expired on {day}.", name=self.name, day=day))
        if now < self.valid_from:
            day = f"{self.valid_from.astimezone():%d/%m/%Y %H:%M}"
            raise SealingError(Text("The certificate of “{name}” is not valid until {day}.", name=self.name, day=day))


@dataclass(frozen=True, eq=False)
class Signer:
    certificate: Certificate
    key: rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey = field(repr=False)
    chain: tuple[x509.Certificate, ...] = field(repr=False)  # its own certificate comes first


def describe(certificate: x509.Certificate) -> Certificate:
    return Certificate(
        name=_short_name(certificate.subject),
        issuer=_short_name(certificate.issuer),
        valid_from=certificate.not_valid_before_utc,
        valid_until=certificate.not_valid_after_utc,
        self_signed=certificate.subject == certificate.issuer,
        fingerprint=certificate.fingerprint(hashes.SHA256()).hex(),
    )


def _short_name(name: x509.Name) -> str:
    for kind in (NameOID.COMMON_NAME, NameOID.ORGANIZATION_NAME):
        for attribute in name.get_attributes_for_oid(kind):
            return str(attribute.value)
    return name.rfc4514_string()


def make_self_signed(name: str, password: str = "") -> bytes:
    """A new PKCS#12 file. Its seals show tampering, but are not legal signatures."""
    key = rsa.generate_private_key(public_exponent=65537, key_size=3072)
    short_name = composed(name).encode()[:LONGEST_NAME].decode(errors="ignore") or "SoilLab"
    subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, short_name)])
    now = datetime.now(UTC)
    signing_only = x509.KeyUsage(
        digital_signature=True,
        content_commitment=True,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        key_cert_sign=False,
        crl_sign=False,
        encipher_only=False,
        decipher_only=False,
    )
    certificate = (
        x509.CertificateBuilder()
        .subject_name(subject)
        .issuer_name(subject)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(now - timedelta(days=1))  # a reader's clock may be behind ours
        .not_valid_after(now + SELF_SIGNED_LIFE)
        .add_extension(signing_only, critical=True)
        .sign(key, hashes.SHA256())
    )
    lock = serialization.BestAvailableEncryption(password.encode()) if password else serialization.NoEncryption()
    return pkcs12.serialize_key_and_certificates(b"seal", key, certificate, None, lock)


def load_signer(content: bytes, password: str = "", *, require_current: bool = True) -> Signer:
    """Opens a PKCS#12 file. Pass `require_current=False` to describe one that may have expired."""
    signer = _open(bytes(content), password)
    if require_current:
        signer.certificate.require_current()
    return signer


@functools.lru_cache(maxsize=4)  # checking an RSA key takes far longer than signing with it
def _open(content: bytes, password: str) -> Signer:
    if not _is_pkcs12(content):
        raise SealingError(Text("This is not a PKCS#12 file. Choose a .p12 or .pfx file that holds the private key."))
    try:
        key, certificate, others = pkcs12.load_key_and_certificates(content, password.encode() or None)
    except (ValueError, UnsupportedAlgorithm):
        raise SealingError(Text("The password does not open this certificate file, or the file is damaged.")) from None
    if key is None:
        raise SealingError(Text("This file has no private key. Export the certificate again, with its key."))
    if certificate is None:
        raise SealingError(Text("This file has no certificate for its private key. Export both together."))
    if not isinstance(key, rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey) or (
        isinstance(key, rsa.RSAPrivateKey) and key.key_size < SHORTEST_RSA_KEY
    ):
        raise SealingError(Text("The key must be an EC key, or an RSA key of 2048 bits or more."))
    with contextlib.suppress(x509.ExtensionNotFound):
        usage = certificate.extensions.get_extension_for_class(x509.KeyUsage).value
        if not (usage.digital_signature or usage.content_commitment):
            raise SealingError(Text("This certificate was not issued for signing."))
    return Signer(describe(certificate), key, (certificate, *others))


def _is_pkcs12(content: bytes) -> bool:
    try:
        return len(content) <= LARGEST_PKCS12 and Pfx.load(content)["version"].native == "v3"
    except (ValueError, TypeError):
        return False
