"""The words that sample lists use. Patterns match text without accents, case, spaces or punctuation."""

import re
from functools import lru_cache

from labsite.text import Text, folded
from samples.importing.keywords import LIKELY as LIKELY
from samples.importing.keywords import POSSIBLE as POSSIBLE
from samples.importing.keywords import SURE as SURE
from samples.importing.keywords import VAGUE
from samples.importing.keywords import role_of as role_of
from samples.importing.listing import DISTURBED, UNDISTURBED

ROLES = {
    "borehole": Text("Borehole"),
    "sample": Text("Sample no."),
    "depth": Text("Depth or range"),
    "depth_from": Text("Top depth"),
    "depth_to": Text("Bottom depth"),
    "type": Text("Sample type"),
    "sampled_on": Text("Date sampled"),
    "description": Text("Soil description"),
}
DEPTHS = ("depth", "depth_from", "depth_to")

_UNIT = re.compile(r"(?<![a-z])(mm|cm|ft|feet|m|met|met(?:re|er)s?|mbgl|bgl)(?![a-z])")

_TYPES = {
    UNDISTURBED: re.compile(
        "nguyen(dang|trang|ven|khoi)|khong(bi)?(xaodong|xaotron|phahuy|phahoai)|nd|nt|undisturbed|undist|intact"
        "|u|ud|uds|ut|u[0-9]+|tw|p|blk|block|shelby(tube)?"
    ),
    DISTURBED: re.compile(
        "(khong|ko|k)(nguyen(dang|trang|ven)|nd|nt)|(bi)?(xao(dong|tron)|pha(huy|hoai|mau))|roi|chebi|ph|xd"
        "|(small|bulk)?disturbed|dist|remou?lded|bulk|bag|d|ds|b|lb|spt|dspt|sptls"
    ),
}
_TOTAL = re.compile(
    r"(tong( cong| so( luong)?)?|cong|(sub ?|grand )?total( number of| no\.? of)?|sum)( (so )?mau.*| samples?)?"
    r"( ?[:=].*| \d+ (mau|samples?).*| (ho khoan|hk|lk|bh).*)?"
)
_STATISTIC = re.compile(
    r"(gia tri |tri so |tri |gt ?|chi tieu )?"
    r"(trung binh|t\.? ?binh|tb|tieu chuan|tinh toan|tc|lon nhat|nho nhat|cuc dai|cuc tieu|max|min)\b"
    r"|(do lech|sai so|phuong sai|he so (bien|tin cay|an toan)|so (luong )?(mau|lan|lieu|gia tri)|thong ke)\b"
    r"|(average|avg|mean|maximum|minimum|standard|std|design value|coefficient|variation|count|(number|no\.?) of)\b"
)
_STATISTIC_SYMBOL = re.compile(r"[nsv]|[ax] ?(t[bct]|i|ii|max|min)\b.*|[α-ω].{0,12}|a ?=.*")
_LAYER_LINE = re.compile(r"(\w{1,4}[.)] ?)?((phu )?lop( dat| so)?|layer|stratum|don nguyen)\b")
_SIGNATURE = re.compile(
    r"[(*]? ?(nguoi (lap|giao|nhan|gui|kiem|duyet|lay|thi|soat|phe)|kiem tra|chu (nhiem|tri)"
    r"|(pho )?giam doc|truong phong"
    r"|dai dien|don vi|ben (giao|nhan)|can bo|xac nhan|phe duyet|ky(,| ten| va)|ghi chu|chu thich|notes?\b|remarks?\b"
    r"|(prepared|checked|approved|received|sent|compiled) by|signature|signed|(trang|page) \d)"
    r"|.{0,40}\bngay\b.{0,12}\bthang\b.{0,12}\bnam\b"
)
_BOREHOLE_LINE = re.compile(
    r"(?:(?:so hieu|k[yi] hieu|ten) )?(?:ho khoan|lo khoan|ho dao|borehole|boring)"
    r"(?: (?:so|no\.?|id))?\s*[:\s]\s*(\S.*)"
)
_BOREHOLE_NAME = re.compile(r"(hk|lk|hd|bh|tp)[-_. ]?[a-z]?\d\S*")
_DITTO = re.compile(r"""["”“〃]|''|-+ ?(nt|"|//) ?-+|//|nt\.?|n/t|nhu tren|ditto""")
_NOTHING = re.compile(r"[-–—_.…?/]+|n/?a|#n/a|nan|nat|null|none|khong( co| ro)?|chua ro")


def squashed(text: str) -> str:
    return re.sub("[^a-z0-9]", "", folded(text.replace("Ð", "Đ").replace("ð", "đ")))


def is_heading(text: str) -> bool:
    return role_of(text)[1] > VAGUE


def unit_in(heading: str) -> str:
    """
    >>> unit_in("Depth (cm)"), unit_in("depth_ft"), unit_in("Độ sâu")
    ('cm', 'ft', '')
    """
    found = _UNIT.search(folded(heading))
    return {"cm": "cm", "mm": "mm", "ft": "ft", "feet": "ft"}.get(found[1], "m") if found else ""


def is_unit(text: str) -> bool:
    return bool(_UNIT.fullmatch(squashed(text)))


@lru_cache(maxsize=1024)
def type_of(text: str) -> str:
    """
    >>> type_of("Mẫu nguyên dạng"), type_of("Không nguyên trạng (D)"), type_of("Nước")
    ('undisturbed', 'disturbed', '')
    """
    for parts in ([text], re.split(r"[/(,]| - ", text[:120])):
        keys = [re.sub("^(mau)?(dat)?|(soil)?(sample)?$", "", squashed(part)) for part in parts]
        if found := {kind for kind, pattern in _TYPES.items() for key in keys if pattern.fullmatch(key)}:
            return found.pop() if len(found) == 1 else ""
    return ""


def borehole_named_in(line: str) -> str:
    """
    >>> borehole_named_in("Hố khoan: HK1.2"), borehole_named_in("LK-03"), borehole_named_in("Hố khoan bổ sung")
    ('HK1.2', 'LK-03', '')
    """
    plain = folded(line[:120])
    if _BOREHOLE_NAME.fullmatch(plain):
        return line
    found = _BOREHOLE_LINE.fullmatch(plain)
    if not found or len(plain) != len(line):
        return ""
    name, *rest = re.split(r"\s*[(,;&÷]\s*| - | và | đến ", line[found.start(1) :])
    several = any(_BOREHOLE_NAME.match(folded(part)) or part.isdigit() for part in rest)
    return name if re.search(r"\d", name) and name.count(" ") < 2 and not several else ""


def is_total(text: str) -> bool:
    # Without its accents, "cống" (a culvert, which may name a borehole) is "cộng".
    return bool(_TOTAL.fullmatch(folded(text[:60]))) and not text.lower().startswith("cống")


@lru_cache(maxsize=1024)
def is_statistic(text: str) -> bool:
    """The label of a row under a layer's samples, such as their mean. TB1 and TC-2 are names."""
    plain = folded(text[:120])
    return bool(_STATISTIC.match(plain)) and not re.fullmatch(r"\w{2,3}[-_. ]?\d\S*", plain)


def is_statistic_symbol(text: str) -> bool:
    return bool(_STATISTIC_SYMBOL.fullmatch(folded(text[:30])))


@lru_cache(maxsize=1024)
def is_layer_line(text: str) -> bool:
    return bool(_LAYER_LINE.match(folded(text[:60])))


def is_code(text: str) -> bool:
    """A name or a figure such as HK1, Mẫu 3 or "từ 1,8 m đến 2 m", as against a sentence."""
    return bool(re.search(r"\d", text)) and len(re.findall(r"[^\W\d]{2,}", text)) < 3


def is_signature(text: str) -> bool:
    return bool(_SIGNATURE.match(folded(text[:120])))


def is_ditto(text: str) -> bool:
    return 0 < len(text) < 10 and bool(_DITTO.fullmatch(folded(text)))


def means_nothing(text: str) -> bool:
    """A dash or the like, for a value that is not known. Never asked of a name, which may well be NA."""
    return len(text) < 10 and bool(_NOTHING.fullmatch(folded(text)))
