from copy import copy
from typing import Any

from django.db.models import Count, OuterRef, Subquery
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from labsite.access import STAFF, SUPERVISORS, Request, allow
from labsite.text import Text
from labsite.web.pages import form_page, page_of, posted
from samples import moving, services
from samples.correction_forms import ClientMoveForm, ReasonForm
from samples.forms import ProjectForm
from samples.models import Borehole, Delivery, Project, Sample, SampleImport

from .selection import ids_in


def project_of(request: Request, pk: int) -> Project:
    return get_object_or_404(Project.objects.visible_to(request.user).select_related("client"), pk=pk)


@allow(STAFF)
def projects(request: Request) -> HttpResponse:
    counted = Sample.objects.filter(project=OuterRef("pk")).order_by().values("project").annotate(count=Count("pk"))
    lists = {
        "current": (Text("In progress"), Project.objects.active()),
        "archived": (Text("Archived"), Project.objects.exclude(archived_on=None)),
        "voided": (Text("Voided"), Project.with_voided.exclude(voided_at=None)),
    }
    shown = asked if (asked := request.GET.get("show", "")) in lists else "current"
    rows = lists[shown][1].visible_to(request.user).select_related("client")
    if clients := ids_in(request.GET, "client"):
        rows = rows.filter(client__in=clients)
    page = page_of(request, rows.annotate(sample_count=Subquery(counted.values("count"))))
    tabs = [(key, label) for key, (label, _rows) in lists.items()]
    context = {"title": Text("Projects"), "page": page, "tabs": tabs, "shown": shown}
    return render(request, "samples/projects.html", context)


@allow(SUPERVISORS)
def add_project(request: Request) -> HttpResponse:
    return form_page(
        request,
        ProjectForm(instance=services.new_project(), initial={"client": request.GET.get("client")}, **posted(request)),
        lambda form: services.save_project(request.user, form.instance).get_absolute_url(),
        title=Text("New project"),
        back=reverse("projects"),
        template="samples/project_add.html",
    )


@allow(SUPERVISORS)
def edit_project(request: Request, pk: int) -> HttpResponse:
    project = project_of(request, pk)
    return form_page(
        request,
        ProjectForm(instance=copy(project), **posted(request)),
        lambda form: services.save_project(request.user, form.instance).get_absolute_url(),
        title=Text("Details"),
        back="",
        template="samples/project_form.html",
        introduction=Text("Reports already issued keep their wording. To correct one, issue a replacement."),
        project=project,
        with_history=True,
    )


@allow(SUPERVISORS)
def archive(request: Request, pk: int, reopen: bool = False) -> HttpResponse:
    project = project_of(request, pk)

    def save(form: ReasonForm) -> str:
        (services.reopen if reopen else services.archive)(request.user, project, form.cleaned_data["reason"])
        return project.get_absolute_url()

    form = ReasonForm(**posted(request))
    form.fields["reason"].required = False
    introduction = Text(
        "An archived project leaves the daily lists and takes no new samples. Search still finds it, and its client "
        "keeps its reports."
    )
    title = Text("Reopen the project") if reopen else Text("Archive")
    return _action_page(request, project, form, save, title=title, button=title, introduction=introduction)


@allow(SUPERVISORS)
def move_to_client(request: Request, pk: int) -> HttpResponse:
    project = project_of(request, pk)

    def save(form: ClientMoveForm) -> str:
        return moving.move_project(request.user, project, **form.cleaned_data).get_absolute_url()

    return _action_page(
        request,
        project,
        ClientMoveForm(request.user, project, **posted(request)),
        save,
        title=Text("Move to another client"),
        button=Text("Move"),
        introduction=Text(
            "{client} will no longer see this project. It cannot move once it has a report.", client=project.client
        ),
    )


@allow(STAFF)
def voided_entries(request: Request, pk: int) -> HttpResponse:
    project = project_of(request, pk)

    def voided(model: Any) -> Any:
        return model.with_voided.visible_to(request.user).filter(project=project).exclude(voided_at=None)

    wholes = [(model._meta.verbose_name, row) for model in (SampleImport, Delivery, Borehole) for row in voided(model)]
    page = page_of(request, voided(Sample).select_related("borehole").order_by("-voided_at", "pk"))
    context = {"title": Text("Voided entries"), "project": project, "wholes": wholes, "page": page}
    return render(request, "samples/voided_list.html", context)


def _action_page(request: Request, project: Project, form: Any, save: Any, **options: Any) -> HttpResponse:
    back = reverse("project-edit", args=[project.pk])
    return form_page(request, form, save, back=back, template="samples/part_form.html", project=project, **options)
