from django import template

from labsite.models import User
from tests_app.bench.blanks import abreast
from tests_app.desk.changes import open_work_of
from tests_app.desk.doubts import Doubt, doubts_of, notes_on
from tests_app.models import Record

register = template.Library()
register.filter(abreast)
register.filter(notes_on)


@register.simple_tag
def doubts_about(record: Record) -> list[Doubt]:
    return doubts_of([record])[record.pk]


@register.simple_tag
def count_open_work(person: User) -> int:
    return open_work_of(person).count()
