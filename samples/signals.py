"""Sent inside a service, for the apps that build on samples. A receiver may raise `Refused`, which undoes the write."""

from django.dispatch import Signal

sample_changed = Signal()
"""With `actor`, the saved `sample`, the audit's `changes` and the user's `reason`."""

disposing = Signal()
"""With the `samples` that are about to be disposed of, and the `day`."""
