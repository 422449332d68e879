"""A laboratory of two types last week's paper, makes every ordinary mistake, and finds the way back from each."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from io import BytesIO

from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect
from pypdf import PdfReader

from labsite.models import Event, User
from labsite.operations import verifying
from reports.models import Job, Report
from samples.models import Borehole, Delivery, Project, Sample, SampleImport
from samples.services import save_project
from tests.browser.test_batch import enter, expect_saved
from tests.browser.test_custody import PASTE
from tests.browser.test_volume import work
from tests_app.models import Record

TODAY = timezone.localdate()
RECEIVED, MONDAY, TUESDAY = (TODAY - timedelta(back) for back in (10, 8, 7))
DUE = TODAY + timedelta(5)
DELIVERED = [("HK10", "U1"), ("HK2", "U2"), ("HK1", "U3"), ("HK1", "THUA"), ("HK1", "LAC"), ("HK99", "MA")]
WRONG_LIST = "Hố khoan;Số hiệu mẫu;Độ sâu (m)\nHK77;CU;1,8 - 2,0\n"
WHY = {
    "import": "Nhập nhầm bảng kê cũ",
    "sample": "Ghi thừa một mẫu",
    "borehole": "Không có hố khoan này",
    "project": "Tạo trùng công trình",
    "move": "Mẫu của công trình khác",
    "receipt": "Mẫu đến từ tuần trước",
    "cancel": "Khách không yêu cầu giới hạn",
    "hand-over": "Đã chuyển công tác",
    "reopen": "Phiếu mang ngày nhập máy",
    "date": "Lấy ngày theo phiếu giấy",
    "swap": "Gõ lệch một dòng",
    "void": "Kết quả của mẫu khác",
    "due": "Khách lùi hạn nộp",
    "readings": "Mở nhầm phiếu bên cạnh",
}
OWN_APPROVAL = "Phòng chỉ có hai người"


def typed(day):
    return f"{day.day}/{day.month}"


def go(page, name, *subjects):
    page.goto(reverse(name, args=[subject.pk for subject in subjects]))


def send(page, button=".btn-primary", **fields):
    for name, value in fields.items():
        page.locator(f"main [name={name}]:visible").fill(value)
    with page.expect_navigation():
        page.locator(f"main form[method=post] {button}:visible").first.click()
    assert page.locator(".alert-danger, .invalid-feedback").all_inner_texts() == []


def on_ticked(page, project, action, query):
    page.goto(reverse("project-tests", args=[project.pk], query=query))
    page.check("[data-select-all]")
    page.get_by_role("button", name=action).click()


def sample(field_number):
    return Sample.objects.get(field_number=field_number)


def moisture(field_number):
    return sample(field_number).records.live().get(test="moisture")


def weigh(page, *percents):
    """Two registered tins of 10 g a sample, each with 20 g of dry soil."""
    expect(page.locator("[data-path='tins.0.number']").first).to_be_focused()
    for percent in percents:
        for tin in ("1", "2"):
            enter(page, tin, f"{30 + percent / 5:.2f}", 30)
    submit_batch(page, len(percents))


def submit_batch(page, ready):
    expect_saved(page)
    expect(page.locator("#ready-count")).to_have_text(str(ready))
    with page.expect_navigation():
        page.keyboard.press("Control+Enter")


def approve_with_the_number_pad(head, *field_numbers):
    for field_number in field_numbers:
        go(head, "sample-review", sample(field_number))
        with head.expect_navigation():
            head.keyboard.press("+")


def register_with_mistakes(lab, head):
    go(head, "project-receive", lab.project)
    lines = [f"{hole}\t{number}\t{n},8\t{n + 1},0\tNguyên trạng\r\n" for n, (hole, number) in enumerate(DELIVERED)]
    head.locator("[data-column=borehole]").first.evaluate(PASTE, "".join(lines))
    with head.expect_navigation():
        head.get_by_role("button", name="(6)").click()
    go(head, "sample-import", lab.project)
    head.set_input_files("[name=file]", {"name": "cũ.csv", "mimeType": "text/csv", "buffer": WRONG_LIST.encode()})
    head.get_by_role("button", name="Đọc tệp").click()
    with head.expect_navigation():
        head.get_by_role("button", name="Nhập vào công trình").click()
    twin = save_project(lab.manager, Project(client=lab.project.client, code="HO-A2", name="Hồ chứa tạo trùng"))

    for name, entry in (
        ("import", SampleImport.objects.get()),
        ("sample", sample("THUA")),
        ("borehole", Borehole.objects.get(name="HK99")),
        ("project", twin),
    ):
        go(head, f"{name}-void", entry)
        send(head, "button", reason=WHY[name])
    go(head, "delivery-correct", Delivery.objects.get(samples=sample("U1")))
    send(head, "button", received_on=typed(RECEIVED), reason=WHY["receipt"])
    go(head, "sample-move", sample("LAC"))
    head.select_option("main [name=project]", str(lab.other_project.pk))
    send(head, "button", reason=WHY["move"])


def order_with_mistakes(lab, head):
    go(head, "project", lab.project)
    head.check("[data-select-all]")
    head.get_by_role("button", name="Yêu cầu thí nghiệm").click()
    for test in ("moisture", "limits"):
        head.check(f"[name=tests][value={test}]")
    head.select_option("[name=assignee]", str(lab.other_technician.pk))
    send(head)
    on_ticked(head, lab.project, "Hủy thí nghiệm", {"test": "limits"})
    send(head, reason=WHY["cancel"])
    on_ticked(head, lab.project, "Sửa thí nghiệm", {"test": "moisture"})
    send(head, due_on=f"{DUE:%d/%m/%Y}", reason=WHY["due"])
    assert set(Record.objects.live().values_list("due_on", flat=True)) == {DUE}

    go(head, "user", lab.other_technician)
    head.get_by_role("button", name="Vô hiệu hóa").click()
    head.select_option("[name=successor]", str(lab.technician.pk))
    send(head, reason=WHY["hand-over"])


def test_last_weeks_paper_ends_in_a_clean_volume_and_a_full_history(lab, browse):
    User.objects.filter(pk=lab.supervisor.pk).update(is_active=False)
    head, bench = browse(lab.manager), browse(lab.technician)
    head.on("dialog", lambda dialog: dialog.accept())
    register_with_mistakes(lab, head)
    order_with_mistakes(lab, head)

    bench.goto("/equipment/add-many/?kind=tin")
    send(bench, lines="1\t10\n2\t10", calibrated_on=f"{RECEIVED - timedelta(30):%d/%m/%Y}")
    # The date is left at today's. U3 gets a stranger's readings, and U2 and U1 get each other's.
    bench.goto("/batches/?mine=on")
    bench.get_by_role("button", name="Mở các thí nghiệm đã chọn").click()
    expect(bench.locator("tbody th .muted")).to_contain_text(["HK1 ·", "HK2 ·", "HK10 ·"])
    weigh(bench, 77.5, 21.5, 32.5)
    go(bench, "record-transfer", moisture("U1"))
    bench.check(f"[name=other][value^='{moisture('U2').pk}:']")
    send(bench, reason=WHY["swap"])
    bench.goto("/batches/?mine=on")
    bench.get_by_role("button", name="Mở các thí nghiệm đã chọn").click()
    submit_batch(bench, 2)
    head.goto("/queue/")
    expect(head.locator(".lines tbody tr").first).to_contain_text(f"{TODAY:%d/%m/%Y}")
    approve_with_the_number_pad(head, "U3", "U2", "U1")

    wrong = moisture("U3")
    go(head, "record", wrong)
    with head.expect_navigation():
        head.locator("#reports").get_by_role("button").click()
    go(head, "record", wrong)
    head.locator("details:has([value=void]) summary").click()
    send(head, "[value=void]", reason=WHY["void"])
    assert Report.objects.get(record=wrong).state == "withdrawn"
    on_ticked(head, lab.project, "Mở lại phiếu", {"tested_on": typed(TODAY)})
    send(head, reason=WHY["reopen"])

    on_ticked(bench, lab.project, "Sửa thí nghiệm", {"tested_on": typed(TODAY)})
    bench.check("[name=resubmit]")
    send(bench, tested_on=typed(MONDAY), reason=WHY["date"])
    approve_with_the_number_pad(head, "U2", "U1")

    # U3's own sheet was done by the one who has left. It is typed on a neighbour, and the head corrects its date.
    neighbour = lab.ordered(sample=sample("LAC"))
    go(head, "sample-order", sample("U3"))
    head.check("[name=tests][value=moisture]")
    send(head)
    bench.goto(f"/batches/sheet/?record={neighbour.pk}")
    expect(bench.locator("[data-path='tins.0.number']")).to_be_focused()
    bench.select_option("#batch-tester", str(lab.other_technician.pk))
    bench.keyboard.press("PageUp")
    enter(bench, typed(MONDAY), "")
    weigh(bench, 26.5)
    bench.goto(reverse("record-transfer", args=[neighbour.pk], query={"sample": sample("U3").number}))
    bench.check(f"[name=other][value^='{moisture('U3').pk}:']")
    send(bench, reason=WHY["readings"])
    bench.goto(f"/batches/sheet/?record={moisture('U3').pk}")
    submit_batch(bench, 1)
    head.goto(reverse("records-change", query={"record": f"{moisture('U3').pk}:{moisture('U3').version}"}))
    expect(head.locator(".alert-warning")).to_contain_text("không được duyệt")
    head.check("[name=resubmit]")
    send(head, tested_on=typed(TUESDAY), reason=WHY["date"])
    go(head, "sample-review", sample("U3"))
    expect(head.locator("[data-keys='+']")).to_have_count(0)
    go(head, "laboratory")
    head.check("[name=self_approval]")
    send(head)
    go(head, "sample-review", sample("U3"))
    head.fill(".bar [name=reason]", OWN_APPROVAL)
    with head.expect_navigation():
        head.click(".bar [value=stay]")

    go(head, "project", lab.project)
    head.get_by_label("Công trình", exact=True).get_by_role("link", name="Báo cáo").click()
    head.get_by_role("link", name="Phát hành tập báo cáo").click()
    send(head)
    with ThreadPoolExecutor(1) as thread:
        thread.submit(work).result()
    volume = browse(lab.client).request.get(reverse("report-download", args=[Job.objects.get().report_id])).body()
    words = " ".join(" ".join(page.extract_text() for page in PdfReader(BytesIO(volume)).pages).split())

    approved = {each.sample.field_number: each.approved for each in Record.objects.exclude(approved=None)}
    results = {number: (each.reported["moisture"], each.tested_on) for number, each in approved.items()}
    assert results == {"U1": ("21.5", MONDAY), "U2": ("32.5", MONDAY), "U3": ("26.5", TUESDAY)}
    days = (f"{day:%d/%m/%Y}" for day in (RECEIVED, MONDAY, TUESDAY))
    expected = ("21,5", "32,5", "26,5", *days, str(lab.other_technician), OWN_APPROVAL)
    assert [each for each in expected if each not in words] == []
    assert [each for each in ("77,5", "THUA", "LAC", "HK99", "HK77", *WHY.values()) if each in words] == []
    assert words.index("HK1 ") < words.index("HK2 ") < words.index("HK10 ")

    go(head, "project-archive", lab.project)
    send(head)
    head.goto("/projects/")
    expect(head.locator("main")).not_to_contain_text(lab.project.name)

    notes = " ".join(Event.objects.values_list("note", flat=True))
    assert [why for why in (*WHY.values(), OWN_APPROVAL) if why not in notes] == []
    go(head, "record", wrong)
    expect(head.locator(".history")).to_contain_text(WHY["void"])
    assert verifying.run("")[0] == []
