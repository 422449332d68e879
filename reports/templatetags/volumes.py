from typing import Any

from django import template

from labsite.server import heartbeats
from reports.models import Kind
from reports.volumes.status import Standing

register = template.Library()
register.simple_tag(heartbeats.a_worker_is_running)


@register.inclusion_tag("volumes/standing.html", takes_context=True)
def standing(context: template.Context, kind: str, css: str = "mb-2") -> dict[str, Any]:
    project = context["project"]
    return {"standing": Standing.of(project, Kind(kind)), "project": project, "user": context["user"], "css": css}
