from django.db.models import Count, Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from labsite.access import STAFF, Request, allow
from labsite.text import Text
from samples.models import Layer, Project
from tests_app.properties.layers import position, samples_of

from .building import build
from .printing import NOTES
from .table import cut, marks_in

ROWS_A_PAGE = 250


@allow(STAFF)
def project_summary(request: Request, pk: int) -> HttpResponse:
    project = get_object_or_404(Project.objects.visible_to(request.user), pk=pk)
    layers = sorted(project.layers.all(), key=position)
    layer = next((layer for layer in layers if str(layer.pk) == request.GET.get("layer")), None)
    pages = cut(_lengths(project, [layer] if layer else [*layers, None]), ROWS_A_PAGE)
    number = {str(each): each for each in range(1, len(pages) + 1)}.get(request.GET.get("page", ""), 1)
    # Only this page's layers are worked out, but each of them whole, for its statistics.
    stretches = pages[number - 1]
    shown = Q(layer__in=[each for each in stretches if each]) | (Q(layer=None) if None in stretches else Q())
    table = build(project, approved_only="approved" in request.GET, samples=samples_of(project).filter(shown))
    blocks = table.part(stretches)
    context = {
        "title": Text("Summary table"),
        "project": project,
        "table": table,
        "approved_only": table.approved_only,
        "layers": layers,
        "layer": layer,
        "blocks": blocks,
        "page": {"number": number, "has_next": number < len(pages)},
        "marks": marks_in(blocks),
        "notes": NOTES,
    }
    return render(request, "summary/screen.html", context)


def _lengths(project: Project, layers: list[Layer | None]) -> dict[Layer | None, int]:
    counts = dict(project.samples.order_by().values_list("layer").annotate(Count("pk")))
    return {layer: length for layer in layers if (length := counts.get(layer and layer.pk))}
