"""What a heading names, from the key words in it. Their order, their language and what joins them do not matter."""

import re
from enum import Enum, auto
from functools import lru_cache

from labsite.text import composed, folded

SURE, LIKELY, POSSIBLE = 3, 2, 1
VAGUE = 0
"""The key words stand among others that are not known. It counts only if the column's values bear it out."""

LONGEST_HEADING = 200
NO_ROLE = "", 0


class Key(Enum):
    HOLE = auto()
    PLACE = auto()
    DRILLING = auto()
    SAMPLE = auto()
    SPECIMEN = auto()
    SAMPLING = auto()
    NAME = auto()
    NUMBER = auto()
    SERIAL = auto()
    FIELD = auto()
    LABORATORY = auto()
    TEST = auto()
    DEPTH = auto()
    RANGE = auto()
    FROM = auto()
    TO = auto()
    TOP = auto()
    BASE = auto()
    MIDDLE = auto()
    TYPE = auto()
    CONDITION = auto()
    DATE = auto()
    DESCRIPTION = auto()
    SOIL = auto()
    LAYER = auto()
    OTHER = auto()  # says that the column holds something else
    FILLER = auto()
    UNKNOWN = auto()


_PHRASES = {
    Key.HOLE: "ho khoan, lo khoan, ho dao, lo dao, ho, hk, lk, hd, h khoan, l khoan, mui khoan, ho tham do, "
    "ho khao sat, cong trinh tham do, cong trinh khoan, gieng khoan, borehole, boreholes, borhole, borehold, boring, "
    "borings, bore, bor, drill hole, hole, holes, bh, pit, test pit, trial pit, loca",
    Key.PLACE: "vi tri, diem khao sat, diem lay mau, diem khoan, location, point id",
    Key.DRILLING: "khoan, dao, drilling, drilled",
    Key.SAMPLE: "mau, sample, samples, samp, spl, shm, khm",
    Key.SPECIMEN: "specimen, spec, mau thu",
    Key.SAMPLING: "lay mau, thu mau, lay, sampling, sampled, taken, collected, collection",
    Key.NAME: "so hieu, ky hieu, ki hieu, ma so, ma hieu, s hieu, k hieu, hieu, ten, ma, sh, kh, mau so, id, "
    "identifier, identification, no, nr, num, number, name, ref, reference, code, label, designation, mark, symbol",
    Key.NUMBER: "so",
    Key.SERIAL: "stt, tt, thu tu, serial, order, item",
    Key.FIELD: "hien truong, ngoai, ht, goc, khach hang, field, site, client, original",
    Key.LABORATORY: "phong, ptn, lab, laboratory",
    Key.TEST: "thi nghiem, tn, thu nghiem, test, tests, tested, testing",
    Key.DEPTH: "do sau, chieu sau, d sau, c sau, depth, depths, deep",
    Key.RANGE: "sau, khoang, pham vi, range, interval",
    Key.FROM: "tu, from",
    Key.TO: "den, toi, to",
    Key.TOP: "tren, dinh, dau, bat dau, noc, top, start, upper, begin",
    Key.BASE: "duoi, day, cuoi, ket thuc, base, bottom, bot, end, lower",
    Key.MIDDLE: "giua, trung binh, tb, mid, middle, average, mean",
    Key.TYPE: "loai, dang, kieu, phan loai mau, type, kind",
    Key.CONDITION: "tinh trang, trang thai, ket cau, condition",
    Key.DATE: "ngay, ngay thang, ngay thang nam, thoi gian, date, dtim",
    Key.DESCRIPTION: "mo ta, mieu ta, description, descriptions, describe, desc",
    Key.SOIL: "dat, dat da, dien giai, dac diem, soil, material",
    Key.LAYER: "lop, don nguyen, layer, stratum",
    Key.OTHER: "khoi luong, trong luong, dung trong, the tich, so luong, tong, chieu dai, chieu cao, chieu day, "
    "be day, duong kinh, kich thuoc, dien tich, do am, tu nhien, thanh phan, hat, chi tieu, ket qua, cao do, "
    "cao trinh, toa do, "
    "ly trinh, nuoc, nhan, giao, gui, tra, nguoi, don vi lay, phuong phap, ghi chu, mau sac, colour, color, phan loai, "
    "bao quan, hop, dao vong, xuyen, weight, mass, density, volume, quantity, count, total, length, height, "
    "thickness, diameter, size, area, moisture, result, results, elevation, elev, level, rl, coordinates, easting, "
    "northing, chainage, water, received, receipt, by, method, remark, remarks, note, notes, classification, recovery, "
    "final, casing, cone, penetration",
    Key.FILLER: "cua, va, hoac, tai, trong, cac, theo, tu mat dat, tinh tu mat dat, so voi mat dat, thong tin, don vi, "
    "of, the, and, or, on, at, in, below ground, below ground level, exploratory, visual, information, details, "
    "time, unique, h, z, n, m, cm, mm, ft, feet, met, metre, metres, meter, meters, mbgl, bgl",
}
_KEYS = {phrase.replace(" ", ""): key for key, phrases in _PHRASES.items() for phrase in phrases.split(", ")}
_KEYS_IN_ONE = {
    "mauso": (Key.SAMPLE, Key.NAME),
    "mauthu": (Key.SAMPLE, Key.TEST),
    "phanloaimau": (Key.TYPE, Key.SAMPLE),
}
_MOST_WORDS_A_PHRASE = 4
_NUMBERED = re.compile(r"^\(?\d\d?[.)] |\(\d\d?\)")
_ASIDES = re.compile(r"[(\[][^)\]]*[)\]]")
_CAMEL_HUMP = re.compile("(?<=[a-z]{2})(?=[A-Z])")


@lru_cache(maxsize=4096)
def role_of(heading: str) -> tuple[str, int]:
    """What a heading names, and how surely; ("", 0) if nothing. It may be in two languages, and carry a unit.

    >>> role_of("ĐỘ SÂU TỪ (m)"), role_of("Lỗ khoan-Boring"), role_of("Ngày nhận mẫu")
    (('depth_from', 3), ('borehole', 3), ('', 0))
    """
    if len(heading) > LONGEST_HEADING:
        return NO_ROLE
    heading = _NUMBERED.sub(" ", heading)
    role, rank = _role(keys_in(heading))
    if rank > VAGUE or keys_in(heading) & {Key.OTHER, Key.LABORATORY}:
        return role, rank
    without_asides = _role(keys_in(_ASIDES.sub(" ", heading)))
    return without_asides if without_asides[1] > VAGUE else (role, rank)


@lru_cache(maxsize=4096)
def keys_in(heading: str) -> frozenset[Key]:
    # Without their accents, "màu" (colour) would be "mẫu", and "hồ" (reservoir) would be "hố".
    spaced = _CAMEL_HUMP.sub(" ", composed(heading)).replace("Ð", "Đ").lower().replace("ð", "đ")
    plain = folded(re.sub(r"\bhồ\b(?! khoan)", "reservoir", spaced.replace("màu", "colour")))
    words = re.findall(r"[^\W_]+", re.sub("#|n ?°", " no ", plain))
    keys: set[Key] = set()
    while words:
        length = next((n for n in range(_MOST_WORDS_A_PHRASE, 1, -1) if "".join(words[:n]) in _KEYS), 1)
        for phrase in _phrases_in("".join(words[:length])) or [""]:
            keys.update(_KEYS_IN_ONE.get(phrase, [_KEYS.get(phrase, Key.UNKNOWN)]))
        del words[:length]
    return frozenset(keys - {Key.FILLER})


@lru_cache(maxsize=4096)
def _phrases_in(word: str) -> tuple[str, ...]:
    """Those that it is run together from, as in SAMPLENO. Nothing, if any part of it is unknown."""
    if word in _KEYS:
        return (word,)
    for cut in range(min(len(word) - 2, 20), 1, -1) if len(word) > 5 else ():
        if word[:cut] in _KEYS and (rest := _phrases_in(word[cut:])):
            return word[:cut], *rest
    return ()


def _role(keys: frozenset[Key]) -> tuple[str, int]:
    if Key.DESCRIPTION in keys:
        return "description", LIKELY if keys & {Key.LAYER, Key.HOLE, Key.PLACE} else SURE
    if keys & {Key.OTHER, Key.LAYER}:
        return NO_ROLE
    role, rank = _date(keys) or _depth(keys) or _kind(keys) or _name(keys) or NO_ROLE
    if Key.UNKNOWN not in keys:
        return role, rank
    # One weak word among unknown ones says nothing.
    strong = rank > POSSIBLE or (role in ("borehole", "sample") and keys & {Key.SAMPLE, Key.SAMPLING, Key.DRILLING})
    return (role, VAGUE) if strong else NO_ROLE


def _date(keys: frozenset[Key]) -> tuple[str, int] | None:
    if keys == {Key.SAMPLING}:
        return "sampled_on", POSSIBLE
    if Key.DATE not in keys:
        return None
    if Key.SAMPLING in keys:
        return "sampled_on", SURE
    if keys & {Key.TEST, Key.LABORATORY, Key.TOP, Key.BASE, Key.TO}:
        return NO_ROLE
    return "sampled_on", SURE if Key.SAMPLE in keys else POSSIBLE


def _depth(keys: frozenset[Key]) -> tuple[str, int] | None:
    # In "depth to top", the word that counts is "top".
    top, base = (
        (Key.TOP in keys, Key.BASE in keys) if keys & {Key.TOP, Key.BASE} else (Key.FROM in keys, Key.TO in keys)
    )
    role = "depth" if top == base else "depth_from" if top else "depth_to"
    of_sample = keys & {Key.SAMPLE, Key.SAMPLING}
    if Key.DEPTH in keys or (of_sample and (top or base)):
        if keys & {Key.HOLE, Key.DRILLING} and not of_sample:
            return NO_ROLE  # how deep the hole is
        return role, LIKELY if keys & {Key.SPECIMEN, Key.MIDDLE} else SURE
    if (top or base or Key.RANGE in keys) and not keys & {Key.NAME, Key.HOLE, Key.TEST, Key.SOIL}:
        return role, POSSIBLE
    return None


def _kind(keys: frozenset[Key]) -> tuple[str, int] | None:
    if Key.SOIL in keys and keys <= {Key.SOIL, Key.NAME, Key.TYPE}:
        return "description", POSSIBLE
    if not keys & {Key.TYPE, Key.CONDITION}:
        return None
    if keys & {Key.HOLE, Key.PLACE, Key.DRILLING} or (Key.SAMPLE not in keys and len(keys) > 1):
        return NO_ROLE
    return "type", POSSIBLE if Key.TYPE not in keys else SURE if Key.SAMPLE in keys else LIKELY


def _name(keys: frozenset[Key]) -> tuple[str, int] | None:
    named = bool(keys & {Key.NAME, Key.NUMBER})
    if Key.HOLE in keys and Key.SAMPLE not in keys:
        return "borehole", POSSIBLE if Key.SERIAL in keys else LIKELY if Key.PLACE in keys else SURE
    if Key.PLACE in keys:
        return "borehole", LIKELY if named or Key.DRILLING in keys else POSSIBLE
    if Key.FIELD in keys and (named or Key.SAMPLE in keys) and Key.LABORATORY not in keys:
        return "sample", SURE
    if Key.SAMPLE in keys:
        if Key.LABORATORY in keys:
            return "sample", VAGUE  # the laboratory's own number serves only where there is no other
        return "sample", LIKELY if Key.NAME in keys and not keys & {Key.TEST, Key.SERIAL, Key.HOLE} else POSSIBLE
    if Key.SPECIMEN in keys:
        return "sample", POSSIBLE
    return None
