from typing import Any

from django import template

from labsite.models import User
from reports.models import Report
from tests_app.models import Record

register = template.Library()


@register.simple_tag
def reports_of(record: Record, user: User) -> dict[str, Any]:
    reports = list(Report.objects.visible_to(user).filter(record=record))
    return {"all": reports, "current": next((report for report in reports if report.is_current), None)}
