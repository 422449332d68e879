"""On old browsers, and after a script error."""

import pytest
from playwright.sync_api import expect

from tests.browser.sheets import cell, expect_status, key_in, open_sheet, result, stored
from tests.tests_app.bench.support import HYDROMETER

# What Chrome 109, Firefox 115 and Safari 15.4 lack between them.
AS_OLD = """
    delete String.prototype.toWellFormed;
    delete Element.prototype.checkVisibility;
    delete Element.prototype.ariaLabel;
    delete Element.prototype.ariaPressed;
    delete HTMLFormElement.prototype.requestSubmit;
    delete AbortSignal.timeout;
    for (const name of ["toSorted", "toReversed", "toSpliced", "with"]) delete Array.prototype[name];
    delete Object.groupBy;
    delete Promise.withResolvers;
"""


def test_an_old_browser_stores_each_reading_in_its_own_cell_and_submits(lab, browse):
    record, page = lab.ordered(), browse(lab.technician)
    page.add_init_script(AS_OLD)
    open_sheet(page, record)
    key_in(page, "", "10", "35", "30", "", "10", "35,2")
    page.keyboard.type("30")
    page.keyboard.press("Control+Enter")
    expect(page.locator("h1 .state")).to_have_text("Chờ duyệt")
    assert [list(tin.values()) for tin in stored(record)["tins"]] == [["10", "35", "30"], ["10", "35,2", "30"]]


FAULTS = {
    "in reading a cell": "String.prototype.replace = () => { throw new Error('fault'); }",
    "in moving on": "Element.prototype.getClientRects = undefined",
    "in saving": "Set = undefined",
    "elsewhere": "addEventListener('keydown', () => Promise.reject(new Error('fault')))",
}


@pytest.mark.parametrize("fault", FAULTS.values(), ids=FAULTS)
def test_after_a_script_error_the_page_never_says_saved(lab, browse, chromium, live_server, fault):
    # A browser of its own, since the usual one fails the test on any script error.
    logged_in = browse(lab.technician).context.storage_state()
    with chromium.new_context(base_url=live_server.url, storage_state=logged_in) as context:
        page = open_sheet(context.new_page(), lab.ordered())
        cell(page, "tins.0.tare").focus()
        page.evaluate(f"() => {{ {fault}; }}")
        key_in(page, "10")
        page.keyboard.press("Control+s")
        expect_status(page, "broken")
        page.wait_for_load_state("networkidle")
        expect(page.locator("#save-status")).to_contain_text("có thể chưa được lưu")


def test_a_date_needs_no_year_and_one_that_is_none_is_not_called_saved(lab, browse):
    record = lab.filled(sample=lab.sample(received_on="2020-01-01"))
    page = browse(lab.technician)
    page.clock.set_fixed_time("2025-01-04T10:00:00")
    open_sheet(page, record)
    cell(page, "tested_on").select_text()
    key_in(page, "16/12")
    expect(cell(page, "tested_on")).to_have_value("16/12/2024")
    expect_status(page, "saved")
    cell(page, "tested_on").select_text()
    key_in(page, "3/15")  # 3/1 was a date, on the way
    expect_status(page, "date")
    page.keyboard.press("Control+s")
    expect(result(page, "moisture")).to_have_text("25,5")
    stored(record)
    assert str(record.revision.tested_on) == "2024-12-16"


STABLE = ["ST,GS,+0035.42 g", "S S      35.42 g", "N     +    35.42 g  ", "+    35.4[2] g", "     35.42 g     N"]
STABLE += ["   35.42 g G", "35.42 g NET", "ST,+0035.42", "35.42"]
DOUBTFUL = ["US,GS,+0035.42 g", "S D      35.42 g", "+    35.42    ", "N     +    35.42    ", "     35.42    "]
DOUBTFUL += ["35.42 g ? N", "35.42 g T", "35.42 kg N", "35.42 GN", "35.42 N"]


def test_only_a_stable_weight_in_grams_is_taken_from_a_balance(lab, browse):
    record = lab.ordered()
    page = open_sheet(browse(lab.technician), record)
    taken = {}
    for line in STABLE + DOUBTFUL:
        cell(page, "tins.0.wet").fill(line)
        page.keyboard.press("Enter")
        expect_status(page, "saved")
        problems = record.revision.method.run(stored(record)).problems
        taken[line] = all(each.field != "tins.0.wet" for each in problems) and stored(record)["tins"][0]["wet"]
    assert taken == dict.fromkeys(STABLE, "35.42") | dict.fromkeys(DOUBTFUL, False)


def test_no_reading_of_an_approved_sheet_breaks_over_two_lines_or_has_a_point(lab, browse):
    page = browse(lab.supervisor)
    page.goto(lab.approved(HYDROMETER).get_absolute_url())
    lines = """(cells) => cells.map((cell) => {
        const range = document.createRange();
        range.selectNodeContents(cell);
        return range.getClientRects().length;
    })"""
    assert max(page.locator(".reading-number").evaluate_all(lines)) == 1
    assert "." not in "".join(page.locator(".reading-number").all_inner_texts())
