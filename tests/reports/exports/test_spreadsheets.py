from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from samples.importing.listing import Options
from samples.importing.reading import read_listing
from tests.reports.exports.helpers import csv_rows, fetch, filled_cells, layer, numbers, tins, words, worksheet
from tests_app import methods
from tests_app.methods.core.soil import CLAY, SAND
from tests_app.sheets.assessment import replay

FORMULAS = ("=1+1", "+84", "-2", "@SUM(A1)", "{=A1}", "<r>&</r>")


def shown(content):
    return {(cell.value, cell.number_format) for cell in filled_cells(content)}


def test_the_summary_has_real_numbers_with_their_printed_digits_and_is_ready_to_print(lab, visit):
    clay = layer(lab, "1")
    for wet in ("34", "36"):
        lab.approved(sample=lab.sample(layer=clay), typed=tins(wet))
    lab.approved("tcvn4198-2014.dry", soil=SAND, reason="Thử")
    content = fetch(visit(lab.technician), "project-xlsx", lab.project)
    assert {(20, "0.0"), (30, "0.0"), (25, "0.0")} <= shown(content)
    sheet = worksheet(content)
    assert (sheet.freeze_panes, sheet.print_title_rows, sheet.page_setup.orientation) == ("E8", "$6:$7", "landscape")
    assert {"A6:D6", "E6:N6"} <= set(map(str, sheet.merged_cells.ranges))


def test_a_row_of_the_summary_is_high_enough_for_its_wrapped_words(lab, visit):
    for name in ("U1", "U2 lấy lại ở đáy hố đào, sau khi đã vét hết bùn và nước đọng"):
        lab.approved(sample=lab.sample(field_number=name))
    sheet = worksheet(fetch(visit(lab.technician), "project-xlsx", lab.project))
    height = {row[1].value[:2]: sheet.row_dimensions[row[1].row].height for row in sheet.iter_rows() if row[1].value}
    assert height["U2"] > 2 * height["U1"]


def test_unapproved_results_are_left_out_or_marked(lab, visit):
    lab.submitted(typed=tins("34"))
    client = visit(lab.technician)
    assert Decimal(20) not in numbers(fetch(client, "project-xlsx", lab.project))
    draft = fetch(client, "project-xlsx", lab.project, provisional="")
    assert (20, '0.0"*"') in shown(draft)
    assert "Draft" in words(draft)


@pytest.mark.parametrize("method_id", methods.methods())
@pytest.mark.slow
def test_a_result_sheet_holds_every_printed_figure(lab, visit, method_id):
    record = lab.approved(method_id, soil=CLAY, reason="Thử")
    content = fetch(visit(lab.technician, "vi"), "record-xlsx", record)
    grid = replay(record.revision).grid()
    printed = [cell for section in grid.sections if section.declared.printed for cell in section.cells]
    wanted = {cell.value for cell in printed if cell.calculated is not None and cell.is_number and cell.value % 100}
    wanted |= {Decimal(text) for text in record.revision.reported.values() if text}
    assert wanted <= set(numbers(content))


def test_a_sheet_is_a_draft_until_it_is_approved(lab, visit):
    client = visit(lab.technician)
    for record in (lab.ordered(), lab.submitted()):
        content = fetch(client, "record-xlsx", record)
        assert "Draft" in words(content)
        assert "Draft" in worksheet(content).oddHeader.right.text
    approved = fetch(client, "record-xlsx", lab.approved())
    assert "Draft" not in words(approved)
    assert {(25.5, "0.0"), (35.2, "0.0"), (35, "0")} <= shown(approved)


def test_text_that_looks_like_a_formula_stays_text_in_every_workbook(lab, visit):
    client = visit(lab.technician)
    for text in FORMULAS:
        record = lab.filled(sample=lab.sample(field_number=text), typed={"remarks": text})
        for name, subject in (("record-xlsx", record), ("record-template", record), ("project-xlsx", lab.project)):
            cells = filled_cells(fetch(client, name, subject))
            assert {cell.data_type for cell in cells if str(cell.value).strip() == text} == {"s"}


@pytest.mark.parametrize(("language", "separator", "depth"), [("vi", ";", "2,00"), ("en", ",", "2.00")])
def test_a_list_follows_the_readers_locale_and_imports_back(lab, visit, language, separator, depth):
    names = ["Mẫu 1", "007", "1-2", "1.10", "3E5", "MAR1", *FORMULAS[:4]]
    for name in names:
        lab.sample(field_number=name, description='Sét; "xám",\n=nâu')
    content = fetch(visit(lab.technician, language), "project-samples-csv", lab.project)
    assert content.startswith(b"\xef\xbb\xbf")
    rows = [list(row.values()) for row in csv_rows(content, separator)]
    assert rows[0][2:4] == ["Mẫu 1", depth]
    assert [row[2] for row in rows[1:]] == [f'="{name}"' for name in names[1:6]] + [f"'{name}" for name in names[6:]]
    assert [sample.sample for sample in read_listing(content, Options()).samples] == names


def test_the_decimal_mark_can_be_chosen_whatever_the_language(lab, visit):
    lab.approved()
    [row] = csv_rows(fetch(visit(lab.technician), "project-results-csv", lab.project, decimal="comma"), ";")
    assert (row["Value"], row["Unit"], row["Counts in the summary table"]) == ("25,5", "%", "Yes")


def test_exports_take_no_more_queries_for_more_samples(lab, visit):
    client = visit(lab.technician)

    def queries():
        lab.approved(), lab.filled()
        with CaptureQueriesContext(connection) as made:
            for name in ("xlsx", "ags", "results-csv", "samples-csv", "template", "data"):
                fetch(client, f"project-{name}", lab.project)
        return len(made)

    queries()
    assert queries() == queries()
