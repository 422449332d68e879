"""Kept apart from the services, for code that runs without Django, such as the processes that render PDFs."""

from .text import Text


class Refused(Exception):
    """A rule of the laboratory forbids this now. The message says why, and what to do."""

    def __init__(self, message: Text | str) -> None:
        super().__init__(message)
        self.message = message


class Stale(Refused):
    """The user acted on something that has changed since they saw it."""
