from .accounts import Client, User
from .history import Event
from .laboratory import Counter, Laboratory
from .mail import RefusedMail
from .search import SearchTerm
from .tokens import Token
from .workers import Worker

__all__ = ["Client", "Counter", "Event", "Laboratory", "RefusedMail", "SearchTerm", "Token", "User", "Worker"]
