from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from labsite.access import STAFF, Request, allow
from labsite.text import Text
from labsite.web.pages import download, errors_on, page_of, posted
from samples import custody, printing, receiving
from samples.forms import DeliveryForm
from samples.models import Delivery, Project, Sample, SampleImport
from samples.models.samples import LIVE_SAMPLES
from samples.storage import Keeping

from .projects import project_of
from .selection import MOST_TICKED


@allow(STAFF)
def deliveries(request: Request, pk: int) -> HttpResponse:
    project = project_of(request, pk)
    rows = project.deliveries.select_related("received_by").annotate(sample_count=LIVE_SAMPLES).order_by("-pk")
    imports = project.imports.select_related("imported_by").annotate(sample_count=LIVE_SAMPLES).order_by("-pk")
    context = {"title": Text("Deliveries"), "project": project, "page": page_of(request, rows), "imports": imports}
    return render(request, "samples/deliveries.html", context)


@allow(STAFF)
def receive(request: Request, pk: int) -> HttpResponse:
    project = project_of(request, pk)
    form = DeliveryForm(instance=Delivery(project=project), **posted(request))
    rows: list[receiving.Row] = []
    faults: custody.Faults = {}
    if form.is_bound:
        with errors_on(form):
            rows = receiving.rows_in(request.POST.get("rows", ""))
            try:
                if form.is_valid():
                    return _receive(request, form, rows)
            except custody.BadRows as bad:
                faults = bad.faults
                raise
    context = {
        "title": Text("Receive samples"),
        "project": project,
        "form": form,
        "columns": receiving.COLUMNS,
        "awaited": receiving.awaited(project),
        "awaited_count": _awaited_count(project),
        "most_rows": receiving.MOST_ROWS,
        "sent": {"rows": rows, "faults": faults} if rows else None,
        "suggestions": {"borehole": project.boreholes.all(), "type": Sample.Type.labels, "keeping": Keeping.labels},
    }
    return render(request, "samples/receive.html", context)


def _receive(request: Request, form: DeliveryForm, rows: list[receiving.Row]) -> HttpResponse:
    delivery = form.instance
    samples, unreadable = receiving.read(delivery.project, rows, form.common(), form.cleaned_data["kind"])
    if unreadable:  # the other rows are judged too, so that one round of corrections is enough
        known = custody.registered(delivery.project, samples.values())
        raise custody.BadRows(unreadable | custody.faults_of(delivery, samples, known))
    try:
        custody.receive(request.user, delivery, samples)
        messages.success(request, str(Text("Samples received: {count}.", count=len(samples))))
    except custody.AlreadyReceived as twice:
        delivery = twice.delivery
        messages.info(request, str(twice))
    request.session["received"] = delivery.pk
    return redirect(delivery)


@allow(STAFF)
def delivery(request: Request, pk: int) -> HttpResponse:
    found = _delivery_of(request, pk)
    context = {
        "title": Text("Receipt {number}", number=found),
        "project": found.project,
        "delivery": found,
        "page": page_of(request, found.samples.select_related("borehole").order_by("pk"), MOST_TICKED),
        "awaited_count": _awaited_count(found.project),
        "back": reverse("project", args=[found.project_id]),
        "just_received": request.session.pop("received", None) == found.pk,
    }
    return render(request, "samples/delivery.html", context)


@allow(STAFF)
def imported_list(request: Request, pk: int) -> HttpResponse:
    found = get_object_or_404(SampleImport.objects.visible_to(request.user).select_related("project"), pk=pk)
    context = {
        "title": found.file_name,
        "project": found.project,
        "imported": found,
        "page": page_of(request, found.samples.select_related("borehole"), MOST_TICKED),
    }
    return render(request, "samples/import.html", context)


@allow(STAFF)
def receipt(request: Request, pk: int) -> HttpResponse:
    found = _delivery_of(request, pk)
    return download(printing.receipt(found), f"{found}.pdf", "application/pdf", inline=True)


@allow(STAFF)
def labels(request: Request, pk: int) -> HttpResponse:
    found = _delivery_of(request, pk)
    samples = found.samples.select_related("project", "borehole").order_by("pk")
    return download(printing.labels(request, samples), f"{found}-QR.pdf", "application/pdf", inline=True)


def _awaited_count(project: Project) -> int:
    return Sample.objects.filter(project=project).awaited().count()


def _delivery_of(request: Request, pk: int) -> Delivery:
    return get_object_or_404(Delivery.objects.visible_to(request.user).select_related("project__client"), pk=pk)
