"""Dates are day first in English too, so that one laboratory never sees both orders."""

from ..vi.formats import *  # noqa: F403
