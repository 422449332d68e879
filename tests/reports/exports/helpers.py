import csv
import io
from collections import defaultdict
from decimal import Decimal

import openpyxl
from django.urls import reverse
from python_ags4 import AGS4

from samples.models import Borehole, Layer
from samples.services import save_borehole


def tins(wet):
    """With 20 g of dry soil, the moisture is 5 × (wet − 30) %."""
    return {"tins": [{"tare": "10", "wet": wet, "dry": "30"}] * 2}


def borehole(lab, name, **fields):
    return save_borehole(lab.supervisor, Borehole(project=lab.project, name=name, **fields))


def layer(lab, name):
    return Layer.objects.create(project=lab.project, name=name)


def fetch(client, name, subject, **query):
    response = client.get(reverse(name, args=[subject.pk]), query)
    assert response.status_code == 200
    return response.content


def worksheet(content):
    return openpyxl.load_workbook(io.BytesIO(content)).worksheets[0]


def filled_cells(content):
    return [cell for row in worksheet(content).iter_rows() for cell in row if cell.value is not None]


def numbers(content):
    return [Decimal(str(cell.value)) for cell in filled_cells(content) if cell.data_type == "n"]


def words(content):
    return " ".join(str(cell.value) for cell in filled_cells(content))


def csv_rows(content, separator=","):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig")), delimiter=separator))


def ags_groups(content):
    groups = defaultdict(list)
    for kind, *fields in filter(None, csv.reader(io.StringIO(content.decode("ascii")))):
        if kind == "GROUP":
            [name] = fields
        elif kind == "HEADING":
            headings = fields
        elif kind == "DATA":
            groups[name].append(defaultdict(str, zip(headings, fields, strict=True)))
    return groups


def ags_errors(content, folder):
    (path := folder / "checked.ags").write_bytes(content)
    found = AGS4.check_file(path)
    assert "Summary of data" in found, found
    return {rule: said for rule, said in found.items() if ("Rule" in rule and "FYI" not in rule) or "Error" in rule}
