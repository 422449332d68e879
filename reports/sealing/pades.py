"""Seals a PDF with an invisible PAdES signature."""

import io
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPException
from urllib.request import Request, urlopen

from asn1crypto import cms, tsp, x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa
from cryptography.hazmat.primitives.serialization import Encoding
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers, timestamps
from pyhanko_certvalidator.registry import SimpleCertificateStore
from pypdf import PdfWriter

from labsite.text import Text
from reports.sealing.certificates import Signer
from reports.sealing.errors import SealingError

FIELD_NAME = "LaboratorySeal"
TIMESTAMP_SECONDS = 10
LARGEST_REPLY = 2**20
# Bytes kept free beside the certificates. Without a figure, pyHanko signs and asks for a time stamp twice.
ROOM_FOR_SIGNATURE = 3_000
ROOM_FOR_TIMESTAMP = 16_000


def seal(pdf: bytes, signer: Signer, *, timestamp_url: str | None = None) -> bytes:
    """The seal approves rather than certifies, so that people can still add their own signatures."""
    signer.certificate.require_current()
    chain = [certificate.public_bytes(Encoding.DER) for certificate in signer.chain]
    room = sum(map(len, chain)) + ROOM_FOR_SIGNATURE + (ROOM_FOR_TIMESTAMP if timestamp_url else 0)
    pdf_signer = signers.PdfSigner(
        signers.PdfSignatureMetadata(FIELD_NAME, md_algorithm="sha256", subfilter=fields.SigSeedSubFilter.PADES),
        _LoadedKey(signer.key, chain),
        timestamper=_TimeStamper(timestamp_url, timeout=TIMESTAMP_SECONDS) if timestamp_url else None,
    )
    writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
    # pyHanko starts an event loop, which it cannot do in a thread that already runs one.
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(pdf_signer.sign_pdf, writer, bytes_reserved=2 * room).result().getvalue()


def try_out(signer: Signer) -> None:
    """Some keys load and still cannot seal, such as one that is certified for RSA-PSS alone."""
    blank, page = PdfWriter(), io.BytesIO()
    blank.add_blank_page(100, 100)
    blank.write(page)
    try:
        seal(page.getvalue(), signer)
    except SealingError:
        raise
    except Exception as error:
        message = Text(
            "A trial seal with this certificate failed: {cause}. Use an ordinary RSA or EC certificate.",
            cause=str(error),
        )
        raise SealingError(message) from None


class _LoadedKey(signers.Signer):
    """pyHanko's SimpleSigner parses and checks its key anew for every signature."""

    def __init__(self, key: rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey, chain: list[bytes]) -> None:
        certificates = [x509.Certificate.load(der) for der in chain]
        super().__init__(signing_cert=certificates[0], cert_registry=SimpleCertificateStore.from_certs(certificates))
        self.key = key

    async def async_sign_raw(self, data: bytes, digest_algorithm: str, dry_run: bool = False) -> bytes:
        if isinstance(self.key, rsa.RSAPrivateKey):
            return self.key.sign(data, padding.PKCS1v15(), hashes.SHA256())
        return self.key.sign(data, ec.ECDSA(hashes.SHA256()))


class _TimeStamper(timestamps.HTTPTimeStamper):
    async def async_request_tsa_response(self, req: tsp.TimeStampReq) -> tsp.TimeStampResp:
        """Goes by the reply's content. pyHanko insists on one content type, though RFC 3161 itself names two."""
        with urlopen(Request(self.url, req.dump(), self.request_headers()), timeout=self.timeout) as reply:
            return tsp.TimeStampResp.load(reply.read(LARGEST_REPLY))

    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> cms.ContentInfo:
        try:
            return await super().async_timestamp(message_digest, md_algorithm)
        except (OSError, HTTPException, ValueError, TypeError, KeyError) as error:
            raise SealingError(
                Text("The time-stamp server gave no valid answer. Check its address and the network, then try again.")
            ) from error
