"""Answering a query from the index of terms, reading no more of it than a page of results needs."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from labsite.models import SearchTerm, User
from labsite.text import Text

from .registry import Searchable, registered
from .words import run_together, words_of

SHOWN = 30
MOST_WORDS = 8
COMMON = 1000  # a word with this many rows is not counted further


@dataclass(frozen=True)
class Group:
    heading: Text
    results: list[tuple[Any, str]]
    has_more: bool


def numbered(user: User, query: str) -> Any:
    """The row whose number this is, typed alone or scanned as the end of a label's address."""
    # A laboratory's own numbers may hold strokes, so each ending of an address is tried.
    steps = query.upper().rstrip("/").split("/")
    numbers = ["/".join(steps[at:]) for at in range(3, len(steps))[-MOST_WORDS:]] if "://" in query else [query.upper()]
    for searchable in registered.values():
        rows = getattr(searchable.model, "with_voided", searchable.model.objects).visible_to(user)
        if searchable.number and (row := rows.filter(**{f"{searchable.number}__in": numbers}).first()):
            return row
    return None


def find(user: User, query: str) -> list[Group]:
    words = list(dict.fromkeys(words_of(query)))[:MOST_WORDS]
    groups = _groups(user, words) if words else []
    if not groups and len(words) > 1:  # “HK 1” for HK1
        return _groups(user, [run_together(query)])
    return groups


def _groups(user: User, words: list[str]) -> list[Group]:
    groups = []
    for searchable in registered.values():
        ids = _matching_ids(searchable.kind, words)
        rows = _visible(searchable, user).select_related(*searchable.related).in_bulk(ids)
        if results := [(rows[pk], searchable.describe(rows[pk])) for pk in ids if pk in rows]:
            groups.append(Group(searchable.heading, results[:SHOWN], len(results) > SHOWN))
    return groups


def _visible(searchable: Searchable, user: User) -> QuerySet[Any]:
    return searchable.model.objects.visible_to(user)


def _matching_ids(kind: str, words: list[str]) -> list[int]:
    """Rows that have the whole words, newest first; then those whose words only begin so."""
    found: dict[int, None] = {}
    for whole in (True, False):
        having = [_terms(kind, word, whole=whole) for word in words]
        if len(having) > 1:
            having.sort(key=lambda terms: terms[:COMMON].count())
        matches, *others = having
        for other in others:
            matches = matches.filter(Exists(other.filter(object_id=OuterRef("object_id"))))
        # A row may match by several of its terms, so more are read than are shown.
        found |= dict.fromkeys(matches.order_by("term", "-object_id").values_list("object_id", flat=True)[: SHOWN * 4])
        if len(found) > SHOWN:
            break
    return list(found)[: SHOWN + 1]


def _terms(kind: str, word: str, *, whole: bool) -> QuerySet[SearchTerm]:
    if whole:
        return SearchTerm.objects.filter(kind=kind, term=word)
    # Unlike LIKE, a range uses a plain index on both databases. The column is sorted by its bytes, so it is exact.
    return SearchTerm.objects.filter(kind=kind, term__range=(word, word.ljust(SearchTerm.LONGEST, "z")))
