from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from labsite.access import STAFF, SUPERVISORS, Request, allow
from labsite.text import Text
from labsite.web.pages import form_page, posted
from reports.models import ColumnSet
from samples.models import Project
from tests_app.properties.layers import position, samples_of

from . import legend, services
from .building import build, layer_lengths
from .forms import LayoutForm, presets
from .table import cut, marks_in

ROWS_A_PAGE = 250


@allow(STAFF)
def project_summary(request: Request, pk: int) -> HttpResponse:
    project = get_object_or_404(Project.objects.visible_to(request.user), pk=pk)
    layers = sorted(project.layers.all(), key=position)
    layer = next((layer for layer in layers if str(layer.pk) == request.GET.get("layer")), None)
    lengths = {each: length for each, length in layer_lengths(project).items() if layer in (None, each)}
    pages = cut(lengths, ROWS_A_PAGE)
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
        "columns": table.columns,
        "approved_only": table.approved_only,
        "layers": layers,
        "layer": layer,
        "blocks": blocks,
        "page": {"number": number, "has_next": number < len(pages)},
        "marks": marks_in(blocks),
        "notes": list(legend.notes(table)),
    }
    return render(request, "summary/screen.html", context)


@allow(SUPERVISORS)
def table_settings(request: Request, pk: int) -> HttpResponse:
    project = get_object_or_404(Project.objects.visible_to(request.user), pk=pk)
    offered, back = presets(request.user), reverse("project-summary", args=[pk])
    start = request.GET.get("from", "")

    def save(form: LayoutForm) -> str:
        services.choose_columns(
            request.user,
            project,
            form.layout(),
            form.of_project(),
            form.cleaned_data["seen"],
            form.cleaned_data["keep_as"],
        )
        return back

    return form_page(
        request,
        LayoutForm(project, offered.get(start), **posted(request)),
        save,
        title=Text("Columns of the summary table"),
        back=back,
        template="summary/settings.html",
        project=project,
        presets=offered,
        start=offered.get(start),
        own_set=start if start in offered and start.isdecimal() else "",
    )


@allow(SUPERVISORS)
@require_POST
def retire_set(request: Request, pk: int) -> HttpResponse:
    project = get_object_or_404(Project.objects.visible_to(request.user), pk=pk)
    sets = {str(each.pk): each for each in ColumnSet.objects.visible_to(request.user)}
    if found := sets.get(request.POST.get("set", "")):
        services.retire_set(request.user, found)
    return redirect("summary-settings", project.pk)
