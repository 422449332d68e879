"""Ids and versions as pages send them. No person types these, so one that is garbled is a bad request."""

from collections.abc import Iterable

from django.core.exceptions import BadRequest


def whole_number(given: str) -> int:
    if not (given.isdecimal() and len(given) < 10):
        raise BadRequest
    return int(given)


def versions_seen(given: Iterable[str]) -> dict[int, int]:
    """
    >>> versions_seen(["7:2", "8:15"])
    {7: 2, 8: 15}
    """
    return {whole_number(pk): whole_number(version) for pk, _, version in (each.partition(":") for each in given)}
