from typing import Any

from django import template

from soillab.labsite.models import User
from soillab.reports.models import Report
from soillab.tests_app.models import Record

register = template.Library()


@register.simple_tag
def reports_of(record: Record, user: User) -> dict[str, Any]:
    reports = list(Report.objects.visible_to(user).filter(record=record))
    return {"all": reports, "current": next((report for report in reports if report.is_current), None)}
