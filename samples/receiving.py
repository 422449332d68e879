"""The grid of the delivery screen: its columns, and reading what was typed or pasted into it."""

import json
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils import translation
from django.utils.translation import gettext

from labsite.dates import NotADate, parse_date
from labsite.services import Refused
from labsite.text import LANGUAGES, Text, composed, folded

from .custody import CARD, Faults, registered
from .importing.dates import DAY_FIRST, DateReader
from .importing.values import BadValue, depths_of, text_of
from .importing.vocabulary import type_of
from .models import Borehole, Project, Sample
from .models.samples import printed_depth
from .storage import Keeping

MOST_ROWS = 1000
MOST_OFFERED = 5000  # awaited samples that the screen is told of; the others are still matched when it is sent
TICKS = {"x", "1", "co", "rach", "yes", "y", "true", "✓"}
NO_TICKS = {"0", "-", "khong", "no", "n", "false"}

Row = dict[str, str]


@dataclass(frozen=True)
class Column:
    name: str
    read: Callable[[str], Any] | None = None
    required: bool = False

    @property
    def field(self) -> Any:
        return Borehole._meta.get_field("name") if self.name == "borehole" else _field(self.name)

    def value_of(self, typed: str) -> Any:
        if not typed:
            raise BadValue(Text("Fill this in."))
        return self.read(typed) if self.read else text_of(typed, self.field.max_length)


def _date(typed: str) -> date:
    with suppress(NotADate):
        return parse_date(typed)
    return DateReader([], DAY_FIRST)(typed)  # what was pasted from a spreadsheet


def _one_depth(typed: str) -> Any:
    top, bottom = depths_of(typed)
    if bottom is not None:
        raise BadValue(Text("Type one depth here."))
    return top


def _type(typed: str) -> str:
    return type_of(typed) or _choice(typed, Sample.Type)


def _choice(typed: str, choices: type[Sample.Type] | type[Keeping]) -> str:
    """The one choice whose label has these words, in either language."""
    found = set()
    for language in LANGUAGES:
        with translation.override(language):
            labels = {value: folded(str(label).replace(",", " ")) for value, label in choices.choices}
        found |= {value for value, label in labels.items() if f" {folded(typed.replace(',', ' '))} " in f" {label} "}
    if len(found) != 1:
        raise BadValue(Text("Choose one of: {values}.", values=choices.labels))
    return found.pop()


def _tick(typed: str) -> bool:
    if folded(typed) not in TICKS | NO_TICKS:
        raise BadValue(Text("Type x if it is torn, or leave this blank."))
    return folded(typed) in TICKS


COLUMNS = (
    Column("borehole", required=True),
    Column("field_number", required=True),
    Column("depth_from", depths_of, required=True),
    Column("depth_to", _one_depth),
    Column("type", _type),
    Column("sampled_on", _date),
    Column("description"),
    Column("condition"),
    Column("wrapping_torn", _tick),
    Column("keeping", lambda typed: _choice(typed, Keeping)),
    Column("sampled_by"),
    Column("shelf"),
)


def rows_in(posted: str) -> list[Row]:
    """The grid comes as one JSON field, because its thousands of cells would pass Django's limit on fields."""
    try:
        rows = json.loads(posted)
        rows = [{column.name: _plain(row.get(column.name, "")) for column in COLUMNS} for row in rows]
    except (ValueError, TypeError, AttributeError, RecursionError) as error:
        raise Refused(gettext("The rows could not be read. Reload the page.")) from error
    return rows


def _plain(typed: str) -> str:
    return composed(" ".join("".join(letter for letter in typed if letter.isprintable() or letter.isspace()).split()))


def read(project: Project, rows: list[Row], common: Mapping[str, Any], kind: str) -> tuple[dict[int, Sample], Faults]:
    """
    Unsaved samples by row. A blank borehole repeats the one above. Any other blank cell keeps what is registered for
    its sample, or else takes the `common` value.
    """
    filled = {index: row for index, row in enumerate(rows) if any(row.values())}
    if len(filled) > MOST_ROWS:
        raise Refused(Text("One delivery holds up to {most} samples. Receive the rest as another.", most=MOST_ROWS))
    typed, faults, borehole = {}, {}, ""
    for index, row in filled.items():
        borehole = row["borehole"] or borehole
        values, problems = _read_row(row | {"borehole": borehole})
        if problems:
            faults[index] = problems
        else:
            typed[index] = values | {"borehole": Borehole(project=project, name=values["borehole"], kind=kind)}
    samples = {index: Sample(**{**common, **values}) for index, values in typed.items()}
    known = registered(project, samples.values())
    for index, sample in samples.items():
        if stored := known.get(sample.identity):
            samples[index] = Sample(**{**common, **_given(stored), **typed[index]})
    return samples, faults


def awaited(project: Project) -> list[dict[str, Any]]:
    """For the grid's script: the cells that name each awaited sample, and those that its row keeps if left blank."""
    return [
        {
            "number": sample.number,
            "names": {
                "borehole": sample.borehole.name,
                "field_number": sample.field_number,
                "depth_from": printed_depth(sample.depth_from),
            },
            "keeps": {name: _shown(name, value) for name, value in _given(sample).items()},
        }
        for sample in Sample.objects.filter(project=project).awaited().select_related("borehole")[:MOST_OFFERED]
    ]


def _given(sample: Sample) -> dict[str, Any]:
    """What someone has said of a registered sample, as against what a blank card holds."""
    card = {name: getattr(sample, name) for name in CARD if name != "received_on"}
    return {name: value for name, value in card.items() if value != _field(name).get_default()}


def _shown(name: str, value: Any) -> str:
    if isinstance(value, Decimal):
        return printed_depth(value)
    if isinstance(value, date):
        return f"{value:%d/%m/%Y}"
    return "x" if value is True else str(dict(_field(name).flatchoices).get(value, value))


def _field(name: str) -> Any:
    return Sample._meta.get_field(name)


def _read_row(row: Row) -> tuple[dict[str, Any], dict[str, str]]:
    values, problems = {}, {}
    for column in COLUMNS:
        try:
            if row[column.name] or column.required:
                values[column.name] = column.value_of(row[column.name])
        except BadValue as bad:
            problems[column.name] = str(bad.message)
    values["depth_from"], bottom = values.get("depth_from", (None, None))
    if bottom is not None and values.setdefault("depth_to", bottom) != bottom:
        problems["depth_to"] = str(Text("This differs from the range typed beside it."))
    return values, problems
