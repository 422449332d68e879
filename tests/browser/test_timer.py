import re
from datetime import timedelta
from itertools import combinations

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.utils import timezone
from playwright.sync_api import expect

from tests.tests_app.bench.support import HYDROMETER
from tests_app.models import Record, Stopwatch

RECORD_SOUNDS = """
    window.sounds = [];
    const start = OscillatorNode.prototype.start;
    OscillatorNode.prototype.start = function (at) {
        sounds.push(Math.round(at - this.context.currentTime));
        start.call(this, at);
    };
"""


class Day:
    """The server's clock and each browser's, which stand still until they are moved on together."""

    def __init__(self):
        self.now = timezone.now().replace(microsecond=0)
        self.pages = []

    def open(self, page, *records, wrong_by=timedelta()):
        page.clock.install(time=self.now + wrong_by - timedelta(minutes=1))
        page.clock.pause_at(self.now + wrong_by)
        page.goto("/timer/?" + "&".join(f"record={record.pk}" for record in records), wait_until="networkidle")
        self.pages.append(page)
        return page

    def wait(self, seconds):
        """As for a sleeping tab: no timer fires meanwhile."""
        self.now += timedelta(seconds=seconds)
        for page in self.pages:
            page.clock.fast_forward(seconds * 1000)


@pytest.fixture
def day(lab, monkeypatch, settings):
    settings.SESSION_COOKIE_AGE = 3 * 24 * 3600
    today = Day()
    monkeypatch.setattr(timezone, "now", lambda: today.now)
    return today


def expect_next(page, what, countdown):
    expect(page.locator("#next-what")).to_have_text(what)
    expect(page.locator("#countdown")).to_have_text(countdown)


def expect_saved(page):
    expect(page.locator("#save-status")).to_have_attribute("data-status", "saved")


def cell(page, row, name):
    return page.locator(f'[data-path="observations.{row}.{name}"]')


def begin_stirring(page):
    page.click("#next-action")
    expect(page.locator("#next-what")).to_have_text("Ngừng khuấy")


def read(page, row, reading):
    expect(cell(page, row, "reading")).to_be_focused()
    page.keyboard.type(f"{reading}\n27,5\n")
    expect_saved(page)


def observations(record):
    rows = Record.objects.get(pk=record.pk).revision.typed["observations"]
    return [(row["time"], row["reading"]) for row in rows if "reading" in row]


def test_a_run_stores_true_times_through_the_second_stirring_a_reload_and_a_wrong_clock(lab, browse, day):
    record = lab.ordered(HYDROMETER)
    page = day.open(browse(lab.technician, width=800), record, wrong_by=timedelta(hours=-3))
    expect_next(page, "Bắt đầu khuấy", "Đến giờ")
    page.keyboard.press("Enter")
    expect_next(page, "Ngừng khuấy", "1:00")
    expect_saved(page)
    assert Stopwatch.objects.get().started_at == day.now + timedelta(seconds=60)

    day.wait(70)
    expect_next(page, "Số đọc tại 0:30", "0:20")
    expect(page).to_have_title(re.compile("^0:20 · Số đọc tại 0:30"))
    for row, (seconds, reading) in enumerate([(22, "25"), (28, "24"), (61, "22,5"), (183, "20")]):
        day.wait(seconds)
        read(page, row, reading)
    begin_stirring(page)
    expect_saved(page)
    day.wait(60 + 600)
    page.reload()
    expect_next(page, "Số đọc tại 15:00", "5:00")
    day.wait(420)
    expect_next(page, "Số đọc tại 15:00", "Trễ 2:00")
    page.click("#next-read")
    day.wait(20)
    read(page, 4, "17")

    assert observations(record) == [("32", "25"), ("60", "24"), ("121", "22,5"), ("304", "20"), ("1020", "17")]
    assert page.evaluate("document.documentElement.scrollWidth") <= 800
    page.clock.resume()
    results = Axe().run(page)
    assert results.violations_count == 0, results.generate_report()


def test_a_correction_keeps_its_time_and_a_reading_out_of_turn_keeps_the_planned_one(lab, browse, day):
    record = lab.ordered(HYDROMETER)
    page = day.open(browse(lab.technician), record)
    page.click("[value=release]")
    expect_saved(page)
    day.wait(63)
    read(page, 1, "42")
    day.wait(10)
    page.reload()
    cell(page, 1, "reading").fill("")
    page.keyboard.type("24\n")
    cell(page, 0, "reading").fill("25")
    expect(page.locator("[data-kept]").nth(1)).to_contain_text("giữ thời gian dự kiến")
    cell(page, 3, "reading").fill("20")
    page.keyboard.press("Enter")
    expect_saved(page)
    assert observations(record) == [("30", "25"), ("63", "24"), ("300", "20")]


def test_a_start_made_offline_reaches_the_next_shift_a_day_later(lab, browse, day):
    record = lab.ordered("14tcn129-2002.hydrometer")
    page = day.open(browse(lab.technician), record)
    page.context.set_offline(True)
    page.click("[value=release]")
    day.wait(301)
    expect(cell(page, 3, "reading")).to_be_focused()
    page.keyboard.type("20\n27\n")
    begin_stirring(page)
    expect(page.locator("#save-status")).to_have_attribute("data-status", "offline")
    assert not Stopwatch.objects.exists()
    page.route("**/records/**", lambda route: route.abort())
    page.context.set_offline(False)
    page.reload(wait_until="networkidle")
    page.unroute("**/records/**")
    day.wait(10)
    expect_saved(page)

    day.wait(110 + 24 * 3600 - 10)
    tablet = day.open(browse(lab.other_technician), wrong_by=timedelta(minutes=17))
    expect_next(tablet, "Số đọc tại 24:00:00", "0:10")
    day.wait(13)
    read(tablet, 10, "5")
    assert observations(record) == [("301", "20"), ("86403", "5")]
    day.wait(10)
    expect(cell(page, 10, "reading")).to_have_value("5")


def test_a_full_disk_is_named_and_the_start_is_saved_once_there_is_room(lab, browse, day):
    page = day.open(browse(lab.technician), lab.ordered(HYDROMETER))
    page.route("**/clock/", lambda route: route.fulfill(status=507, json={"message": "Full"}))
    begin_stirring(page)
    expect(page.locator("#save-status")).to_have_attribute("data-status", "full")
    page.unroute("**/clock/")
    day.wait(10)
    expect_saved(page)
    assert Stopwatch.objects.get().started_at == day.now + timedelta(seconds=50)


def test_sounds_are_booked_ahead_for_the_end_of_stirring_and_the_readings(lab, browse, day):
    page = browse(lab.technician)
    page.add_init_script(RECORD_SOUNDS)
    day.open(page, lab.ordered(HYDROMETER))
    begin_stirring(page)
    expect_saved(page)
    day.wait(1)
    expect(page.locator("#sound")).to_be_hidden()
    # The stirring ends at 60 s, and the reading at 90 s has its warning 15 s before. One second may have gone.
    sounds = set(page.evaluate("sounds"))
    assert {60, 75, 90} <= sounds or {59, 74, 89} <= sounds


def test_six_cylinders_that_follow_the_plan_never_need_the_technician_at_once(lab, browse):
    page = browse(lab.technician)
    page.goto("/timer/")
    done = page.evaluate(
        """async () => {
            const { tasksOf } = await import(new URL("schedule.js", document.querySelector("[src*='timer.']").src));
            const times = [30, 60, 120, 300, 900, 1800, 3600, 7200, 10800, 14400];
            const cylinders = [0, 1, 2, 3, 4, 5].map((id) => ({
                id, plan: {times, stirring: 60, restirAfter: 300}, starts: [null, null],
                rows: times.map((time) => ({time, read: false})),
            }));
            const done = [];
            for (let now = 0, task; (task = tasksOf(cylinders, now)[0]); ) {
                const {cylinder, kind, at, row} = task;
                now = at;
                if (kind === "read") cylinder.rows[row].read = true;
                else if (kind !== "release") cylinder.starts[kind === "stir" ? 0 : 1] = now + 60;
                if (kind !== "release") done.push([cylinder.id, kind, now, kind === "read" ? now : now + 60]);
                if (kind === "read") now += 10;
            }
            return done;
        }"""
    )
    assert sum(kind == "read" for _, kind, _, _ in done) == 60
    assert max(begin for _, kind, begin, _ in done if kind == "stir") < 2 * 3600
    for (one, first, _, end), (other, second, begin, _) in combinations(done, 2):
        room = {0: 0, 1: 30, 2: 60}[[first, second].count("read")]
        assert one == other or begin - end > room - 1
