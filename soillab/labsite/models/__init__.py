from .accounts import Client, User
from .history import Event
from .laboratory import Counter, Laboratory

__all__ = ["Client", "Counter", "Event", "Laboratory", "User"]
