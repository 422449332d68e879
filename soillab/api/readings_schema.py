"""A method's declared readings as JSON Schema. It describes a complete sheet: a draft may hold less."""

from contextlib import suppress
from typing import Any

from tests_app.methods.core import fields, rules, series, units
from tests_app.methods.core.readings import Field, Problem, Readings, Unavailable

DIALECT = "https://json-schema.org/draft/2020-12/schema"


def schema_of(sheet: type[Readings]) -> dict[str, Any]:
    return {"$schema": DIALECT, **_object(sheet)}


def _object(sheet: type[Readings]) -> dict[str, Any]:
    return {
        "type": "object",
        "properties": {name: _described(field) | _shape(field) for name, field in sheet.fields.items()},
        "required": [name for name, field in sheet.fields.items() if _is_needed(field)],
        "additionalProperties": False,
    }


def _described(field: Field[Any]) -> dict[str, Any]:
    notes = {
        "title": str(field.label),
        "description": str(field.hint or ""),
        "x-symbol": field.symbol,
        "x-unit": field.unit,
        "x-setting": bool(field.setting),
        "x-judgement": field.judgement,
        "x-on-report": field.printed == "always",
        "x-usual": field.usual,
        "x-offered": field.offered,
        # Its unit and range are then those of a sheet in kPa.
        "x-follows-unit": units.KG_CM2.converts(field.unit),
    }
    described: dict[str, Any] = {name: note for name, note in notes.items() if note}
    if (default := getattr(field, "default", None)) not in (None, ""):
        described["default"] = default
    return described


def _shape(field: Field[Any]) -> dict[str, Any]:
    match field:
        case fields.Numeric(quantity=quantity):
            lower = "exclusiveMinimum" if quantity.above_low else "minimum"
            kind = "integer" if quantity.whole else "number"
            return {"type": [kind, "string"], lower: quantity.low, "maximum": quantity.high}
        case fields.Choice():
            return {"type": "string", "enum": list(field.choices), "x-labels": list(map(str, field.choices.values()))}
        case fields.Flag():
            return {"type": "boolean"}
        case rules.Rules():
            return _rules(field)
        case series.LongRows():
            return {"type": "array", "items": _object(field.of), "minItems": field.least, "maxItems": series.MOST_ROWS}
        case fields.Group():
            return _object(field.of)
        case fields.Rows():
            return _array(field, _object(field.of))
        case fields.Numbers():
            return _array(field, _shape(field.item))
    return {"type": "string", "maxLength": fields.LONGEST_CELL}


def _rules(field: rules.Rules) -> dict[str, Any]:
    schema = _object(field.of)
    for rule in field.rules:
        described = schema["properties"][rule.name]
        described.pop("x-follows-unit", None)
        if rule.proposal is not None:
            described["default"] = (int if rule.quantity.whole else float)(rule.proposal)
    return schema


def _array(field: fields.Repeated[Any], items: dict[str, Any]) -> dict[str, Any]:
    return {"type": "array", "items": items, "minItems": field.least, "maxItems": field.most}


def _is_needed(field: Field[Any]) -> bool:
    """Asked of the field itself, so that a method's own kind of field is described rightly too."""
    problems: list[Problem] = []
    with suppress(Unavailable):
        field.read(None, "", problems)
    return bool(problems)
