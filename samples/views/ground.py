"""A project's boreholes, pits and layers."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from labsite.access import STAFF, SUPERVISORS, Request, allow
from labsite.text import Text
from labsite.web.pages import form_page, posted
from samples import services
from samples.forms import BoreholeForm, LayerChoiceForm, LayerForm, offer
from samples.models import Borehole, Layer, Sample
from samples.models.samples import LIVE_SAMPLES

from .projects import project_of
from .selection import selection_page, ticked


@allow(STAFF)
def ground(request: Request, pk: int) -> HttpResponse:
    project = project_of(request, pk)
    context = {
        "title": Text("Boreholes and layers"),
        "project": project,
        "boreholes": project.boreholes.prefetch_related("layer_ranges__layer")
        .annotate(sample_count=LIVE_SAMPLES)
        .order_by("sort_key", "pk"),
        "layers": project.layers.annotate(sample_count=LIVE_SAMPLES).order_by("sort_key", "pk"),
    }
    return render(request, "samples/ground.html", context)


@allow(STAFF)
def add_borehole(request: Request, pk: int) -> HttpResponse:
    return _borehole_page(request, Borehole(project=project_of(request, pk)))


@allow(STAFF)
def edit_borehole(request: Request, pk: int) -> HttpResponse:
    return _borehole_page(request, get_object_or_404(Borehole.objects.visible_to(request.user), pk=pk))


@allow(SUPERVISORS)
def add_layer(request: Request, pk: int) -> HttpResponse:
    return _layer_page(request, Layer(project=project_of(request, pk)))


@allow(SUPERVISORS)
def edit_layer(request: Request, pk: int) -> HttpResponse:
    return _layer_page(request, get_object_or_404(Layer.objects.visible_to(request.user), pk=pk))


@allow(SUPERVISORS)
@require_POST
def remove(request: Request, pk: int, model: type[Borehole] | type[Layer]) -> HttpResponse:
    part: Any = get_object_or_404(model.objects.visible_to(request.user), pk=pk)
    services.remove_unused(request.user, part)
    messages.success(request, str(Text("“{name}” was removed.", name=part.name)))
    return redirect("project-ground", part.project_id)


@allow(SUPERVISORS)
def put_in_layer(request: Request, pk: int) -> HttpResponse:
    project = project_of(request, pk)
    samples = ticked(request, Sample.objects.filter(project=project))
    form = LayerChoiceForm(**posted(request))
    offer(form, "layer", project.layers.all())
    return selection_page(
        request,
        samples,
        form,
        lambda form: services.put_in_layer(request.user, samples, form.cleaned_data["layer"]),
        title=Text("Set the layer"),
        introduction="" if project.layers.exists() else Text("First add layers, under “Boreholes and layers”."),
    )


def _borehole_page(request: Request, borehole: Borehole) -> HttpResponse:
    form = BoreholeForm(instance=borehole, **posted(request))
    return _part_page(request, form, services.save_borehole, Text("Borehole or pit"))


def _layer_page(request: Request, layer: Layer) -> HttpResponse:
    return _part_page(request, LayerForm(instance=layer, **posted(request)), services.save_layer, Text("Layer"))


def _part_page(request: Request, form: BoreholeForm | LayerForm, service: Any, title: Text) -> HttpResponse:
    project = form.instance.project
    back = reverse("project-ground", args=[project.pk])

    def save(form: BoreholeForm | LayerForm) -> str:
        service(request.user, form.instance)
        return back

    return form_page(request, form, save, title=title, back=back, template="samples/part_form.html", project=project)
