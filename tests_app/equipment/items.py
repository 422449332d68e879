"""The register, and each item in it."""

from django.contrib import messages
from django.db.models import Count, F, Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from labsite import history
from labsite.access import STAFF, SUPERVISORS, Request, allow
from labsite.history.recorder import Change
from labsite.services import Refused
from labsite.text import Text, composed
from labsite.web.pages import form_page, page_of, posted
from tests_app import methods
from tests_app.models import Calibration, Equipment, ItemUse
from tests_app.models.equipment import Standing, item_key
from tests_app.parameters import whole_number
from tests_app.records.record_history import describe_cell
from tests_app.services import equipment
from tests_app.sheets import paths

from . import pasting
from .calibrations import figures_of
from .forms import ItemForm, ManyForm, NewItemForm

MOST_FLAGS_LISTED = 200


@allow(STAFF)
def register_page(request: Request) -> HttpResponse:
    kinds, visible = methods.equipment_kinds(), Equipment.objects.visible_to(request.user)
    kind, standing = kinds.get(request.GET.get("kind", "")), request.GET.get("standing", "")
    wanted = composed(request.GET.get("find", ""))
    items = visible.with_standing()
    items = items.filter(kind_id=kind.id) if kind else items
    if standing in Standing.values:
        items = items.filter(Q(standing=standing))
    elif not wanted:
        items = items.filter(retired=False)
    if wanted:
        items = items.filter(Q(key__contains=item_key(wanted)) | Q(description__icontains=wanted))
    page = page_of(request, items)
    latest = Calibration.objects.in_bulk([item.calibration_id for item in page.rows if item.calibration_id])
    rows = [(item, latest.get(item.calibration_id)) for item in page.rows]
    counts = dict(visible.filter(retired=False).order_by().values_list("kind_id").annotate(Count("pk")))
    by_standing = visible.with_standing().order_by().values("standing").annotate(count=Count("pk"))  # type: ignore[misc]
    context = {
        "title": Text("Equipment"),
        "page": page,
        "rows": [(item, each, figures_of(item.kind, each) if each else []) for item, each in rows],
        "kinds": [(each, counts.get(each.id, 0)) for each in kinds.values()],
        "kind": kind,
        "plain_kinds": pasting.plain_kinds().values(),
        "standings": Standing.choices,
        "standing": standing,
        "counts": {row["standing"]: row["count"] for row in by_standing},
        "wanted": wanted,
    }
    return render(request, "equipment/register.html", context)


@allow(STAFF)
def item_page(request: Request, pk: int) -> HttpResponse:
    return _show(request, _find(request, pk))


def _find(request: Request, pk: int) -> Equipment:
    return get_object_or_404(Equipment.objects.visible_to(request.user).with_standing(), pk=pk)


def _show(request: Request, item: Equipment, **extra: object) -> HttpResponse:
    uses = ItemUse.objects.visible_to(request.user).filter(equipment=item).order_by("-pk")
    uses = uses.select_related("calibration", "revision__record__sample", "revision__record__project")
    standing = Q(revision__record__current=F("revision")) | Q(revision__record__approved=F("revision"))
    context = {
        "title": item,
        "item": item,
        "calibrations": [(each, figures_of(item.kind, each)) for each in item.calibrations.all()],
        "flagged": uses.flagged()[:MOST_FLAGS_LISTED],
        "page": page_of(request, uses.filter(standing)),
        "entries": history.entries_of(item),
    }
    return render(request, "equipment/item.html", context | extra)


@history.describe.register
def _describe(item: Equipment, change: Change) -> Change:
    if paths.trace(item.kind.readings, change.field):
        return describe_cell(item.kind.readings, change)
    return history.describe_field(Calibration, history.describe_field(Equipment, change))


@allow(STAFF)
def add(request: Request) -> HttpResponse:
    def save(form: NewItemForm) -> str:
        return reverse("equipment-calibrate", args=[equipment.save_item(request.user, form.instance).pk])

    form = NewItemForm(**posted(request), initial={"kind_id": request.GET.get("kind")})
    done = Text("The item is in the register. Now enter its calibration.")
    return form_page(request, form, save, title=Text("Add an item"), back=reverse("equipment-list"), done=done)


@allow(SUPERVISORS)
def edit(request: Request, pk: int) -> HttpResponse:
    item = _find(request, pk)
    title, back = str(item), item.get_absolute_url()

    def save(form: ItemForm) -> str:
        return equipment.save_item(request.user, form.instance).get_absolute_url()

    return form_page(request, ItemForm(**posted(request), instance=item), save, title=title, back=back)


@allow(STAFF)
def add_many(request: Request) -> HttpResponse:
    kinds = pasting.plain_kinds()
    kind = kinds.get(request.GET.get("kind", next(iter(kinds))))
    if kind is None:
        raise Http404
    back = reverse("equipment-list", query={"kind": kind.id})

    def save(form: ManyForm) -> str:
        given = form.cleaned_data
        dates = given["calibrated_on"], given["due_on"]
        added = len(equipment.calibrate_many(request.user, kind.id, given["lines"], *dates, given["certificate"]))
        done = Text("Added: {added}. Calibrated again: {again}.", added=added, again=len(given["lines"]) - added)
        messages.success(request, str(done))
        return back

    return form_page(
        request,
        ManyForm(kind, **posted(request)),
        save,
        title=Text("Many at once: {kind}", kind=kind.name),
        back=back,
        done=None,
        template="equipment/many.html",
        columns=[(field, kind.example.get(name)) for name, field in kind.readings.fields.items()],
    )


@allow(SUPERVISORS)
@require_POST
def keep_copies(request: Request, pk: int) -> HttpResponse:
    item, reason = _find(request, pk), request.POST.get("reason", "")
    uses = list(item.uses.filter(pk__in=[whole_number(given) for given in request.POST.getlist("use")]))
    try:
        equipment.keep_copies(request.user, uses, reason)
    except Refused as refusal:
        return _show(request, item, refusal=refusal, kept_because=reason)
    messages.success(request, str(equipment.COPY_KEPT.label))
    return redirect(uses[0].revision.record if "on_record" in request.POST else item)
