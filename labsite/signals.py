"""News for the apps above this one, which it may not import."""

from django.dispatch import Signal

# The store's conditions changed. Sent inside the write, with `actor` and `laboratory`.
store_changed = Signal()
