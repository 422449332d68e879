from random import Random

import pytest

from labsite import pdf
from tests_app import methods
from tests_app.bench.blanks import blank_grid, blank_sheets_html
from tests_app.methods.core.soil import CLAY
from tests_app.models import Revision
from tests_app.sheets import paths


@pytest.mark.parametrize("method", methods.methods().values(), ids=methods.methods())
def test_every_method_has_a_blank_sheet_with_each_kind_of_reading_and_nothing_else(method):
    cells = [cell for cell in blank_grid(Revision(method_id=method.id, typed=method.starter)).cells if cell.path]
    example = paths.flatten(method.readings.tidy(method.example(CLAY, Random(1))))
    assert {cell.declared for cell in cells} >= {paths.cell_field(method.readings, path) for path in example}
    assert not any(cell.widget == "figure" or cell.declared.judgement for cell in cells)


def test_a_blank_sheet_has_a_spare_row_and_what_is_typed_already(lab):
    cells = {cell.path: cell.typed for cell in blank_grid(lab.filled().revision).cells}
    assert (cells["tins.1.wet"], cells["tins.2.wet"]) == ("35,2", "")


def test_a_blank_sheet_names_its_sample_in_plain_text_and_its_code_opens_the_record(lab, rf, visit):
    record = lab.ordered(sample=lab.sample(description="<b>Sét pha</b>"))
    address = f"http://testserver/records/{record.pk}/"
    html = blank_sheets_html(rf.get("/"), [record])
    assert record.sample.number in html
    assert "&lt;b&gt;Sét pha" in html
    assert pdf.qr_svg(address) in html
    assert visit(lab.technician).get("/search/", {"q": address}).url == record.get_absolute_url()


@pytest.mark.slow
def test_blank_sheets_print_alone_or_for_a_project(lab, visit):
    records, client = [lab.ordered(), lab.ordered("14tcn126-2002.wax")], visit(lab.technician)
    assert list(client.get("/blank-sheets/", {"project": lab.project.pk}).context["page"].rows) == records
    assert client.get(f"/records/{records[0].pk}/blank/").content.startswith(b"%PDF")
    assert client.get("/blank-sheets/print/", {"record": [each.pk for each in records]}).content.startswith(b"%PDF")
