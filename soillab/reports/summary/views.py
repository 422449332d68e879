from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from soillab.labsite.access import STAFF, Request, allow
from soillab.labsite.text import Text
from soillab.samples.models import Project
from soillab.tests_app.properties.layers import samples_of

from .building import build
from .printing import NOTES

ROWS_A_PAGE = 200


@allow(STAFF)
def project_summary(request: Request, pk: int) -> HttpResponse:
    project = get_object_or_404(Project.objects.visible_to(request.user), pk=pk)
    layers = list(project.layers.all())
    layer = next((layer for layer in layers if str(layer.pk) == request.GET.get("layer")), None)
    samples = samples_of(project).filter(layer=layer) if layer else None
    table = build(project, approved_only="approved" in request.GET, samples=samples)
    parts = {str(number): blocks for number, blocks in enumerate(table.parts(ROWS_A_PAGE), 1)}
    number = asked if (asked := request.GET.get("page", "")) in parts else "1"
    context = {
        "title": Text("Summary table"),
        "project": project,
        "table": table,
        "approved_only": table.approved_only,
        "layers": layers,
        "layer": layer,
        "blocks": parts[number],
        "page": {"number": int(number), "has_next": int(number) < len(parts)},
        "notes": NOTES,
    }
    return render(request, "summary/screen.html", context)
