"""JSON from outside, read so that numbers keep their digits and nothing is silently dropped."""

import json
from collections import Counter
from decimal import Decimal
from typing import Any

from .text import Text

LARGEST_MB = 20
DEEPEST = 32  # far beyond any sheet, and far short of what would overflow code that walks one
ABSURD = Text("The input is nested too deeply, or holds an absurd number.")


class Unreadable(Exception):
    """Its argument is the message."""


def parse(content: bytes) -> Any:
    try:
        # Given bytes, json tells UTF-8, -16 and -32 apart, with or without a mark. Decimal keeps the typed digits.
        parsed = json.loads(content, parse_float=Decimal, parse_int=Decimal, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        message = Text(
            "This is not JSON at line {line}, column {column}: {cause}.",
            line=error.lineno,
            column=error.colno,
            cause=error.msg,
        )
        raise Unreadable(message) from error
    except UnicodeDecodeError as error:
        raise Unreadable(Text("The input is not Unicode text. Save it as UTF-8.")) from error
    except (RecursionError, ArithmeticError) as error:
        raise Unreadable(ABSURD) from error
    _require_shallow(parsed)
    return parsed


def _require_shallow(parsed: Any) -> None:
    level = [parsed]
    for _ in range(DEEPEST):
        holders = (each.values() if isinstance(each, dict) else each for each in level if isinstance(each, dict | list))
        level = [part for holder in holders for part in holder]
    if level:
        raise Unreadable(ABSURD)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if repeated := [name for name, count in Counter(name for name, _ in pairs).items() if count > 1]:
        raise Unreadable(Text("“{name}” is given twice in one object. Keep one.", name=repeated[0]))
    return dict(pairs)
