"""A sheet that is typed in kPa or kG/cm²."""

from collections.abc import Mapping
from typing import Any

from labsite.text import Text

from . import units
from .fields import Choice
from .readings import Problem, Readings


class WithStresses(Readings):
    """Each field declared in kPa, at any depth, is typed in `unit` and reaches the calculation in kPa."""

    unit = Choice(
        Text("Unit of stress"),
        {name: Text("{unit}", unit=unit.symbol()) for name, unit in units.UNITS.items()},
        default=units.KPA.id,
        hint=Text("Changing it does not convert what is typed already."),
        printed="never",
    )

    def __init__(self, typed: Mapping[str, Any], path: str, problems: list[Problem]) -> None:
        with units.using(units.of(typed)):
            super().__init__(typed, path, problems)
