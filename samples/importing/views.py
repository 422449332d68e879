from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_http_methods

from labsite.access import STAFF, Request, allow
from labsite.services import Refused
from labsite.tables import LARGEST_MB, MOST_ROWS
from labsite.text import Text
from labsite.web.pages import form_page, posted
from samples.importing import services, uploads
from samples.importing.forms import ReadingForm, ReceiptForm, UploadForm
from samples.importing.listing import Listing
from samples.importing.plan import plan_import
from samples.importing.reading import read_listing
from samples.importing.vocabulary import ROLES
from samples.models import Project, Sample
from samples.views.projects import project_of

ROWS_A_PAGE = 200
MOST_COLUMNS_SHOWN = 100


@allow(STAFF)
@require_http_methods(["GET", "HEAD", "POST"])
def import_samples(request: Request, pk: int) -> HttpResponse:
    project = project_of(request, pk)
    if "upload" not in request.GET:
        return _upload(request, project)
    if (content := uploads.fetch(request)) is None:
        return redirect(request.path)

    form = ReadingForm(request.GET)
    listing = read_listing(content, form.options())
    receipt = ReceiptForm(**posted(request))
    if form.is_valid() and receipt.is_valid():
        source = services.Source.of(form.cleaned_data["name"], content)
        try:
            created = services.import_samples(request.user, project, listing, source, **receipt.cleaned_data)
        except Refused as refusal:
            receipt.add_error("received_on", str(refusal))
        else:
            known = len(listing.samples) - len(created)
            done = Text("Samples imported: {new}. Already in the project: {known}.", new=len(created), known=known)
            messages.success(request, str(done))
            return redirect(project)
    return _preview(request, project, listing, form, receipt)


def _upload(request: Request, project: Project) -> HttpResponse:
    return form_page(
        request,
        UploadForm(**posted(request)),
        lambda form: uploads.keep(request, form),
        title=Text("Import samples"),
        back=project.get_absolute_url(),
        done=None,
        template="importing/upload.html",
        project=project,
        largest_mb=LARGEST_MB,
        most_rows=MOST_ROWS,
    )


def _preview(
    request: Request, project: Project, listing: Listing, form: ReadingForm, receipt: ReceiptForm
) -> HttpResponse:
    plan = plan_import(project, listing, timezone.localdate())
    form.offer_sheets(listing.sheet_names)
    samples = Paginator(listing.samples, ROWS_A_PAGE).get_page(request.GET.get("page"))
    types = dict(Sample.Type.choices)
    context = {
        "title": Text("Check before importing"),
        "project": project,
        "form": form,
        "receipt": receipt,
        "listing": listing,
        "plan": plan,
        "roles": ROLES,
        "columns": [column for at, column in enumerate(listing.columns) if column.role or at < MOST_COLUMNS_SHOWN],
        "errors": Paginator(plan.errors, ROWS_A_PAGE).get_page(request.GET.get("errors")),
        "samples": samples,
        "rows": [(sample, types.get(sample.type, ""), plan.known.get(sample.row)) for sample in samples],
    }
    return render(request, "importing/preview.html", context)
