"""Checks a report that someone signed on their own PC, with a USB token, and uploaded again."""

import copy
import io
import logging
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from cryptography import x509
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.diff_analysis import DEFAULT_DIFF_POLICY, DiffResult, ModificationLevel
from pyhanko.sign.fields import enumerate_sig_fields
from pyhanko.sign.validation import (
    EmbeddedPdfSignature,
    SignatureCoverageLevel,
    validate_pdf_signature,
    validate_pdf_timestamp,
)
from pyhanko_certvalidator import ValidationContext
from pypdf import PdfReader

from labsite.text import Text
from reports.sealing.certificates import Certificate, describe
from reports.sealing.errors import SealingError

logger = logging.getLogger(__name__)

# iText 5 marks numbers that it never used as free. `_open` still refuses the freeing of any object that existed.
POLICY = copy.copy(DEFAULT_DIFF_POLICY)
POLICY.reject_object_freeing = False

BROKEN_DIGESTS = ("md2", "md5", "sha1")
MOST_ADDED_MEGABYTES = 10
MOST_ADDED_REVISIONS = 16  # with long-term validation, one signature takes up to four
LARGEST_SHARE_OF_PAGE = 0.15  # a signature's picture lies over the page, and could hide the results


def check_countersigned(issued: bytes, uploaded: bytes) -> list[Certificate]:
    """The certificates of those who signed, in order, if `uploaded` is `issued` plus signatures and nothing else.

    Their long-term validation data (certificates, revocation lists, document time stamps) may come with them.
    It does not judge whether a certificate's issuer is to be trusted: that is for the reader's PDF program.
    """
    if len(uploaded) - len(issued) > MOST_ADDED_MEGABYTES * 2**20:
        raise SealingError(Text("Signing may add at most {size} MB to a report.", size=MOST_ADDED_MEGABYTES))
    if not uploaded.startswith(issued):
        raise SealingError(
            Text("This file is not the issued report. Download the report again and sign it without re-saving it.")
        )
    try:
        # pyHanko starts an event loop, which it cannot do in a thread that already runs one.
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(_check_additions, issued, uploaded).result()
    except SealingError as refusal:
        logger.warning("A signed report was refused: %s", refusal.message.english)
        raise
    except Exception as error:  # a damaged PDF can fail anywhere in a parser
        logger.warning("A signed report was refused, because it could not be read: %r", error)
        raise SealingError(Text("The signed file is damaged and cannot be read. Sign the report again.")) from error


def _check_additions(issued: bytes, uploaded: bytes) -> list[Certificate]:
    original = PdfFileReader(io.BytesIO(issued))
    ours = original.xrefs.total_revisions
    reader = _open(uploaded, original)
    added = [signature for signature in reader.embedded_signatures if signature.signed_revision >= ours]
    signatures = [each for each in added if each.sig_object_type == "/Sig"]
    if not signatures:
        raise SealingError(Text("This file has no new signature. Sign the report, then upload the signed file."))
    if reader.xrefs.total_revisions - ours > MOST_ADDED_REVISIONS:
        raise _changed("it was saved too many times")
    if not isinstance(found := POLICY.review_file(reader, ours - 1), DiffResult):
        raise _changed(str(found))
    if not _only_validation_data_follows(signatures[-1], uploaded):
        raise _changed("more than validation data follows its last signature")
    if any(enumerate_sig_fields(reader, filled_status=False)):
        raise _changed("it has an empty signature field")
    _check_pictures(issued, uploaded)
    certificates = [_signer_of(signature) for signature in signatures]
    for stamp in added:
        if stamp not in signatures:
            _check_time_stamp(stamp)
    return certificates


def _only_validation_data_follows(signature: EmbeddedPdfSignature, uploaded: bytes) -> bool:
    reader, signed = signature.reader, signature.signed_revision
    last, final = reader.xrefs.total_revisions - 1, reader.embedded_signatures[-1]
    if final.signed_revision == last:
        if final.evaluate_signature_coverage() != SignatureCoverageLevel.ENTIRE_FILE:
            return False
    elif not uploaded.rstrip(b"\r\n").endswith(b"%%EOF"):
        return False
    found = POLICY.review_file(reader, signed)
    if not isinstance(found, DiffResult) or found.modification_level > ModificationLevel.LTA_UPDATES:
        return False
    # At that level pyHanko also lets through a new title, and an update that adds no such data at all.
    stamped = {stamp.signed_revision for stamp in reader.embedded_timestamp_signatures}
    return all(
        _description(reader, revision) == _description(reader, signed)
        and (revision in stamped or _writes_security_store(reader, revision))
        for revision in range(signed + 1, last + 1)
    )


def _description(reader: PdfFileReader, revision: int) -> dict[str, Any]:
    """The document's title, author and so on, less what any program that saves it rewrites."""
    trailer = reader.get_historical_resolver(revision).trailer_view
    described = trailer["/Info"] if "/Info" in trailer else {}  # noqa: SIM401  (`get` would not follow the reference)
    return {name: described[name] for name in described if name not in ("/ModDate", "/Producer")}


def _writes_security_store(reader: PdfFileReader, revision: int) -> bool:
    state = reader.get_historical_resolver(revision)
    if "/DSS" not in state.root:
        return False
    return bool(state.collect_dependencies(state.root.raw_get("/DSS")) & state.explicit_refs_in_revision())


def _open(uploaded: bytes, original: PdfFileReader) -> PdfFileReader:
    """Strict, except that new objects may start at any generation, as those of Poppler and Okular do."""
    reader = PdfFileReader(io.BytesIO(uploaded), strict=False)
    reader.strict = True
    first_new_object = original.trailer["/Size"]
    for revision in range(original.xrefs.total_revisions, reader.xrefs.total_revisions):
        written = reader.xrefs.explicit_refs_in_revision(revision)
        renumbered = any(reference.generation and 0 < reference.idnum < first_new_object for reference in written)
        if renumbered or reader.trailer.flatten(revision)["/Size"] < first_new_object:
            raise _changed("objects of the issued report were renumbered")
        earlier = {each.idnum for before in range(revision) for each in reader.xrefs.explicit_refs_in_revision(before)}
        if freed := {each.idnum for each in reader.xrefs.refs_freed_in_revision(revision)} & earlier - {0}:
            raise _changed(f"the objects {sorted(freed)} were removed")
    return reader


def _check_pictures(issued: bytes, uploaded: bytes) -> None:
    """pyHanko lets a signature field look like anything, at any size."""
    for before, after in zip(PdfReader(io.BytesIO(issued)).pages, PdfReader(io.BytesIO(uploaded)).pages, strict=True):
        ours = {reference.idnum: reference.get_object() for reference in before.annotations or ()}
        covered = 0.0
        for reference in after.annotations or ():
            annotation = reference.get_object()
            if annotation.get("/Subtype") == "/Widget" and "/A" not in annotation and "/AA" not in annotation:
                covered += _area(annotation["/Rect"])
            elif reference.idnum not in ours:
                raise _changed("an annotation was added to a page")
        if covered > LARGEST_SHARE_OF_PAGE * _area(before.mediabox):
            raise SealingError(Text("The signature's picture covers too much of the page. Sign in a smaller box."))


def _area(rectangle: Any) -> float:
    left, bottom, right, top = map(float, rectangle)
    return abs((right - left) * (top - bottom))


def _signer_of(signature: EmbeddedPdfSignature) -> Certificate:
    certificate = describe(x509.load_der_x509_certificate(signature.signer_cert.dump()))
    certificate.require_current()
    if signature.md_algorithm in BROKEN_DIGESTS:
        raise SealingError(Text("The signature's algorithm is too weak. Sign again with SHA-256."))
    offline = _offline(signature)
    status = validate_pdf_signature(signature, offline, offline, skip_diff=True)
    if not (status.intact and status.valid and status.coverage >= SignatureCoverageLevel.ENTIRE_REVISION):
        raise SealingError(
            Text("The signature of “{name}” is not valid. Sign the report again.", name=certificate.name)
        )
    return certificate


def _check_time_stamp(stamp: EmbeddedPdfSignature) -> None:
    status = validate_pdf_timestamp(stamp, _offline(stamp), skip_diff=True)
    if not (status.intact and status.valid and status.coverage >= SignatureCoverageLevel.ENTIRE_REVISION):
        raise SealingError(Text("The signed file's time stamp is not valid. Sign the report again."))


def _offline(signature: EmbeddedPdfSignature) -> ValidationContext:
    return ValidationContext(trust_roots=[signature.signer_cert], allow_fetching=False)


def _changed(cause: str) -> SealingError:
    logger.warning("A signed report has changed: %s", cause)
    return SealingError(
        Text("This file has changes besides signatures. Download the report again, and add only your signature.")
    )
