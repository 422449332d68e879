"""Direct shear and quick compression, one sample to a line."""

from datetime import timedelta

from axe_playwright_python.sync_playwright import Axe
from django.utils import timezone
from playwright.sync_api import expect

from tests.browser.test_batch import cell, expect_saved, lines, open_batch, paste, stored
from tests_app.models import Equipment
from tests_app.services import equipment

SHEAR, QUICK = "tcvn4199-1995.shear", "tcvn4200-2012.quick"
# W = 25 %, γ = 2.00 and ρs = 2.72 give e₀ = 2.72 × 1.25 / 2.00 − 1 = 0.700.
INDEX_VALUES = {"source": "Phòng khác", "moisture": "25", "bulk_density": "2.00", "particle_density": "2.72"}


def register(lab, kind, number, readings):
    item = equipment.save_item(lab.technician, Equipment(kind_id=kind, number=number))
    equipment.calibrate(lab.technician, item, readings, timezone.localdate() - timedelta(30))


def keys(page, *values):
    page.keyboard.type("".join(f"{value}\n" for value in values))


def test_ten_samples_shear_and_compression_are_typed_and_submitted_with_no_mouse(lab, browse):
    register(lab, "proving_ring", "1", {"ring_factor": "2"})
    register(lab, "oedometer", "7", {"loads": [{"pressure": "400", "deformation": "16"}]})  # 4 divisions for 100 kPa
    samples = [lab.filled("external.values", typed=INDEX_VALUES).sample for _ in range(10)]
    sheared, compressed = ([lab.ordered(method, sample) for sample in samples] for method in (SHEAR, QUICK))
    page = browse(lab.technician)

    open_batch(page, sheared)
    page.keyboard.press("PageUp")
    keys(page, "++", "1", "", "", "")  # the second set of loads, 50 / 100 / 150 kPa, and ring 1
    expect(cell(page, sheared[0], "specimens.0.reading")).to_be_focused()
    for n in range(10):
        keys(page, 15 + n, 20 + n, 25 + n)  # τ = 30, 40, 50 kPa + 2n: c = 20 + 2n, and tan φ = 0.2, or 11.3°
    expect(page.locator("#ready-count")).to_have_text("10")
    expect(lines(page, sheared[9]).locator(".final-figure")).to_have_text(["38,0", "11°18′"])
    page.keyboard.press("Control+Enter")
    expect(page.locator(".alert-success")).to_contain_text("10")

    open_batch(page, compressed)
    page.keyboard.press("PageUp")
    keys(page, "", "", "7", "", "")  # past the loads and β, to oedometer 7
    expect(cell(page, compressed[0], "steps.0.settlement")).to_be_focused()
    for n in range(10):
        keys(page, 42, 64, 108 + 2 * n, 176)  # less the machine's 2, 4, 8 and 16 divisions
    expect(page.locator("#ready-count")).to_have_text("10")
    assert page.evaluate("document.documentElement.scrollWidth") <= 1366
    assert Axe().run(page).violations_count == 0
    page.keyboard.press("Control+Enter")
    expect(page.locator(".alert-success")).to_contain_text("10")

    assert {stored(each).state for each in (*sheared, *compressed)} == {"submitted"}
    assert [stored(each).revision.reported["cohesion"] for each in sheared] == [f"{20 + 2 * n}.0" for n in range(10)]
    # From 100 to 200 kPa the specimen of 20 mm settles 0.40 + 0.02n mm, so a = 1.7 × that / 20 / 0.1 MPa.
    expected = [f"{0.85 * (0.40 + 0.02 * n):.3f}" for n in range(10)]
    assert [stored(each).revision.reported["a_1_2"] for each in compressed] == expected


def test_a_block_of_dial_readings_passes_over_the_loads_and_a_new_choice_spares_lines_with_readings(lab, browse):
    first, second, third = (lab.ordered(SHEAR) for _ in range(3))
    page = browse(lab.technician)
    open_batch(page, [first, second, third])
    expect(cell(page, first, "specimens.0.reading")).to_be_focused()
    paste(page, "30\t50\t70\n31\t51\t71\n")
    expect(lines(page, first)).to_contain_text("Còn thiếu")
    page.fill("[data-shared=ring_factor]", "1,5")
    page.keyboard.press("Enter")
    page.select_option("[data-shared=state]", "saturated")
    page.select_option("[data-shared=preset]", index=1)
    expect(cell(page, third, "specimens.0.normal")).to_have_value("25")
    expect_saved(page)

    done, waiting = stored(second).revision, stored(third).revision
    assert [(row["normal"], row["reading"]) for row in done.typed["specimens"]] == [
        ("100", "31"),
        ("200", "51"),
        ("300", "71"),
    ]
    assert (done.typed["ring_factor"], done.results["state"], waiting.typed["state"]) == ("1,5", "natural", "saturated")
    expect(lines(page, second)).to_contain_text("Riêng dòng này")
