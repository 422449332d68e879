"""The search box. An app lists what can be found in its `searchable.py`."""

from .registry import Searchable, index, register

__all__ = ["Searchable", "index", "register"]
