from django import template

from tests_app.desk.doubts import Doubt, doubts_of
from tests_app.models import Record

register = template.Library()


@register.simple_tag
def doubts_about(record: Record) -> list[Doubt]:
    return doubts_of([record])[record.pk]
