from dataclasses import replace
from decimal import Decimal
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from labsite.access import STAFF, SUPERVISORS, Request, allow
from labsite.charts.to_plotly import Json, figure
from labsite.forms import NumberField
from labsite.numbers import plain
from labsite.services import Refused
from labsite.text import Text, local_number
from labsite.web.pages import errors_on, form_page, posted
from reports.summary import legend, services
from reports.summary.building import build
from reports.summary.layouts import CONFIDENCES, Settings, settings_of
from samples.models import Project

from . import layers

LIMITS = ("most_physical_variation", "most_mechanical_variation")


def _confidence(label: Any, help_text: Any) -> forms.TypedChoiceField:
    def choices() -> list[tuple[float, str]]:
        return [(each, local_number(f"{each:.2f}")) for each in CONFIDENCES]

    return forms.TypedChoiceField(label=label, help_text=help_text, choices=choices, coerce=float)


def _limit(label: Any, help_text: Any) -> NumberField:
    return NumberField(label=label, help_text=help_text, required=False, min_value=Decimal("0.01"), max_value=1)


class SettingsForm(forms.Form):
    revision = forms.IntegerField(widget=forms.HiddenInput, required=False)
    first = _confidence(_("Confidence for limit state I"), _("Buildings use 0.95, and bridges 0.98."))
    second = _confidence(_("Confidence for limit state II"), _("Buildings use 0.85, and bridges 0.90."))
    most_physical_variation = _limit(_("Limit of variation for the density"), _("0.15 is usual. Blank: no limit."))
    most_mechanical_variation = _limit(_("Limit of variation for c and φ"), _("0.30 is usual. Blank: no limit."))

    def __init__(self, settings: Settings, **options: Any) -> None:
        first, second = settings.layout.confidences
        limits = {name: Decimal(plain(limit)) for name in LIMITS if (limit := getattr(settings.layout, name))}
        super().__init__(initial={"revision": settings.number, "first": first, "second": second, **limits}, **options)


class MarkedForm(forms.Form):
    """With `put_back` it undoes a leaving out."""

    column = forms.CharField()
    value = forms.CharField(required=False)
    reason = forms.CharField(required=False)
    put_back = forms.BooleanField(required=False)

    def __init__(self, project: Project, **options: Any) -> None:
        super().__init__(**options)
        self.fields["sample"] = forms.ModelChoiceField(project.samples.all())


def _project(request: Request, pk: int) -> Project:
    return get_object_or_404(Project.objects.visible_to(request.user), pk=pk)


def _charts(design: layers.Design) -> dict[str, tuple[layers.Part, Json]]:
    numbered = enumerate(design.parts)
    return {f"shear-{design.layer.pk}-{at}": (part, figure(part.chart)) for at, part in numbered if part.chart}


@allow(STAFF)
def design_values(request: Request, pk: int) -> HttpResponse:
    project = _project(request, pk)
    table = build(project, approved_only=True)
    context = {
        "title": Text("Design values"),
        "project": project,
        "table": table,
        "headings": layers.headings(table),
        "designs": [(each, _charts(each)) for each in layers.designs(table)],
        "marked": list(legend.marked(table)),
        "notes": layers.notes(table),
        "without_layer": sum(len(block.rows) for block in table.blocks if not block.layer),
    }
    return render(request, "design/screen.html", context)


@allow(SUPERVISORS)
def design_settings(request: Request, pk: int) -> HttpResponse:
    project = _project(request, pk)
    settings, back = settings_of(project), reverse("project-design", args=[pk])

    def save(form: SettingsForm) -> str:
        given = form.cleaned_data
        limits: dict[str, Any] = {name: None if given[name] is None else float(given[name]) for name in LIMITS}
        layout = replace(settings.layout, confidences=(given["first"], given["second"]), **limits)
        services.save_layout(request.user, project, layout, given["revision"])
        return back

    form = SettingsForm(settings, **posted(request))
    return form_page(request, form, save, title=Text("Confidences and limits"), back=back)


@allow(SUPERVISORS)
@require_POST
def marked_value(request: Request, pk: int) -> HttpResponse:
    form = MarkedForm(_project(request, pk), data=request.POST)
    with errors_on(form):
        if not form.is_valid():
            raise Refused(Text("This value has changed since you opened the page. Look at it again."))
        given = form.cleaned_data
        if given["put_back"]:
            services.put_back(request.user, given["sample"], given["column"])
        else:
            services.leave_out(request.user, given["sample"], given["column"], given["reason"], given["value"])
        messages.success(request, str(Text("Saved.")))
    for error in form.non_field_errors():
        messages.error(request, str(error))
    return redirect("project-design", pk)
