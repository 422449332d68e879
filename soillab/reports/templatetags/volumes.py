from typing import Any

from django import template

from soillab.labsite import background
from soillab.reports.models import Kind
from soillab.reports.volumes.standing import Standing

register = template.Library()
register.simple_tag(background.a_worker_is_running)


@register.inclusion_tag("volumes/standing.html", takes_context=True)
def standing(context: template.Context, kind: str, css: str = "mb-2") -> dict[str, Any]:
    project = context["project"]
    return {"standing": Standing.of(project, Kind(kind)), "project": project, "user": context["user"], "css": css}
