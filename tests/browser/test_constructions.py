"""Moving a construction on a sheet's chart."""

import re
import subprocess

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from labsite.models import Event
from reports import files
from reports.services.sheets import issue_sheet
from tests.browser.sheets import cell, expect_status, result, stored
from tests.reports.helpers import words_of
from tests_app.services import workflow

CONSOLIDATION, SHEAR = "tcvn4200-2012.consolidation", "tcvn4199-1995.shear"
# With h₀ = 20 mm and e₀ = 1, each mm takes 0.1 off e. The slope grows most at 100 kPa, and is steepest from 200.
STEPS = ((25, "0.10"), (50, "0.25"), (100, "0.45"), (200, "1.25"), (400, "2.25"), (800, "3.20"))
CURVE = {"height": "20", "void_ratio": "1", "steps": [{"pressure": str(p), "settlement": s} for p, s in STEPS]}
ON_A_LINE = {"specimens": [{"normal": str(normal), "shear": str(20 + normal // 4)} for normal in (100, 200, 300)]}


def handle(page, path):
    return page.locator(f'[data-handle="{path}"]')


def centre(locator):
    locator.scroll_into_view_if_needed()
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drawing_of(content):
    return subprocess.run(
        ["pdftocairo", "-svg", "-l", "1", "-", "-"], input=content, capture_output=True
    ).stdout.decode()


def test_a_supervisor_drags_the_knee_and_the_report_draws_the_line(lab, browse):
    record, page = lab.submitted(CONSOLIDATION, typed=CURVE), browse(lab.supervisor)
    page.goto(record.get_absolute_url())
    knee, automatic = handle(page, "knee"), record.revision.reported["preconsolidation"]
    expect(knee).to_have_attribute("aria-valuenow", "100")
    x, y = centre(knee)
    entries = Event.objects.count()

    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 25, y + 40, steps=4)
    expect(result(page, "preconsolidation")).not_to_have_text(automatic)  # before it is let go
    page.mouse.up()
    moved = knee.get_attribute("aria-valuenow")
    expect(cell(page, "knee")).to_have_value(moved)
    expect_status(page, "saved")
    assert 100 < int(moved) < 200
    assert stored(record)["knee"] == moved
    assert any(moved in str(event.changes) for event in Event.objects.order_by("pk")[entries:])
    found = record.revision.reported["preconsolidation"]
    assert int(found) > int(automatic)
    expect(result(page, "preconsolidation")).to_contain_text(found)
    assert Axe().run(page).violations_count == 0

    workflow.move(lab.supervisor, record, "approve", record.version)
    record.refresh_from_db()
    content = files.sealed(issue_sheet(lab.supervisor, record))
    words = words_of(content)
    assert f"Điểm cong nhất được chọn bằng mắt, tại {moved} kPa" in words
    assert f"Pc = {found} kPa" in words
    assert f"Pc = {automatic} kPa" in words
    # The virgin line, and the level, bisector and tangent from the knee, are the only lines in this colour.
    starts = re.findall(r'<path[^>]*rgb\(76\.0[^>]* d="M (\S+ \S+) L \S+ \S+ "', drawing_of(content))
    assert sorted(map(starts.count, set(starts))) == [1, 3]


def test_the_envelope_moves_by_keyboard_asks_for_a_reason_and_can_be_put_back(lab, browse):
    record, page = lab.submitted(SHEAR, typed=ON_A_LINE), browse(lab.supervisor)
    page.goto(record.get_absolute_url())
    expect(result(page, "friction_angle")).to_contain_text("14°00′")  # tan φ = 0.25

    handle(page, "eye_friction_angle").focus()
    page.keyboard.press("Shift+ArrowUp")
    page.keyboard.press("Enter")
    expect(result(page, "friction_angle")).not_to_contain_text("14°00′")
    expect(result(page, "cohesion")).to_contain_text("20,0")
    cell(page, "eye_reason").fill("Mẫu thử 1 bị nứt")
    page.keyboard.press("Tab")
    expect(page.locator("#summary")).to_contain_text("Lý do: Mẫu thử 1 bị nứt")
    expect_status(page, "saved")
    assert float(stored(record)["eye_friction_angle"].replace(",", ".")) > 14

    page.locator(".chart-reset:visible").click()
    expect(result(page, "friction_angle")).to_contain_text("14°00′")
    expect_status(page, "saved")
    assert "eye_friction_angle" not in stored(record)


def test_t90_moves_along_its_own_chart_and_a_technician_has_no_handles(lab, browse):
    record, page = lab.submitted(CONSOLIDATION), browse(lab.supervisor)
    page.goto(record.get_absolute_url())
    before = record.revision.results["steps"][3]
    handle(page, "steps.3.t90").focus()
    for _ in range(3):
        page.keyboard.press("Shift+ArrowRight")
    page.keyboard.press("Enter")
    expect(result(page, "cv")).not_to_contain_text(record.revision.reported["cv"].replace(".", ","))
    expect_status(page, "saved")
    stored(record)
    after = record.revision.results["steps"][3]
    assert before["t90"] < after["t90"] < 2 * before["t90"]
    assert after["t50"] == before["t50"]

    page = browse(lab.technician)
    page.goto(lab.filled(SHEAR).get_absolute_url())
    expect(page.locator(".js-plotly-plot .scatterlayer .point")).to_have_count(3)
    expect(page.locator(".chart-handle")).to_have_count(0)
