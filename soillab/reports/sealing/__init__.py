"""Seals reports with the laboratory's certificate, and checks signatures added later. Needs no database."""

from soillab.reports.sealing.certificates import Certificate, Signer, load_signer, make_self_signed
from soillab.reports.sealing.countersign import check_countersigned
from soillab.reports.sealing.errors import SealingError
from soillab.reports.sealing.pades import seal

__all__ = ["Certificate", "SealingError", "Signer", "check_countersigned", "load_signer", "make_self_signed", "seal"]
