"""The worked cases that ship in each method's folder, and holding the product's answers against them."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import isclose
from pathlib import Path
from typing import Any

FOLDERS = Path(__file__).parent.parent
# The peak of a curve is flat, so two right searches for it stop at slightly different moistures.
ABSOLUTE_TOLERANCE = {"optimum_moisture": 0.01, "whole_optimum_moisture": 0.01}


@dataclass(frozen=True)
class Comparison:
    path: str
    expected: Any
    obtained: Any
    agrees: bool


@dataclass(frozen=True)
class Case:
    """It either expects an answer, or names the field at which the readings are `refused`."""

    name: str
    method: str
    readings: dict[str, Any]
    expect: dict[str, Any] | None = None
    refused: str | None = None
    tolerance: dict[str, float] | None = None

    def compare(self, answer: Mapping[str, Any]) -> list[Comparison]:
        faulted = [error["field"] for error in answer.get("errors", [])]
        if self.expect is None or faulted:
            agrees = self.refused is not None and any(path.startswith(self.refused) for path in faulted)
            return [Comparison("errors", self.refused, faulted, agrees)]
        found = [
            comparison
            for part in ("results", "reported")
            for comparison in self._values(part, self.expect.get(part, {}), answer[part])
        ]
        if "checks" in self.expect:
            expected, obtained = _checks(self.expect), _checks(answer)
            found.append(Comparison("checks", expected, obtained, expected == obtained))
        return found

    def _values(self, path: str, expected: Any, obtained: Any) -> Iterator[Comparison]:
        if isinstance(expected, dict) and isinstance(obtained, dict):
            for name, value in expected.items():
                yield from self._values(f"{path}.{name}", value, obtained.get(name))
        elif isinstance(expected, list) and isinstance(obtained, list) and len(expected) == len(obtained):
            for index, pair in enumerate(zip(expected, obtained, strict=True)):
                yield from self._values(f"{path}.{index}", *pair)
        elif type(expected) in (int, float) and type(obtained) in (int, float):
            slack = (ABSOLUTE_TOLERANCE | (self.tolerance or {})).get(path.rpartition(".")[2], 1e-7)
            yield Comparison(path, expected, obtained, isclose(expected, obtained, rel_tol=1e-6, abs_tol=slack))
        else:
            yield Comparison(path, expected, obtained, expected == obtained)


def _checks(answer: Mapping[str, Any]) -> list[str]:
    """Notes are the product's own advice, which no case judges."""
    return sorted({f"{check['code']} ({check['level']})" for check in answer["checks"] if check["level"] != "note"})


def shipped_cases() -> list[Case]:
    files = sorted(FOLDERS.glob("*/cases.json"))
    return [Case(**case) for file in files for case in json.loads(file.read_text(encoding="utf-8"))]
