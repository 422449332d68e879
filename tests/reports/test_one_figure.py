"""One corrected moisture, and one withdrawal, followed through all that a client or the staff can fetch."""

import io
import re
import zipfile
from dataclasses import dataclass

import pytest
from django.urls import reverse

from labsite.accounts import tokens
from labsite.services import Refused
from reports import files
from reports.models import Kind, Report
from reports.services import issued
from reports.services.sample_sheets import issue_sample_sheet
from reports.services.sheets import issue_sheet
from reports.volumes.issuing import issue_summary, issue_volume
from tests.reports.exports.helpers import fetch, tins, words
from tests.reports.helpers import words_of
from tests.reports.test_tasks import work
from tests.soillab.api.conftest import Caller
from tests_app.services import dependants, workflow
from tests_app.services.storing import fresh

pytestmark = pytest.mark.slow

# By hand: γw = 112.8 / 60 = 1.88. With W = 30.5 %, γc = 1.88 / 1.305 = 1.44; with W = 39.5 %, 1.88 / 1.395 = 1.35.
WRONG, RIGHT = tins("36.1"), tins("37.9")
RINGS = {"specimens": [{"volume": "60", "ring": "40", "total": "152.8"}] * 2}
OLD, NEW = {"30.5", "1.44"}, {"39.5", "1.35"}
FIGURE = re.compile(r"(?<![\d.])(30[.,]5|1[.,]44|39[.,]5|1[.,]35)(?!\d)")
CLIENTS_FILES = ("project-results-csv", "project-ags", "project-xlsx")


def figures(text):
    return {each.replace(",", ".") for each in FIGURE.findall(text)}


@dataclass
class Delivered:
    """A sample whose density borrowed its moisture, issued in every way."""

    lab: object
    visit: object

    def __post_init__(self):
        lab = self.lab
        self.sample = lab.sample()
        self.moisture = lab.approved(sample=self.sample, typed=WRONG)
        self.density = lab.approved("14tcn126-2002.ring", self.sample, RINGS)
        assert self.density.revision.borrowings.exists()
        issue_sample_sheet(lab.supervisor, self.sample)
        issue_volume(lab.supervisor, lab.project)
        self.client, self.api = self.visit(lab.client), Caller(tokens.make(lab.client, "Thiết kế"))

    def current(self, **wanted):
        return list(Report.objects.current().filter(**wanted).order_by("pk"))

    def data_files(self):
        found = {name: fetch(self.client, name, self.lab.project) for name in CLIENTS_FILES}
        return {name: words(each) if "xlsx" in name else each.decode("utf-8-sig") for name, each in found.items()}

    def staff_pages(self):
        staff, project = self.visit(self.lab.supervisor), self.lab.project
        pages = {"sample": self.sample, "project-summary": project, "project-results-csv": project}
        found = {name: re.sub("<[^>]*>", " ", fetch(staff, name, subject).decode()) for name, subject in pages.items()}
        api = Caller(tokens.make(self.lab.supervisor, "Quản lý"))
        values = api(f"GET /samples/{self.sample.pk}/properties")
        return found | {"api": str(values)}


@pytest.fixture
def delivered(lab, visit, settings, english):
    settings.MAIL_IS_SET_UP = True
    lab.project.bilingual = False
    lab.project.save()
    return Delivered(lab, visit)


def test_a_corrected_moisture_leaves_one_figure_everywhere(lab, delivered):
    before = {report: files.sealed(report) for report in delivered.current()}
    assert len(before) == 5 and all(figures(each) <= OLD for each in delivered.data_files().values())
    lab.amended(delivered.moisture, RIGHT)
    assert delivered.current(outdated=False) == []
    for issue, subject in (
        (issue_sheet, delivered.density),
        (issue_sample_sheet, delivered.sample),
        (issue_summary, lab.project),
        (issue_volume, lab.project),
    ):
        with pytest.raises(Refused):
            issue(lab.supervisor, subject, "Sửa độ ẩm")
    assert all(figures(each) <= OLD for each in delivered.data_files().values())

    dependants.update_dependants(lab.supervisor, delivered.sample, "Độ ẩm đã sửa")
    density = fresh(delivered.density)
    workflow.move(lab.supervisor, density, "approve", density.version)
    issue_sample_sheet(lab.supervisor, delivered.sample)
    issue_volume(lab.supervisor, lab.project)

    assert len(delivered.current(outdated=False)) == 5
    with zipfile.ZipFile(
        io.BytesIO(b"".join(delivered.client.get(reverse("project-zip", args=[lab.project.pk]))))
    ) as got:
        pdfs = {name: words_of(got.read(name)) for name in got.namelist()}
    sheets = {
        each.number: words(fetch(delivered.client, "report-xlsx", each))
        for each in delivered.current(sample=delivered.sample)
    }
    for name, text in (pdfs | sheets | delivered.data_files() | delivered.staff_pages()).items():
        # A replacement says what changed, and that is the only place for an old figure.
        found = figures(re.sub(r"[\d,]+( %| g/cm³)? →", "", text))
        assert found <= NEW and "39.5" in found, name
    assert all(files.sealed(report) == content for report, content in before.items())
    states = [each["state"] for each in delivered.api("GET /reports")["items"]]
    assert states == ["replaced"] * 5 + ["issued"] * 5


def test_a_withdrawal_reaches_all_that_carries_the_figure(lab, delivered, mailoutbox, stranger):
    work()
    [sheet] = delivered.current(record=delivered.moisture)
    issued.withdraw(lab.supervisor, sheet, "Lẫn hộp của mẫu khác")

    others = delivered.current()
    assert {each.kind for each in others} == set(Kind.values)
    assert all(each.outdated and each.carries_withdrawn for each in others)
    for name, text in delivered.data_files().items():
        assert figures(text) == set(), name
    for address in (f"samples/{delivered.sample.pk}/properties", f"projects/{lab.project.pk}/summary"):
        answer = Caller(tokens.make(lab.supervisor, address)).send(f"GET /{address}").text
        assert (figures(answer), "1.88" in answer) == (set(), True), address
    assert "1.88" in delivered.data_files()["project-ags"]
    page = fetch(delivered.visit(lab.technician), "sample", delivered.sample).decode()
    assert (set(re.findall("<del>(.*?)</del>", page)), page.count(">Withdrawn<")) == (OLD, 1)
    for report in (sheet, *others):
        assert b"withdrawn" in stranger.get(reverse("report-check", args=[report.token])).content
        assert "THU-HOI" in delivered.client.get(reverse("report-download", args=[report.pk]))["Content-Disposition"]
        assert delivered.client.get(reverse("report-xlsx", args=[report.pk])).status_code != 200
        answer = delivered.api(f"GET /reports/{report.pk}")
        assert answer["state"] == "withdrawn" or answer["carries_withdrawn"]
    portal = fetch(delivered.client, "portal-project", lab.project).decode()
    assert portal.count("Has a withdrawn result") == 4 and "Lẫn hộp của mẫu khác" in portal
    work()
    told = mailoutbox[-1]
    assert "thu hồi" in told.subject and all(each.number in told.body for each in (sheet, *others))
    for issue, subject in (
        (issue_sheet, delivered.density),
        (issue_sample_sheet, delivered.sample),
        (issue_summary, lab.project),
        (issue_volume, lab.project),
    ):
        with pytest.raises(Refused, match="withdrawn"):
            issue(lab.supervisor, subject, "In lại")

    issue_sheet(lab.supervisor, delivered.moisture)
    assert delivered.current(carries_withdrawn=True) == []
    assert [each.kind for each in delivered.current(outdated=True)] == [Kind.VOLUME]
    assert all("30.5" in figures(text) for text in delivered.data_files().values())


def test_a_withdrawn_figure_does_not_return_through_a_copy_once_its_source_is_corrected(lab, delivered):
    [sheet] = delivered.current(record=delivered.moisture)
    issued.withdraw(lab.supervisor, sheet, "Ghi nhầm số cân")
    lab.amended(delivered.moisture, RIGHT)
    for name, text in delivered.data_files().items():
        assert not figures(text) & OLD, name
