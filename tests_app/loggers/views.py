import csv
import io
from contextlib import suppress
from functools import partial
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import urlencode
from django.views.decorators.http import require_http_methods

from labsite.access import STAFF, Request, allow
from labsite.numbers import NotANumber, parse_number
from labsite.services import Refused
from labsite.tables import LARGEST_MB
from labsite.text import Text
from labsite.web.pages import download, form_page, posted
from samples.importing import uploads
from samples.importing.services import Source
from tests_app.methods.core import series
from tests_app.models import Record, Revision
from tests_app.parameters import whole_number
from tests_app.services.storing import require_editable, with_sheet
from tests_app.sheets import outline, paths
from tests_app.sheets.assessment import assess

from .forms import LoggerForm
from .plan import Plan, plan_import
from .services import import_series
from .target import Target


def _record(request: Request, pk: int) -> Record:
    return get_object_or_404(with_sheet(Record.objects.visible_to(request.user)), pk=pk)


def _target(request: Request, revision: Revision, readings: dict[str, Any]) -> Target:
    if not (target := Target.at(revision.method.readings, readings, request.GET.get("series", ""))):
        raise Http404
    return target


@allow(STAFF)
@require_http_methods(["GET", "HEAD", "POST"])
def import_page(request: Request, pk: int) -> HttpResponse:
    """Takes the file, and then previews it. The choices travel in the address, so what is saved is what was shown."""
    record = _record(request, pk)
    target = _target(request, record.revision, assess(record).readings)
    require_editable(record)
    start = f"{request.path}?{urlencode({'series': target.path})}"
    context: dict[str, Any] = {"record": record, "title": target.name, "back": record.get_absolute_url()}
    if "upload" not in request.GET:
        context |= {"largest_mb": LARGEST_MB, "most_rows": series.MOST_ROWS}
        form, keep = LoggerForm(**posted(request)), partial(_keep, request, target)
        return form_page(request, form, keep, done=None, template="loggers/upload.html", **context)
    if (content := uploads.fetch(request)) is None:
        return redirect(start)
    plan = plan_import(content, target, request.GET.dict())
    if request.method == "POST":
        source, version = Source.of(request.GET.get("name", ""), content), whole_number(request.POST.get("version", ""))
        try:
            import_series(request.user, record, plan, source, version)
        except Refused as refusal:
            context["refusal"] = refusal
        else:
            messages.success(
                request, str(Text("{series}: {rows} rows taken.", series=target.name, rows=len(plan.rows)))
            )
            return redirect(record)
    return render(request, "loggers/preview.html", context | {"plan": plan, "start": start} | _preview(record, plan))


def _keep(request: Request, target: Target, form: LoggerForm) -> str:
    return f"{uploads.keep(request, form)}&{urlencode({'series': target.path})}"


def _preview(record: Record, plan: Plan) -> dict[str, Any]:
    target, typed = plan.target, record.revision.typed
    columns = [column.in_unit(target.unit) for column in target.series.columns.values()]
    held = paths.flatten(typed)
    shown: dict[str, Any] = {
        "columns": columns,
        "ends": [[paths.with_local_mark(row.get(each.name, "")) for each in columns] for row in _ends(plan.rows)],
        "replaces": series.length(paths.value_at(typed, target.path)),
        "beside": [
            (declared.in_unit(target.unit), paths.with_local_mark(held.get(path, "")), paths.with_local_mark(new))
            for path, new in plan.beside.items()
            if (new or path in held) and (declared := paths.cell_field(target.sheet, path))
        ],
    }
    if plan.rows:
        shown |= outline.outline(columns, target.series.packed(plan.rows))
    return shown


def _ends(rows: list[dict[str, str]]) -> list[dict[str, str]]:
    """The first few and the last few, with a blank one for those between."""
    return rows if len(rows) < 9 else [*rows[:4], {}, *rows[-3:]]


@allow(STAFF)
def series_csv(request: Request, pk: int) -> HttpResponse:
    """Every row as stored, since the sheet shows a long series only as a curve."""
    record = _record(request, pk)
    number = whole_number(request.GET.get("revision", str(record.revision.number)))
    revision = get_object_or_404(record.revisions, number=number)
    target = _target(request, revision, revision.readings)
    columns, text = target.series.columns, io.StringIO()
    writer = csv.writer(text)
    writer.writerow(f"{name} ({target.own_unit(column)})" for name, column in columns.items())
    for row in series.unpacked(paths.value_at(revision.typed, target.path)) or ():
        writer.writerow(_plain(row.get(name, "")) for name in columns)
    return download(text.getvalue().encode("utf-8-sig"), f"{record.sample.number} {target.name}.csv", "text/csv")


def _plain(typed: str) -> str:
    """A slip is kept, but never as something that a spreadsheet would run."""
    with suppress(NotANumber):
        return f"{parse_number(typed):f}"
    return typed and f"'{typed}"
