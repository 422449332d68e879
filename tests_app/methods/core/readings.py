"""Readings are declared like a Django model: a class whose attributes are fields.

A reading that is missing or bad raises `Unavailable` when a calculation asks for it. A calculation is therefore
written as if its sheet were complete, and on a half-filled one gets as far as it can.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, ClassVar, Generic, Literal, Self, TypeVar, overload

from labsite.text import Text, composed

from .units import StressUnit

T = TypeVar("T")

Typed = dict[str, Any]
"""Readings as typed: nested dicts and lists of strings. Records store this."""


class Unavailable(Exception):
    """The calculation needs a value that is missing or bad. The problem has been recorded already."""


@dataclass(frozen=True)
class Problem:
    """A draft may hold what is `missing` or `bad`. What is `malformed` fits no cell, so it cannot be stored."""

    field: str
    message: Text
    kind: Literal["missing", "bad", "malformed"] = "bad"


def join(path: str, name: str | int) -> str:
    return f"{path}.{name}" if path else str(name)


def is_blank(typed: Any) -> bool:
    if isinstance(typed, dict):
        return all(is_blank(value) for value in typed.values())
    if isinstance(typed, list):
        return all(is_blank(value) for value in typed)
    return typed is None or typed is False or (isinstance(typed, str) and not typed.strip())


def as_text(typed: str | float | Decimal) -> str:
    return composed(typed) if isinstance(typed, str) else f"{Decimal(str(typed)):f}"


class Field(Generic[T]):
    """
    `offered` names a property of the sample that a sibling record can supply, `unless` the row that holds the
    field, as typed, has no need of it. `setting` names a setting of the laboratory that fills the field.
    A `judgement` is the supervisor's to enter, and is not a reading.

    A report prints `label`, and a sheet asks with `prompt`, which may say more. A field is `printed` once filled;
    or "always", as "not recorded" if blank, where a report clause requires it; or "never". The laboratory or the
    project may give a default for a `usual` one, under its name.

    Enter does not stop on a `passed` field, which is seldom typed, nor on one that `repeats` once a row above has
    its value. Tab and the arrow keys still reach them.
    """

    name: str
    unit = ""
    widget: ClassVar[str] = ""

    def __init__(
        self,
        label: Text,
        *,
        symbol: str = "",
        hint: Text | None = None,
        offered: str = "",
        setting: str = "",
        judgement: bool = False,
        prompt: Text | None = None,
        printed: Literal["filled", "always", "never"] = "filled",
        usual: bool = False,
        passed: bool = False,
        repeats: bool = False,
        unless: Callable[[Typed], bool] | None = None,
    ) -> None:
        self.label = label
        self.prompt = prompt or label
        self.printed = printed
        self.usual = usual
        self.passed = passed
        self.repeats = repeats
        self.unless = unless
        self.symbol = symbol
        self.hint = hint
        self.offered = offered
        self.setting = setting
        self.judgement = judgement

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    @overload
    def __get__(self, readings: None, owner: type) -> Self: ...
    @overload
    def __get__(self, readings: "Readings", owner: type) -> T: ...
    def __get__(self, readings: "Readings | None", owner: type) -> Self | T:
        if readings is None:
            return self
        # A good value sits in the instance's own attributes, which hide this descriptor.
        raise Unavailable(join(readings.path, self.name))

    @property
    def is_typed(self) -> bool:
        """False for what only the laboratory's settings fill."""
        return not self.setting

    def in_unit(self, unit: StressUnit) -> Self:
        """As a sheet in that unit shows it."""
        return self

    def read(self, typed: Any, path: str, problems: list[Problem]) -> T:
        """The value of what was typed, or `Unavailable` after adding to `problems`."""
        raise NotImplementedError

    def tidy(self, typed: Any) -> Any:
        """What was typed, in the form to store. It must not be malformed."""
        raise NotImplementedError


class Readings:
    """A sheet, or one row or group of it."""

    fields: ClassVar[dict[str, Field[Any]]] = {}

    def __init_subclass__(cls) -> None:
        cls.fields = {
            name: value
            for base in reversed(cls.__mro__)
            for name, value in vars(base).items()
            if isinstance(value, Field)
        }

    def __init__(self, typed: Mapping[str, Any], path: str, problems: list[Problem]) -> None:
        self.path = path
        self.typed = typed
        for name in typed:
            if name not in self.fields:
                message = Text("There is no such field. The fields here are: {names}.", names=list(self.fields))
                problems.append(Problem(join(path, name), message, "malformed"))
        for name, field in self.fields.items():
            try:
                setattr(self, name, field.read(typed.get(name), join(path, name), problems))
            except Unavailable:
                continue

    @property
    def position(self) -> int:
        """A row's number on the sheet, from 1."""
        return int(self.path.rpartition(".")[2]) + 1

    @classmethod
    def tidy(cls, typed: Mapping[str, Any]) -> Typed:
        tidied = {name: field.tidy(typed.get(name)) for name, field in cls.fields.items()}
        return {name: value for name, value in tidied.items() if value}
