"""One sample's card, and the custody of any number."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from labsite.access import STAFF, SUPERVISORS, Request, allow
from labsite.text import Text
from labsite.web.pages import download, form_page, posted
from samples import custody, printing, services
from samples.forms import DisposalForm, SampleForm, ShelfForm
from samples.models import Sample

from .projects import project_of
from .selection import none_ticked, selection_page, ticked


def sample_of(request: Request, pk: int) -> Sample:
    return get_object_or_404(Sample.objects.visible_to(request.user).select_related("project", "borehole"), pk=pk)


@allow(STAFF)
def add_sample(request: Request, pk: int) -> HttpResponse:
    project = project_of(request, pk)
    return _card_page(request, Sample(project=project), Text("New sample"), project.get_absolute_url())


@allow(STAFF)
def edit_sample(request: Request, pk: int) -> HttpResponse:
    sample = sample_of(request, pk)
    return _card_page(request, sample, Text("Sample card {number}", number=sample), sample.get_absolute_url())


def _card_page(request: Request, sample: Sample, title: Text, back: str) -> HttpResponse:
    def save(form: SampleForm) -> str:
        return services.save_sample(request.user, form.instance, form.cleaned_data.get("reason", "")).get_absolute_url()

    form = SampleForm(request.user, instance=sample, **posted(request))
    template = "samples/sample_form.html"
    return form_page(request, form, save, title=title, back=back, template=template, project=sample.project)


@allow(STAFF)
def scanned(request: Request, number: str) -> HttpResponse:
    """Where a label's QR code leads. Printed labels outlive any release, so this address must never change."""
    return redirect(get_object_or_404(Sample.with_voided.visible_to(request.user), number=number.upper()))


@allow(STAFF)
def labels(request: Request) -> HttpResponse:
    if not (samples := ticked(request)):
        return none_ticked(request)
    return download(printing.labels(request, samples), f"{samples[0]}.pdf", "application/pdf", inline=True)


@allow(STAFF)
def shelve(request: Request) -> HttpResponse:
    samples = ticked(request)
    # A value that the samples differ in is offered blank, and if left so stays as it is.
    values = {name: {getattr(sample, name) for sample in samples} for name in ShelfForm.base_fields}
    shared = {name: found.pop() for name, found in values.items() if len(found) == 1}

    def save(form: ShelfForm) -> None:
        custody.shelve(request.user, samples, **{name: form.cleaned_data[name] for name in form.changed_data})

    return selection_page(
        request,
        samples,
        ShelfForm(initial=shared, **posted(request)),
        save,
        title=Text("Shelf and reserve"),
        introduction="" if len(shared) == len(values) else Text("Where the samples differ, a blank changes nothing."),
    )


@allow(STAFF)
def dispose(request: Request) -> HttpResponse:
    samples = ticked(request)
    return selection_page(
        request,
        samples,
        DisposalForm(**posted(request)),
        lambda form: custody.dispose(request.user, samples, **form.cleaned_data),
        title=Text("Dispose of samples"),
        introduction=Text("No test can be ordered on a sample once it is disposed of. Its results stay on file."),
        button=Text("Dispose of"),
    )


@allow(SUPERVISORS)
@require_POST
def undo_disposal(request: Request, pk: int) -> HttpResponse:
    sample = sample_of(request, pk)
    custody.undo_disposal(request.user, sample)
    messages.success(request, str(Text("Saved.")))
    return redirect(sample)
