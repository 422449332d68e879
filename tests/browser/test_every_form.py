from decimal import Decimal

import pytest
from playwright.sync_api import expect

from tests.browser.sheets import cell, expect_status, open_sheet, result
from tests.browser.test_reports import assert_usable
from tests_app import methods
from tests_app.methods.core.cases import shipped_cases
from tests_app.sheets.paths import cell_field, flatten

# One method of each test: for the others, test_every_method.py finds a cell for each reading.
FORMS = {method.test.id: method for method in methods.methods().values()}


def is_typed(method, path):
    field = cell_field(method.readings, path)
    return field is not None and not field.judgement


def expected(method, case):
    if case.expect.get("reported") or "unit" in case.readings:
        return case.expect.get("reported", {})
    results = case.expect.get("results", {})
    return {each.name: each.rounding.text(results[each.name]) for each in method.figures if results.get(each.name)}


def worked_case(method):
    """The shortest one that prints a figure, and that a technician can type."""
    cases = (case for case in shipped_cases() if case.method == method.id and case.expect)
    printing = (case for case in cases if any(expected(method, case).values()))
    typable = (case for case in printing if all(is_typed(method, path) for path in flatten(case.readings)))
    return min(typable, key=lambda case: len(str(case.readings)))


def make_room(page, path):
    """Add rows, the outermost first, until the sheet has this cell."""
    parts = path.split(".")
    for depth in (index for index, part in enumerate(parts) if part.isdecimal()):
        table, row = ".".join(parts[:depth]), ".".join(parts[: depth + 1])
        present = page.locator(f'#sheet [data-path^="{row}."], #sheet [data-path="{row}"]')
        if not present.count():
            page.locator(f'[value="add:{table}"]').first.click()
            expect(present.first).to_be_attached()


@pytest.mark.parametrize("method", FORMS.values(), ids=FORMS)
def test_a_worked_case_typed_into_its_form_shows_the_expected_figures(lab, browse, method):
    case, record = worked_case(method), lab.ordered(method.id)
    page = open_sheet(browse(lab.technician), record)
    for folded in page.locator("#grid details:not([open]) > summary").element_handles():
        folded.click()
    wanted = dict.fromkeys(flatten(record.revision.typed), "") | flatten(method.readings.tidy(case.readings))
    for path, text in wanted.items():
        if not (text or cell(page, path).count()):
            continue
        make_room(page, path)
        widget = cell(page, path).get_attribute("class")
        if "cell-flag" in widget:
            cell(page, path).check()
        elif "cell-choice" in widget:
            cell(page, path).select_option(text)
        else:
            cell(page, path).fill(text.replace(".", ",") if "cell-number" in widget else text)
    page.click("#save")
    expect_status(page, "saved")
    for name, printed in expected(method, case).items():
        if printed is not None:
            [figure] = [figure for figure in method.figures if figure.name == name]
            expect(result(page, name)).to_have_text(f"{figure.rounding.written(Decimal(printed)):f}".replace(".", ","))


@pytest.mark.parametrize("method", ["tcvn4198-2014.hydrometer", "14tcn135-2005.proctor"])
def test_a_sheet_is_accessible_and_fits_a_tablet_at_the_bench_and_in_review(lab, browse, method):
    page = browse(lab.supervisor, width=800)
    for record in (lab.filled(method), lab.submitted(method)):
        page.goto(record.get_absolute_url())
        expect(page.locator("#chart .scatterlayer").first).to_be_attached()
        assert_usable(page)
