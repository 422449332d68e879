from playwright.sync_api import expect

from tests.cast import MOISTURE
from tests.reports.summary.helpers import COMPRESSION, SHEAR
from tests.tests_app.properties.sheets import layer, limits, moisture, tins
from tests_app.methods.core.soil import CLAY


def test_a_supervisor_settles_a_repeat_and_follows_its_figure_to_the_sheet(lab, browse):
    sample = lab.sample(layer=layer(lab))
    moisture(lab, sample, 21), limits(lab, sample)
    repeat = moisture(lab, sample, 27)
    lab.submitted(MOISTURE, lab.sample(), tins(33))
    page = browse(lab.supervisor)

    page.goto(f"/projects/{lab.project.pk}/summary/")
    expect(page.locator(".summary")).to_contain_text("33,0*")
    page.get_by_role("switch").check()
    expect(page.locator(".summary")).not_to_contain_text("33,0")
    page.get_by_role("link", name=sample.number).click()
    page.get_by_role("row").filter(has_text="27,0").get_by_role("button", name="Chọn lần này").click()
    expect(page.get_by_text("Không dùng", exact=True)).to_be_visible()

    page.goto(f"/projects/{lab.project.pk}/charts/")
    expect(page.locator(".js-plotly-plot")).to_have_count(3)
    page.goto(f"/projects/{lab.project.pk}/summary/")
    page.get_by_role("link", name="27,0").click()
    page.wait_for_url(f"**{repeat.get_absolute_url()}")


def test_what_stays_in_view_hides_no_more_of_a_statistic_than_of_a_sample(lab, browse):
    sample = lab.sample(layer=layer(lab))
    for method in ("tcvn4198-2014.hydrometer", SHEAR, COMPRESSION):
        lab.approved(method, sample, soil=CLAY, reason="Ví dụ")
    page = browse(lab.supervisor, width=1000)
    page.goto(f"/projects/{lab.project.pk}/summary/")
    assert page.locator(".summary").evaluate("table => (table.scrollLeft = 9999, table.scrollLeft)") > 200
    boxes = (page.locator(each).bounding_box() for each in (".sample .second-pinned", ".mean .kept", "thead .kept"))
    assert len({round(box["x"] + box["width"]) for box in boxes}) == 1
