from typing import Any

from django import template

from tests_app.models import Record
from tests_app.properties.crosschecks import cross_checks
from tests_app.properties.derived import derive_one
from tests_app.properties.layers import far_from_layer
from tests_app.properties.names import names_of, systems_of

register = template.Library()


@register.simple_tag
def beside(record: Record) -> dict[str, Any]:
    """The sample as it would be if this record counted."""
    derived = derive_one(record.sample, approved_only=False, favoured=record)
    rivals = [source for source in derived.count.set_aside if source.record.test == record.test]
    return {
        "values": [value for value in derived.values.values() if value.record != record],
        "name": names_of(derived, systems_of(record.sample.project)[:1])[0],
        # In review, these two stand among the record's doubts.
        "findings": [] if record.in_review else cross_checks(derived),
        "outliers": [] if record.in_review else far_from_layer(record),
        "repeats": [source.record for source in rivals],
    }
