"""Gives each column its role, from the headings above it and the values in it."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import pairwise

from labsite.numbers import NotANumber, parse_number
from labsite.tables import Value, as_text
from samples.importing import values, vocabulary
from samples.importing.keywords import LIKELY, NO_ROLE, POSSIBLE, VAGUE, Key, keys_in, role_of
from samples.importing.listing import Column
from samples.importing.vocabulary import DEPTHS

LONGEST_SAMPLE_M = 2
_DASH = re.compile(r"[-‐‑–—−÷~→:_>]+|den|to")
_DATE = re.compile(r"\d{1,4} ?[-/.] ?\w{1,9} ?[-/.] ?\d{2,4}|\d{5}|.*\b(19|20)\d\d\b")
_BARE_NAME = re.compile(r"(so|k[yi])hieu(no|id)?")


@dataclass(frozen=True)
class Evidence:
    """A column's headings from the top down, and its first values by row."""

    column: Column
    labels: Sequence[str]
    cells: Mapping[int, Value]

    def share(self, test: Callable[[str], object]) -> float:
        texts = [as_text(value) for value in self.cells.values()]
        return sum(bool(test(text)) for text in texts) / max(len(texts), 1)

    @property
    def figures(self) -> dict[int, Decimal]:
        found = {}
        for row, value in self.cells.items():
            with suppress(NotANumber):
                if len(text := values.one_end(as_text(value))) < 20:
                    found[row] = value if isinstance(value, Decimal) else parse_number(text.rstrip(" m"))
        return found


def readings(labels: Sequence[str]) -> Iterator[tuple[str, int]]:
    """The roles that tiers of headings may name, the likeliest first."""
    labels = [label for label in labels if keys_in(label)]  # without units and dashes
    if not labels:
        return
    whole, own = role_of(" ".join(labels)), role_of(labels[-1])
    above = keys_in(" ".join(labels[:-1]))
    # Under "Elevation" or "Layer", "from" and "to" are not the sample's. Nor is a "sample" under "Mass".
    stands = own[0] and (not above & {Key.OTHER, Key.LAYER} or (own[1] > POSSIBLE and own[0] not in DEPTHS))
    if stands and own[1] > POSSIBLE and own[0] != whole[0] and not (whole[0] in DEPTHS and own[0] in DEPTHS):
        yield own[0], POSSIBLE if own[0] in DEPTHS and not whole[0] else own[1]
    if whole[0]:
        yield whole
    if stands and not (Key.UNKNOWN in above and own[1] == POSSIBLE and own[0] != "sample"):
        yield own[0], min(own[1], POSSIBLE)
    if all(_BARE_NAME.fullmatch(vocabulary.squashed(label)) for label in labels):
        yield "sample", POSSIBLE


def assign(columns: Sequence[Evidence]) -> list[tuple[Column, Column]]:
    """Each role goes to the column with the best claim; of equals, to the first. Returns those that lost a tie."""
    claims = [(*claim, each.column) for each in columns if (claim := _claim(each))]
    taken: dict[str, tuple[tuple[float, ...], Column]] = {}
    rivals = []
    for merit, role, column in sorted(claims, key=lambda claim: claim[0], reverse=True):
        if role not in taken:
            column.role = role
            taken[role] = merit, column
        elif merit == taken[role][0] and column.examples:
            rivals.append((taken[role][1], column))
    _pair_depths({each.column.number: each for each in columns})
    depths = [each.column for each in columns if each.column.role in DEPTHS]
    shared = next((column.unit for column in depths if column.unit), "m")
    for column in depths:
        column.unit = column.unit or shared
    return [(first, other) for first, other in rivals if first.role and not other.role]


def _claim(evidence: Evidence) -> tuple[tuple[float, ...], str] | None:
    """A heading whose values do not fit it still gets its role if no other wants it, so that each fault is named."""
    possible = list(readings(evidence.labels))
    for role, rank in possible:
        if _fits(role, evidence, strictly=rank == VAGUE):
            return (2, *_merit(role, rank, evidence)), role
    role, rank = possible[0] if possible else NO_ROLE
    return ((bool(evidence.cells), rank, 0), role) if rank > (POSSIBLE if role == "type" else VAGUE) else None


def _fits(role: str, evidence: Evidence, *, strictly: bool) -> bool:
    if role in DEPTHS:
        share = evidence.share(lambda text: values.is_depth(values.one_end(text)))
    elif role == "type":
        share = evidence.share(vocabulary.type_of)
    elif role == "sampled_on":
        share = evidence.share(_DATE.match) + any(isinstance(value, date) for value in evidence.cells.values())
    elif role == "description":
        share = evidence.share(lambda text: re.search(r"[^\W\d]{2}", text))
    elif strictly:
        share = evidence.share(
            lambda text: vocabulary.is_code(text) and not re.fullmatch(r"[\d.,]*[.,][\d ,.-]*", text)
        )
    else:
        share = evidence.share(lambda text: re.search(r"\w", text) and text.count(" ") < 4)
    return share >= (0.5 if strictly else 0.2)


def _merit(role: str, rank: int, evidence: Evidence) -> tuple[float, float]:
    if role == "description":  # under one heading there may be a symbol, such as CL, and the words
        return rank, evidence.share(lambda text: " " in text or not text.isupper()) > 0.5
    if role not in ("borehole", "sample"):
        return rank, 0
    lettered = evidence.share(lambda text: re.search(r"[^\W\d]", text) and re.search(r"\d", text)) > 0.5
    numbers = list(evidence.figures.values())
    # 501, 502, 503 are a laboratory's own numbers, whatever their heading.
    runs_on = len(numbers) > 1 and numbers[0] > 50 and all(0 < after - one < 10 for one, after in pairwise(numbers))
    ours = (runs_on and rank <= LIKELY) or Key.LABORATORY in keys_in(" ".join(evidence.labels))
    return rank - 1.5 * ours, lettered


def _pair_depths(columns: Mapping[int, Evidence]) -> None:
    roles = {each.column.role: each for each in columns.values()}
    if "depth_from" in roles and "depth" in roles:
        # Beside a top and a bottom, a plain "depth" is the borehole's or the middle of the sample.
        ranges = roles["depth"].share(lambda text: re.search(r"\d ?m? ?[-–÷~] ?\d", text))
        weak = role_of(roles["depth_from"].column.heading)[1] <= POSSIBLE
        loser = "depth_from" if not roles["depth_from"].cells or (ranges and weak) else "depth"
        roles.pop(loser).column.role = ""
    headed = roles.get("depth") or roles.get("depth_from")
    if headed and "depth_to" not in roles and (pair := _ends_under(headed, columns)):
        headed.column.role = ""
        for end, role in zip(pair, ("depth_from", "depth_to"), strict=True):
            end.column.role, end.column.unit = role, end.column.unit or headed.column.unit


def _ends_under(headed: Evidence, columns: Mapping[int, Evidence]) -> tuple[Evidence, Evidence] | None:
    """One heading over two columns of figures, perhaps with a column of dashes between. It may stand over any."""

    def beside(step: int) -> Evidence | None:
        for number in (headed.column.number + step, headed.column.number + 2 * step):
            other = columns.get(number)
            if other and (other.column.role or not keys_in(other.column.heading) <= keys_in(headed.column.heading)):
                return None
            if other and other.cells and other.share(lambda text: _DASH.fullmatch(text)) <= 0.5:
                return other
        return None

    left, right = beside(-1), beside(1)
    if not headed.figures:
        return (left, right) if left and right and _are_ends(left, right) else None
    if right and _are_ends(headed, right):
        return headed, right
    if right and right.labels == headed.labels and _are_ends(right, headed, LONGEST_SAMPLE_M):
        return right, headed
    return (left, headed) if left and _are_ends(left, headed, LONGEST_SAMPLE_M) else None


def _are_ends(top: Evidence, bottom: Evidence, longest: int = 10**6) -> bool:
    tops, bottoms = top.figures, bottom.figures
    lengths = [bottoms[row] - tops[row] for row in tops.keys() & bottoms.keys()]
    counts = list(tops.values()) == list(range(1, len(tops) + 1)) and longest == LONGEST_SAMPLE_M
    return bool(lengths) and not counts and sum(0 <= length <= longest for length in lengths) * 2 >= len(lengths)
