"""The grid that puts samples into layers by depth: a row for each borehole, and a column for each layer."""

import re
from dataclasses import dataclass

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect, render

from labsite.access import SUPERVISORS, Request, allow
from labsite.services import Refused, prose, writing
from labsite.text import Text, name_key
from labsite.web.pages import page_of
from samples import services
from samples.layering import read_ranges, typed_ranges
from samples.models import Borehole, Layer, Project

from .projects import project_of

MOST_CELLS = 450  # each is sent with what it held, within Django's limit of 1,000 fields
MOST_NEW_LAYERS = 50


@dataclass
class Cell:
    layer: Layer
    name: str
    seen: str
    typed: str


@dataclass
class Row:
    borehole: Borehole
    cells: list[Cell]
    fault: str = ""

    @property
    def unplaced(self) -> int:
        return sum(sample.layer_id is None for sample in self.borehole.samples.all())


@allow(SUPERVISORS)
def layers_by_depth(request: Request, pk: int) -> HttpResponse:
    project = project_of(request, pk)
    layers = list(project.layers.all())
    boreholes = project.boreholes.prefetch_related("layer_ranges", "samples")
    page = page_of(request, boreholes, max(1, min(50, MOST_CELLS // max(1, len(layers)))))
    rows, fault = [_row(request, borehole, layers) for borehole in page.rows], ""
    if request.method == "POST":
        try:
            _save(request, project, rows)
        except Refused as refusal:
            fault = str(refusal)
        else:
            messages.success(request, str(Text("Saved.")))
            return redirect(request.get_full_path())
    context = {"title": Text("Layers by depth"), "project": project, "layers": layers, "page": page, "rows": rows}
    return render(request, "samples/layers_by_depth.html", context | {"fault": fault})


def _row(request: Request, borehole: Borehole, layers: list[Layer]) -> Row:
    """A cell that this user left alone shows what is stored now, so no one else's change is undone."""
    stored, cells = typed_ranges(borehole.layer_ranges.all()), []
    for layer in layers:
        name, now = f"depths-{borehole.pk}-{layer.pk}", stored.get(layer.pk, "")
        typed = request.POST.get(name, now)
        cells.append(Cell(layer, name, now, now if typed == request.POST.get(f"seen-{name}") else typed))
    return Row(borehole, cells)


def _save(request: Request, project: Project, rows: list[Row]) -> None:
    with writing():
        _add_layers(request, project)
        for row in rows:
            if any(cell.typed != cell.seen for cell in row.cells):
                try:
                    ranges = read_ranges({cell.layer: cell.typed for cell in row.cells})
                    services.set_layer_ranges(request.user, row.borehole, ranges)
                except Refused as refusal:
                    row.fault = str(refusal)
        if faulty := [row.borehole for row in rows if row.fault]:
            raise Refused(Text("Nothing was saved. Correct the rows of: {boreholes}.", boreholes=faulty))


def _add_layers(request: Request, project: Project) -> None:
    known = {name_key(layer.name) for layer in project.layers.all()}
    names = (name.strip() for name in re.split("[,;]", prose(request.POST.get("new_layers", ""))))
    new = {name_key(name): name for name in names if name and name_key(name) not in known}
    if len(new) > MOST_NEW_LAYERS:
        raise Refused(Text("Add up to {most} layers at a time.", most=MOST_NEW_LAYERS))
    for name in new.values():
        try:
            services.save_layer(request.user, Layer(project=project, name=name))
        except ValidationError as error:
            raise Refused(Text("Layer {layer}: {cause}", layer=name, cause=error.messages)) from error
