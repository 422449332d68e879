from copy import copy

from django.db.models import Count, OuterRef, Subquery
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from labsite.access import STAFF, SUPERVISORS, Request, allow
from labsite.text import Text
from labsite.web.pages import form_page, page_of, posted
from samples import services
from samples.forms import ProjectForm
from samples.models import Project, Sample

from .selection import ids_in


def project_of(request: Request, pk: int) -> Project:
    return get_object_or_404(Project.objects.visible_to(request.user).select_related("client"), pk=pk)


@allow(STAFF)
def projects(request: Request) -> HttpResponse:
    counted = Sample.objects.filter(project=OuterRef("pk")).order_by().values("project").annotate(count=Count("pk"))
    rows = Project.objects.visible_to(request.user).select_related("client")
    if clients := ids_in(request.GET, "client"):
        rows = rows.filter(client__in=clients)
    page = page_of(request, rows.annotate(sample_count=Subquery(counted.values("count"))))
    return render(request, "samples/projects.html", {"title": Text("Projects"), "page": page})


@allow(SUPERVISORS)
def add_project(request: Request) -> HttpResponse:
    return form_page(
        request,
        ProjectForm(initial={"client": request.GET.get("client")}, **posted(request)),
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
