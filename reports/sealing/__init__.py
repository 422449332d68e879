"""Seals reports with the laboratory's certificate, and checks signatures added later. Needs no database."""

from reports.sealing.certificates import Certificate, Signer, load_signer, make_self_signed
from reports.sealing.countersign import check_countersigned
from reports.sealing.errors import SealingError
from reports.sealing.pades import seal, try_out

__all__ = [
    "Certificate",
    "SealingError",
    "Signer",
    "check_countersigned",
    "load_signer",
    "make_self_signed",
    "seal",
    "try_out",
]
