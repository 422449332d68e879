"""A parallel pair must agree. Each of its sheets stores that verdict, which the other can later overturn."""

import re
from typing import Any

from labsite.text import Text, current_language
from tests_app.methods.core.method import to_json
from tests_app.models import Record, State

PAIR_DIFFERS = "pair_differs"  # the code of every check that a method's `compare` gives

Checks = list[dict[str, Any]]


def verdict(record: Record, results: Any) -> Checks:
    """These results of the record against its partner's, in the form that a revision stores."""
    compare, other = record.revision.method.compare, record.pair
    if not (compare and other and results and other.revision.results and other.revision.method.compare is compare):
        return []
    return [to_json(check) for check in record.revision.method.citing(compare(results, other.revision.results))]


def verdict_holds(record: Record) -> bool:
    stored = [check for check in record.revision.checks if check["code"] == PAIR_DIFFERS]
    return _figures(stored) == _figures(verdict(record, record.revision.results))


def _figures(checks: Checks) -> list[list[str]]:
    """Not the words, which a later version may change."""
    return [re.findall(r"\d+(?:\.\d+)?", check["message"]["en"]) for check in checks]


def outdated_verdict(record: Record) -> Text | None:
    """What to tell whoever would approve or issue a locked sheet whose verdict no longer holds."""
    if record.editable or record.struck_out or verdict_holds(record):
        return None
    differences = [check["message"][current_language()] for check in verdict(record, record.revision.results)]
    return Text(
        "The parallel test has changed since this sheet was compared with it. Return or amend this sheet. {now}",
        now=" ".join(differences) or Text("No difference between the two stands now."),
    )


def outdated_partner(record: Record) -> Text | None:
    """Nobody opens an approved sheet again, so the one that overturned its verdict says so."""
    other = record.pair
    if other and other.state == State.APPROVED and not verdict_holds(other):
        return Text("The parallel test was approved on another comparison with this sheet. Amend that test.")
    return None
