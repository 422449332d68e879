from dataclasses import replace

from reports.summary import services
from reports.summary.building import build
from reports.summary.layouts import settings_of

SHEAR, COMPRESSION = "tcvn4199-1995.shear", "tcvn4200-2012.quick"


def sheared(lab, sample, *shears, loads=(100, 200, 300), reason="", **more):
    specimens = [{"normal": str(load), "shear": str(shear)} for load, shear in zip(loads, shears, strict=True)]
    return lab.approved(SHEAR, sample, {"unit": "kPa", "specimens": specimens, **more}, reason=reason)


def choose(lab, **choices):
    services.save_layout(lab.supervisor, lab.project, replace(settings_of(lab.project).layout, **choices))


def set_on_project(lab, **fields):
    services.choose_columns(lab.supervisor, lab.project, settings_of(lab.project).layout, fields)
    lab.project.refresh_from_db()


def table_of(lab):
    return build(lab.project, approved_only=True)


def headings(table):
    return [str(column.heading) for column in table.columns]


def under(table, row):
    """A row's cells by the heading where each starts."""
    found, at = {}, 0
    for cell in row.cells:
        found[headings(table)[at]] = cell
        at += cell.span
    assert at == len(table.columns)
    return found


def column(table, heading, rows=None):
    return [str(under(table, row)[heading]) for row in (table.rows if rows is None else rows)]
