"""A twin is a calculation that a laboratory has adopted under another designation, such as a new edition's."""

from functools import lru_cache

from . import methods
from .core.method import Method

SEPARATOR = "~"


def origin_id(method_id: str) -> str:
    """
    >>> origin_id("tcvn4196-2012.oven~2"), origin_id("tcvn4196-2012.oven")
    ('tcvn4196-2012.oven', 'tcvn4196-2012.oven')
    """
    return method_id.partition(SEPARATOR)[0]


def is_twin(method_id: str) -> bool:
    return SEPARATOR in method_id


def designated(method_id: str, designation: str) -> Method:
    """The declared method of this id, or else its twin."""
    return _twin(method_id, designation) if is_twin(method_id) else methods()[method_id]


@lru_cache(maxsize=256)
def _twin(method_id: str, designation: str) -> Method:
    return methods()[origin_id(method_id)].twin(id=method_id, standard=designation)
