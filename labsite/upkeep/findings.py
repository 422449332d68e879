"""What is watched, and how each thing stands."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Literal

from django.utils import timezone
from django.utils.module_loading import autodiscover_modules

from labsite.models import Laboratory
from labsite.text import Text, current_language

Level = Literal["good", "accepted", "warning", "fail"]
LEVELS = {
    "good": Text("All is well"),
    "accepted": Text("Accepted"),
    "warning": Text("Needs a look"),
    "fail": Text("Fault"),
}
RECENT = timedelta(days=7)
MOST_DETAILS = 10


@dataclass(frozen=True)
class Finding:
    """One with a `key` may be accepted by a manager, which quietens it until the key changes."""

    level: Level
    message: Text | str
    details: Sequence[Text | str] = ()
    key: str = ""
    page: str = ""  # the name of the page where it is put right

    @property
    def word(self) -> Text:
        return LEVELS[self.level]

    @property
    def is_wrong(self) -> bool:
        return self.level in ("warning", "fail")


@dataclass(frozen=True)
class Topic:
    name: str
    title: Text
    look: Callable[[Laboratory], Finding]


_topics: list[Topic] = []


def watch(title: Text) -> Callable[[Callable[[Laboratory], Finding]], Callable[[Laboratory], Finding]]:
    """The function's name is stored with what was accepted."""

    def register(look: Callable[[Laboratory], Finding]) -> Callable[[Laboratory], Finding]:
        _topics.append(Topic(look.__name__, title, look))
        return look

    return register


def survey() -> list[tuple[Topic, Finding]]:
    autodiscover_modules("status")
    laboratory, found = Laboratory.current(), []
    for topic in _topics:
        finding = topic.look(laboratory)
        accepted = finding.key and laboratory.accepted_findings.get(topic.name) == finding.key
        found.append((topic, replace(finding, level="accepted") if accepted else finding))
    return found


def moment(at: datetime) -> str:
    return f"{timezone.localtime(at):%H:%M %d/%m/%Y}"


def in_words(stored: Sequence[Mapping[str, str]]) -> list[str]:
    return [each[current_language()] for each in stored[:MOST_DETAILS]]
