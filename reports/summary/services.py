"""Choosing what a project's table shows, and what its statistics leave out."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from labsite.access import SUPERVISORS
from labsite.history import recorder
from labsite.history.recorder import Action
from labsite.models import User
from labsite.services import Refused, Stale, prose, require, service, writing
from labsite.text import Text, name_key
from reports.models import ColumnSet, TableSettings
from samples.models import Project, Sample
from samples.services import save_project
from tests_app.properties.layers import samples_of
from tests_app.properties.values import PROPERTIES

from . import legend
from .building import build, stored_value
from .columns import IDENTITY_COLUMNS
from .layouts import CONFIDENCES, STATISTICS, Layout, LeftOut, Settings, settings_of

MOST_CUTS = 24
SETTINGS_CHANGED = Action("table.changed", Text("Summary table's settings changed"))
LEFT_OUT = Action("table.left_out", Text("Value left out of the statistics"))
PUT_BACK = Action("table.put_back", Text("Value put back into the statistics"))


@service(SUPERVISORS)
def save_layout(actor: User, project: Project, layout: Layout, seen: int | None = None) -> None:
    """`seen` is the revision of the settings that the user started from."""
    old = settings_of(project)
    if objection := next(_objections(layout), None):
        raise Refused(objection)
    if layout == old.layout:
        return
    if seen is not None and seen != old.number:
        raise Stale(Text("Someone else has just changed the table's settings. Open the page again."))
    _add(project, replace(old, layout=layout))
    recorder.log(actor, SETTINGS_CHANGED, project, note="; ".join(_differences(old.layout, layout)))


@service(SUPERVISORS)
def choose_columns(
    actor: User,
    project: Project,
    layout: Layout,
    of_project: Mapping[str, Any],
    seen: int | None = None,
    keep_as: str = "",
) -> None:
    """`of_project` are the unit, names and rounding, which the project holds for every page and report alike."""
    save_layout(actor, project, layout, seen)
    project = Project.objects.get(pk=project.pk)
    for name, value in of_project.items():
        setattr(project, name, value)
    save_project(actor, project)
    if keep_as:
        same = (each for each in ColumnSet.objects.all() if name_key(each.name) == name_key(keep_as))
        kept = next(same, None) or ColumnSet(name=keep_as)
        columns = {name: layout.as_json()[name] for name in ("identity", "cuts", "hidden", "statistics")}
        kept.layout, kept.offered = columns | dict(of_project), True
        recorder.save(actor, kept)


@service(SUPERVISORS)
def retire_set(actor: User, column_set: ColumnSet) -> None:
    """Projects that copied it keep their columns."""
    column_set.offered = False
    recorder.save(actor, column_set)


def leave_out(actor: User, sample: Sample, column: str, reason: str, value: str | None = None) -> None:
    """Of its layer's statistics and design values. Give the `value` that the user saw."""
    require(SUPERVISORS, actor)
    if not (reason := prose(reason)):
        raise Refused(Text("Give a reason."))
    found = _marked(sample, column)  # before the lock, as it works out the whole layer
    if found.left_out or value not in (None, stored_value(found.cell)):
        raise Stale(Text("This value has changed since you opened the page. Look at it again."))
    entry = LeftOut(sample.pk, column, stored_value(found.cell), reason, str(actor))
    with writing():
        old = settings_of(sample.project)
        _add(sample.project, replace(old, left_out=(*_others(old, sample, column), entry)))
        _log(actor, LEFT_OUT, found, reason)


def put_back(actor: User, sample: Sample, column: str) -> None:
    require(SUPERVISORS, actor)
    if not (found := _marked(sample, column)).left_out:
        raise Stale(Text("This value has changed since you opened the page. Look at it again."))
    with writing():
        old = settings_of(sample.project)
        _add(sample.project, replace(old, left_out=_others(old, sample, column)))
        _log(actor, PUT_BACK, found)


def _marked(sample: Sample, column: str) -> legend.Marked:
    project = Project.objects.get(pk=sample.project_id)
    table = build(project, approved_only=True, samples=samples_of(project).filter(layer__samples=sample))
    for found in legend.marked(table):
        if (found.sample, found.measure.key) == (sample, column):
            return found
    raise Refused(Text("Only an approved value that is marked as far from its layer can be left out."))


def _others(settings: Settings, sample: Sample, column: str) -> tuple[LeftOut, ...]:
    return tuple(each for each in settings.left_out if (each.sample, each.column) != (sample.pk, column))


def _log(actor: User, action: Action, found: legend.Marked, reason: str = "") -> None:
    what = Text("{name} = {value}", name=found.name, value=found.cell.content).in_language("vi")
    note = f"{found.sample}, {what}: {reason}" if reason else f"{found.sample}, {what}"
    recorder.log_many(actor, action, [(found.sample, ()), (found.sample.project, ())], note)


def _add(project: Project, settings: Settings) -> None:
    left_out = [each._asdict() for each in settings.left_out]
    layout = settings.layout.as_json()
    TableSettings.objects.create(project=project, number=settings.number + 1, layout=layout, left_out=left_out)


def _objections(layout: Layout) -> Iterator[Text]:
    if not {"borehole", "field_number"} <= set(layout.identity) <= IDENTITY_COLUMNS.keys():
        yield Text("The table needs the borehole and the sample number.")
    if len(layout.cuts) > MOST_CUTS or not all(0.0001 <= size <= 2000 for size in layout.cuts):
        yield Text("Give up to {most} sizes, each from 0.0001 to 2000 mm.", most=MOST_CUTS)
    if len(layout.confidences) != 2 or not set(layout.confidences) <= set(CONFIDENCES):
        yield Text("Choose one of: {values}.", values=CONFIDENCES)
    elif layout.confidences[0] < layout.confidences[1]:
        yield Text("The confidence for limit state I cannot be lower than that for limit state II.")
    limits = (layout.most_physical_variation, layout.most_mechanical_variation)
    if not all(limit is None or 0 < limit <= 1 for limit in limits):
        yield Text("A limit of variation is a ratio over 0 and at most 1, such as 0.15.")


def _differences(old: Layout, new: Layout) -> Iterator[str]:
    """In Vietnamese, as the history's notes are."""

    def shown(layout: Layout) -> dict[str, list[Any]]:
        return {
            "columns": [IDENTITY_COLUMNS[key].heading for key in layout.identity]
            + [PROPERTIES[name].label for name in layout.properties]
            + [label for name, label in STATISTICS.items() if name in layout.statistics],
            "cuts": [float(size) for size in layout.cuts],
            "confidences": list(layout.confidences),
            "limits": [limit or "—" for limit in (layout.most_physical_variation, layout.most_mechanical_variation)],
        }

    before, after = shown(old), shown(new)
    labels = {"cuts": Text("Sizes"), "confidences": Text("Confidences"), "limits": Text("Limits of variation")}
    changes = [
        Text("{what}: {old} → {new}", what=label, old=before[name] or "—", new=after[name] or "—")
        for name, label in labels.items()
        if before[name] != after[name]
    ]
    if added := [each for each in after["columns"] if each not in before["columns"]]:
        changes.append(Text("Now shown: {names}", names=added))
    if removed := [each for each in before["columns"] if each not in after["columns"]]:
        changes.append(Text("No longer shown: {names}", names=removed))
    return (change.in_language("vi") for change in changes)
