from csp.constants import NONE, SELF, UNSAFE_INLINE
from csp.decorators import csp_replace
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.urls import reverse
from django.views.decorators.clickjacking import xframe_options_sameorigin

from labsite import pdf
from labsite.access import MANAGERS, STAFF, Request, allow
from labsite.text import Text
from labsite.web.pages import download, form_page, posted
from reports.models import Kind, ReportForm, ScannedSignature
from reports.printing.signatures import picture_uri
from reports.services.issuing import SERIES as REPORT_PREFIXES

from . import numbers, services, specimen
from .forms import SignatureForm, StationeryForm

# A printed page carries its own styles. It is shown in a frame of its own, where no script may run.
AS_PRINTED = {"style-src": [SELF, UNSAFE_INLINE], "script-src": [NONE], "frame-ancestors": [SELF]}


@allow(MANAGERS)
def edit(request: Request) -> HttpResponse:
    def save(form: StationeryForm) -> str:
        services.save_form(request.user, form.instance, form.patterns, form.starts)
        return reverse("report-form")

    stored = ReportForm.current()
    return form_page(
        request,
        StationeryForm(instance=ReportForm.current(), **posted(request)),
        save,
        title=Text("Report form"),
        back="",
        template="reports/form.html",
        stored=stored,
        stamp=picture_uri(stored.stamp),
    )


@allow(MANAGERS)
@csp_replace(AS_PRINTED)
@xframe_options_sameorigin
def preview(request: HttpRequest) -> HttpResponse:
    """Of what the page holds, which need not be saved, or even all be right."""
    form = StationeryForm(instance=ReportForm.current(), **posted(request))
    form.is_valid()
    coming = {series.prefix: number for series, number in form.next_numbers().items()}
    html = specimen.html(form.instance, coming[numbers.SAMPLES.prefix], coming[REPORT_PREFIXES[Kind.SAMPLE]])
    if "pdf" in request.GET:
        return download(pdf.render(html), "form.pdf", "application/pdf", inline=True)
    errors = {name: " ".join(map(str, problems)) for name, problems in form.errors.items()}
    on_screen = render_to_string("reports/print/on_screen.html", {"state": {"numbers": coming, "errors": errors}})
    return HttpResponse(html.replace("</head>", f"{on_screen}</head>", 1))


@allow(STAFF)
def my_signature(request: Request) -> HttpResponse:
    if "remove" in request.POST:
        services.set_signature(request.user, b"")
        return redirect("my-signature")

    def save(form: SignatureForm) -> str:
        services.set_signature(request.user, form.cleaned_data["picture"])
        return reverse("my-signature")

    scan = ScannedSignature.objects.filter(user=request.user).first()
    return form_page(
        request,
        SignatureForm(**posted(request)),
        save,
        title=Text("My signature"),
        back=reverse("account"),
        template="reports/my_signature.html",
        picture=picture_uri(scan.picture) if scan else "",
    )
