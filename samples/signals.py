"""Sent inside a service, for the apps that build on samples. A receiver may raise `Refused`, which undoes the write."""

from django.dispatch import Signal

sample_changed = Signal()
"""With `actor`, the saved `sample`, the audit's `changes` and the user's `reason`."""

disposing = Signal()
"""With the `samples` that are about to be disposed of, and the `day`."""

samples_voided = Signal()
"""With `actor`, the `samples` just struck out, their `project` (which may itself be `voided` now), and the `reason`."""

samples_restored = Signal()
"""The way back, with the same arguments, and `voided_at`: the moment at which these samples had been voided."""

samples_moved = Signal()
"""With `actor`, the `samples` as they now are, the `source` and `target` projects, and the `reason`."""

project_moved = Signal()
"""With `actor`, the `project`, which has just been given to another client, and the `reason`."""

archiving = Signal()
"""With `actor` and the `project` that is about to be archived."""

layers_changed = Signal()
"""With the saved `samples` that have just changed their layer, by whichever way."""

ranges_changed = Signal()
"""With the `borehole` whose layers have just been given other depths."""
