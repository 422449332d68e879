"""The words that sample lists use. Patterns match text without accents, case, spaces or punctuation."""

import re
from functools import lru_cache

from labsite.text import Text, folded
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
SURE, LIKELY, POSSIBLE = 3, 2, 1

_NAME_OF = "(sohieu|k[yi]hieu|maso|mahieu|ten|ma|so|sh|kh|shieu)"
_NUMBER = "(id|no|nr|num|number|name|ref|reference|code|label)"
_HOLE = "(hokhoan|lokhoan|hodao|lodao|hothamdo|hokhaosat|muikhoan|[hl]khoan|hk|lk)"
_HOLE_EN = "(borehole|boring|drillhole|exploratoryhole|hole|bh|(test|trial)?pit)"
_DEPTH = "((khoang)?(do|d|chieu)sau(lay)?(mau)?(dat|thinghiem|tn)?[hz]?|(sampl(e|ing))?depths?(ofsample)?)"
_FROM = "(tu|tren|dinh|dau|batdau|from|top|start|upper)"
_TO = "(den|toi|duoi|day|cuoi|ketthuc|to|base|bottom|bot|end|lower)"
_FIELD = "(hientruong|ngoaihientruong|taihientruong|ht|goc|khachhang)"

_HEADINGS = [
    (
        "borehole",
        SURE,
        f"{_NAME_OF}?{_HOLE}((hoac|va)?{_HOLE}|dao)?(so)?|{_HOLE_EN}((or)?{_HOLE_EN})?{_NUMBER}?|locaid",
    ),
    ("borehole", LIKELY, f"{_NAME_OF}?(ho|diemkhaosat|diemlaymau)|location{_NUMBER}|pointid"),
    ("borehole", POSSIBLE, "vitri(laymau|khoan)?|location"),
    ("sample", SURE, f"({_NAME_OF}mau|{_NAME_OF}|mau)(dat)?{_FIELD}|field(sample)?{_NUMBER}|sampref"),
    (
        "sample",
        LIKELY,
        f"(sohieu|k[yi]hieu|maso|mahieu|ten|ma|sh|kh|shieu)mau(dat)?|mau(dat)?so|(sample|specimen){_NUMBER}",
    ),
    ("sample", POSSIBLE, f"somau|mau(dat)?|samples?|specimen|sampid|sohieu|k[yi]hieu|{_NAME_OF}mau(thinghiem|tn|thu)"),
    ("sample", POSSIBLE, "mau(thinghiem|tn|thu)|(so)?(tt|thutu|stt)mau"),
    ("depth", SURE, f"{_DEPTH}(range|interval|tuden|fromto)?"),
    ("depth", POSSIBLE, "tuden|fromto|interval|sau|khoanglaymau"),
    ("depth_from", SURE, f"{_DEPTH}{_FROM}(mau)?|{_FROM}{_DEPTH}|samp(le)?top|depthtotop|dinhmau"),
    ("depth_from", POSSIBLE, "tu|from|top"),
    ("depth_to", SURE, f"{_DEPTH}{_TO}(mau)?|{_TO}{_DEPTH}|samp(le)?(base|bottom)|depthto(base|bottom)|daymau"),
    ("depth_to", POSSIBLE, "den|toi|to|base|bottom"),
    ("type", SURE, "(loai|dang|kieu|phanloai)mau(dat)?|samp(le)?(type|kind)|typeofsample"),
    ("type", LIKELY, "loai|type|kind"),
    ("type", POSSIBLE, "(tinhtrang|trangthai|ketcau)mau|(sample)?condition"),
    ("sampled_on", SURE, "(ngay|ngaythang|thoigian)(lay|thu)mau|ngaylay|sampled(on|date|at)?|sampdtim"),
    ("sampled_on", SURE, "sampl(e|ing)date|date(of)?(sampl(ed|ing|e)|taken|collected)|collectiondate"),
    ("sampled_on", POSSIBLE, "ngay(thang)?(nam)?|ngaykhoan|date"),
    ("description", SURE, "(mota|mieuta)(.{0,30})|(soil|sample|visual|material)?desc(ription)?(of.{0,12})?|sampdesc"),
    ("description", POSSIBLE, "(ten|loai)dat|diengiai|dacdiem(mau|dat)?|soil(type|name)?|material"),
]
_PATTERNS = [(role, rank, re.compile(pattern)) for role, rank, pattern in _HEADINGS]
_UNIT = re.compile(r"(?<![a-z])(mm|cm|ft|feet|m|met|met(?:re|er)s?|mbgl|bgl)(?![a-z])")
_ASIDES = re.compile(r"[(\[][^)\]]*[)\]]")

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


@lru_cache(maxsize=4096)
def role_of(heading: str) -> tuple[str, int]:
    """What a heading names, and how surely; ("", 0) if nothing. It may be in two languages, and carry a unit.

    >>> role_of("ĐỘ SÂU TỪ (m)"), role_of("Lỗ khoan / Borehole"), role_of("Ngày nhận mẫu")
    (('depth_from', 3), ('borehole', 3), ('', 0))
    """
    if len(heading) > 120:
        return "", 0
    lines = [_UNIT.sub(" ", folded(line.replace("Ð", "Đ").replace("ð", "đ"))) for line in heading.splitlines()]
    whole = re.sub(r"^\(?\d\d?[.)] ", "", " ".join(lines))
    if (found := _match(whole))[0]:
        return found
    parts = [_ASIDES.sub(" ", whole), *re.split(r"[/(\[|]| - ", "/".join(lines))]
    if re.search(r"\b(lab|phong|ptn|nhan|received|tested)\b", whole):
        return "", 0
    words = whole.split()
    for cut in range(1, len(words)):  # two languages with nothing between them
        first, second = _match("".join(words[:cut])), _match("".join(words[cut:]))
        if first[0] and first[0] == second[0]:
            return max(first, second)
    best = max((_match(part) for part in parts), key=lambda found: found[1])
    # One line of a longer heading, such as "Mẫu" of "Khối lượng / mẫu", says too little.
    return best if best[1] > POSSIBLE or _match(parts[0])[0] or _match(parts[1])[0] else ("", 0)


def _match(text: str) -> tuple[str, int]:
    key = squashed(text)
    return next(((role, rank) for role, rank, pattern in _PATTERNS if pattern.fullmatch(key)), ("", 0))


def is_heading(text: str) -> bool:
    return bool(role_of(text)[0])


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


def is_signature(text: str) -> bool:
    return bool(_SIGNATURE.match(folded(text[:120])))


def is_ditto(text: str) -> bool:
    return 0 < len(text) < 10 and bool(_DITTO.fullmatch(folded(text)))


def means_nothing(text: str) -> bool:
    """A dash or the like, for a value that is not known. Never asked of a name, which may well be NA."""
    return len(text) < 10 and bool(_NOTHING.fullmatch(folded(text)))
