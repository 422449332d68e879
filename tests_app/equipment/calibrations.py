"""Entering a calibration on its kind's sheet, and reading a stored one. `calibration.js` is the other side."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.views.decorators.http import require_POST

from labsite.access import STAFF, SUPERVISORS, Request, allow
from labsite.text import Text
from labsite.web.pages import errors_on, posted
from tests_app.methods.core.method import Kind, to_json
from tests_app.methods.core.readings import Typed, is_blank
from tests_app.models import Calibration, Equipment
from tests_app.services import equipment
from tests_app.sheets import display, editing, grid, paths

from .forms import DatesForm, VoidForm

ACTIONS = {"add": editing.with_row_added, "remove": editing.with_row_removed, "preset": editing.with_preset}


def figures_of(kind: Kind, calibration: Calibration) -> list[grid.Cell]:
    """Its chief results, as stored."""
    values = ((figure, calibration.results.get(figure.name)) for figure in kind.figures)
    return [grid.Cell(each.name, each, calculated=each.rounding(value)) for each, value in values if value is not None]


def _sheet(kind: Kind, typed: Typed, *, editable: bool) -> dict[str, Any]:
    work = kind.run(typed).work
    filled = grid.fill(kind, typed, typed, work)
    context = {"grid": filled, "editable": editable, "open_cells": filled.inputs if editable else ()}
    return {
        "html": render_to_string("sheets/grid.html", context),
        "view": display.view(
            kind,
            work,
            work.problems,
            to_json(work.checks),
            blank=is_blank(typed) or typed == editing.storable(kind, kind.starter),
        ),
    }


def _typed(request: Request, kind: Kind) -> Typed:
    cells = {path: request.POST.get(path, "") for path in request.POST if paths.cell_field(kind.readings, path)}
    return editing.with_cells(kind, {}, cells)


def _item(request: Request, pk: int) -> Equipment:
    return get_object_or_404(Equipment.objects.visible_to(request.user), pk=pk)


@allow(STAFF)
def enter(request: Request, pk: int) -> HttpResponse:
    """`?like=` starts from an earlier calibration of the item, to correct one that was voided."""
    item = _item(request, pk)
    like = next((each for each in item.calibrations.all() if str(each.pk) == request.GET.get("like")), None)
    initial = {name: getattr(like, name) for name in DatesForm.base_fields} if like else {}
    form = DatesForm(item.kind, **posted(request), initial=initial)
    typed = _typed(request, item.kind) if form.is_bound else like.readings if like else item.kind.starter
    if form.is_valid():
        with errors_on(form):
            equipment.calibrate(request.user, item, typed, **form.cleaned_data)
            messages.success(request, str(Text("Saved.")))
            return redirect(item)
    context = {"title": Text("New calibration: {item}", item=item), "item": item, "form": form}
    return render(request, "equipment/enter.html", context | _sheet(item.kind, typed, editable=True))


@allow(STAFF)
@require_POST
def calculate(request: Request, pk: int) -> JsonResponse:
    """Saves nothing. An `action`, such as `add:marks`, reshapes the sheet."""
    kind = _item(request, pk).kind
    typed = _typed(request, kind)
    name, _, argument = request.POST.get("action", "").partition(":")
    if name in ACTIONS:
        typed = ACTIONS[name](kind, typed, argument)
    return JsonResponse(_sheet(kind, typed, editable=True))


def _stored(request: Request, pk: int) -> Calibration:
    return get_object_or_404(Calibration.objects.visible_to(request.user).select_related("equipment"), pk=pk)


def _show(request: Request, calibration: Calibration, form: VoidForm) -> HttpResponse:
    item = calibration.equipment
    context = {"title": calibration, "item": item, "calibration": calibration, "form": form}
    sheet = _sheet(item.kind, calibration.readings, editable=False)
    return render(request, "equipment/calibration.html", context | sheet)


@allow(STAFF)
def calibration_page(request: Request, pk: int) -> HttpResponse:
    return _show(request, _stored(request, pk), VoidForm())


@allow(SUPERVISORS)
@require_POST
def void(request: Request, pk: int) -> HttpResponse:
    calibration, form = _stored(request, pk), VoidForm(request.POST)
    if form.is_valid():
        with errors_on(form):
            return redirect(equipment.void(request.user, calibration, form.cleaned_data["reason"]))
    return _show(request, calibration, form)
