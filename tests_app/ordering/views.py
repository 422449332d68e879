from collections import defaultdict
from collections.abc import Sequence

from django.contrib import messages
from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import render

from labsite.access import STAFF, SUPERVISORS, Request, allow
from labsite.services import writing
from labsite.text import Text
from labsite.web.pages import form_page, page_of, posted
from samples.models import Project, Sample
from samples.services import save_project
from samples.views.projects import project_of
from samples.views.samples import sample_of
from samples.views.selection import MOST_TICKED, selection_page, ticked
from tests_app import methods
from tests_app.models import Record

from . import packages
from .forms import OrderForm, ProjectFilter, StandardsForm, StoreFilter
from .services import Ordered, order_missing

MOST_NAMED = 10


@allow(STAFF)
def project(request: Request, pk: int) -> HttpResponse:
    found = project_of(request, pk)
    filters = ProjectFilter(found, data=request.GET)
    page = page_of(request, filters.samples().select_related("borehole", "layer"), MOST_TICKED)
    cells = defaultdict(list)
    for record in Record.objects.filter(sample__in=page.rows).annotate(tested_on=F("current__tested_on")):
        cells[record.sample_id, record.test].append(record)
    ordered = {test_id for _, test_id in cells}
    tests = [test for test in methods.tests().values() if test.id in ordered]
    context = {
        "title": Text("Samples and tests"),
        "project": found,
        "filters": filters,
        "page": page,
        "tests": tests,
        "rows": [(sample, [cells[sample.pk, test.id] for test in tests]) for sample in page.rows],
    }
    return render(request, "ordering/project.html", context)


@allow(STAFF)
def samples(request: Request) -> HttpResponse:
    filters = StoreFilter(request.GET)
    page = page_of(request, filters.samples(request.user).prefetch_related("project", "borehole"))
    return render(request, "ordering/samples.html", {"title": Text("Samples"), "filters": filters, "page": page})


@allow(SUPERVISORS)
def standards(request: Request, pk: int) -> HttpResponse:
    found = project_of(request, pk)

    def save(form: StandardsForm) -> str:
        found.default_methods |= form.cleaned_data
        save_project(request.user, found)
        return request.path

    return form_page(
        request,
        StandardsForm(found, **posted(request)),
        save,
        title=Text("Standards"),
        back="",
        template="samples/project_form.html",
        introduction=Text("New orders start with these methods. Tests already ordered keep theirs."),
        project=found,
    )


@allow(SUPERVISORS)
def order_on_ticked(request: Request, pk: int) -> HttpResponse:
    found = project_of(request, pk)
    return _order_page(request, found, ticked(request, Sample.objects.filter(project=found)))


@allow(SUPERVISORS)
def order_on_sample(request: Request, pk: int) -> HttpResponse:
    sample = sample_of(request, pk)
    return _order_page(request, sample.project, [sample])


def _order_page(request: Request, project: Project, samples: Sequence[Sample]) -> HttpResponse:
    def order(form: OrderForm) -> None:
        terms = {name: form.cleaned_data[name] for name in ("assignee", "due_on", "beside_other_methods")}
        with writing():
            outcomes = [order_missing(request.user, samples, form.wanted(), **terms)]
            if package := form.chosen_package():
                ticked_tests = {(each.test.id, each.part) for each in form.wanted()}
                rest = [
                    each
                    for each in package.methods_for(project, form.in_use)
                    if (each.test.id, each.part) not in ticked_tests
                ]
                outcomes.append(order_missing(request.user, samples, rest, **terms, only_where_fit=True))
        _announce(request, outcomes)
        if package and (unused := package.not_in_use(form.in_use)):
            messages.warning(request, str(Text("Left out, as no method is in use for them: {tests}.", tests=unused)))

    form = OrderForm(project, packages.on_offer(request.user), **posted(request))
    title = Text("Order tests")
    return selection_page(
        request, samples, form, order, title=title, button=title, done=None, template="ordering/order.html"
    )


def _announce(request: Request, outcomes: Sequence[Ordered]) -> None:
    if count := sum(len(outcome.records) for outcome in outcomes):
        messages.success(request, str(Text("Tests ordered: {count}.", count=count)))
    unfit = defaultdict(list)
    for outcome in outcomes:
        for method, having in outcome.already:
            skipped = Text(
                "{test}: skipped, as already ordered on {samples}.", test=method.test.name, samples=_some(having)
            )
            messages.info(request, str(skipped))
        for method, sample, why in outcome.unfit:
            unfit[method.test.name, str(why)].append(sample)
    for (test, cause), left in unfit.items():
        messages.warning(
            request, str(Text("{test}: left out on {samples}. {cause}", test=test, samples=_some(left), cause=cause))
        )
    if gone := outcomes[0].disposed_of:
        messages.warning(request, str(Text("Skipped, as disposed of: {samples}.", samples=_some(gone))))


def _some(samples: Sequence[Sample]) -> Text | str:
    named = ", ".join(sample.number for sample in samples[:MOST_NAMED])
    more = len(samples) - MOST_NAMED
    return Text("{named} and {more} more samples", named=named, more=more) if more > 0 else named
