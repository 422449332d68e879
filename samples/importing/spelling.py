"""AGS4 holds only ASCII. Our own files keep each true spelling, percent-encoded, under a heading of their own."""

import unicodedata
from urllib.parse import quote, unquote

TRUE_SPELLINGS = {"LOCA_ID": "LOCA_UID", "SAMP_REF": "SAMP_UREF", "SAMP_DESC": "SAMP_UDES"}

_STAND_INS = str.maketrans(
    dict(zip("đĐÐ–—−‑‘’′“”″×÷·⁄›|µμ", "dDD----'''\"\"\"x-./>/uu", strict=True))
    | {"±": "+/-", "°": " deg ", "≤": "<=", "≥": ">=", "→": "->", "γ": "gamma", "ρ": "rho", "φ": "phi"}
)


def in_ascii(text: str) -> str:
    """On one line. AGS4's checker trips over a bar, and over a comma at the end.

    >>> in_ascii("Hố đào 1\\nsét – pha")
    'Ho dao 1 set - pha'
    """
    letters = unicodedata.normalize("NFKD", text).translate(_STAND_INS)
    spaced = " ".join("".join(letter for letter in letters if not unicodedata.combining(letter)).split())
    return "".join(letter if " " <= letter <= "~" else "?" for letter in spaced).rstrip(", ")


def encoded(text: str) -> str:
    return quote(text, safe=" ")


def restored(record: dict[str, str], heading: str) -> str:
    """A true spelling is passed over once someone has changed the plain one."""
    plain, true = record.get(heading, ""), unquote(record.get(TRUE_SPELLINGS[heading], ""))
    return true if true and in_ascii(true) in (plain, plain.rpartition("~")[0]) else plain
