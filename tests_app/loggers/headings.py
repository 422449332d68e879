"""What a logger's heading says: which reading it holds, and in what unit."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from labsite.text import folded

# By the name of a series' field, the surest words first.
WORDS: Mapping[str, Sequence[str]] = {
    "displacement": (
        *("horizontal displacement", "shear displacement", "chuyen vi ngang", "axial displacement", "displacement"),
        *("chuyen vi", "deformation", "bien dang", "disp", "travel", "lvdt"),
    ),
    "load": ("load cell", "load", "force", "luc", "tai trong", "reading", "so doc"),
    "reading": ("reading", "so doc", "shear stress", "ung suat cat", "ring", "horizontal load", "load", "force", "luc"),
    "pore": ("pore pressure", "pore water", "pore", "pwp", "lo rong", "u"),
    "time": ("start of stage", "elapsed", "time", "thoi gian", "t"),
    "settlement": (
        *("settlement", "lun", "axial displacement", "displacement", "chuyen vi"),
        *("deformation", "bien dang", "dial", "so doc", "reading"),
    ),
    "stage": ("stage number", "stage no", "stage", "giai doan", "cap tai"),
}
# A look-alike is another quantity, and is left for the user to choose.
NOT_WITH: Mapping[str, Sequence[str]] = {
    "displacement": ("vertical", "dung", "radial"),
    "pore": ("excess", "air", "ratio", "du"),
    "load": ("normal", "pressure", "ap luc"),
    "reading": ("normal", "vertical", "dung", "pressure", "ap luc", "phap tuyen"),
    "stage": ("time",),
}

# By the unit that a field is declared in: the size of each unit that a file may have.
UNITS: Mapping[str, Mapping[str, Decimal]] = {
    declared: {name: Decimal(size) for name, size in sizes.items()}
    for declared, sizes in {
        "mm": {"mm": "1", "0.01 mm": "0.01", "µm": "0.001", "cm": "10", "m": "1000", "in": "25.4"},
        "N": {"N": "1", "kN": "1000", "kG": "9.80665", "lbf": "4.448222"},
        "kPa": {"kPa": "1", "kG/cm²": "100", "MPa": "1000", "bar": "100", "psi": "6.894757"},
        "s": {"s": "1", "min": "60", "h": "3600"},
    }.items()
}
DIVISIONS = "div"
_SPELLINGS = {
    **{folded(name).replace(" ", ""): name for sizes in UNITS.values() for name in sizes},
    **{"um": "µm", "inch": "in", "0,01mm": "0.01 mm", "kgf": "kG", "lb": "lbf", "kgf/cm2": "kG/cm²", "kn/m2": "kPa"},
    **{"sec": "s", "giay": "s", "phut": "min", "mins": "min", "gio": "h", "hr": "h", "hh:mm:ss": "s"},
    **dict.fromkeys(("div", "divs", "divisions", "vach"), DIVISIONS),
}
_BRACKETED = re.compile(r"[(\[]([^()\[\]]+)[)\]]")


def _has(heading: str, phrases: Iterable[str]) -> bool:
    words = f" {' '.join(re.findall('[a-z0-9]+', folded(heading[:300])))} "
    return any(f" {phrase} " in words for phrase in phrases)


def is_heading(text: str) -> bool:
    return any(_has(text, phrases) for phrases in WORDS.values())


def best_column(name: str, headings: Mapping[int, str]) -> int | None:
    """
    >>> best_column("pore", {1: "Excess PWP (kPa)", 2: "Pore Air Pressure (kPa)", 3: "Áp lực nước lỗ rỗng"})
    3
    >>> best_column("load", {1: "Áp lực buồng (kPa)", 2: "Lực dọc trục"})
    2
    """
    fair = {column: text for column, text in headings.items() if not _has(text, NOT_WITH.get(name, ()))}
    return next((column for words in WORDS.get(name, (name,)) for column in fair if _has(fair[column], [words])), None)


def unit_in(heading: str) -> str:
    """Its usual spelling if it is known, else as written, else blank. Two that differ are both given.

    >>> [unit_in(text) for text in ("Load (kN) ch. 2", "Lực, kgf", "time_min", "Strain [%]", "Load", "Load (kN) N")]
    ['kN', 'kG', 'min', '%', '', 'kN N']
    """
    heading = unicodedata.normalize("NFKC", heading[:300])
    bracketed = [each.strip() for each in _BRACKETED.findall(heading)]
    _, *words = re.split(r"[\s_,]+", _BRACKETED.sub("", heading).strip())
    # Within a heading, a short word such as “in” is no unit.
    loose = [word for word in words[:-1] if len(word) > 1 and word.lower() != "in"] + words[-1:]
    known = (_SPELLINGS.get(folded(each).replace(" ", "")) for each in (*bracketed, *loose))
    return " ".join(dict.fromkeys(filter(None, known))) or next(iter(bracketed), "")
