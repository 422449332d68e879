import re
import subprocess
from io import BytesIO

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse
from PIL import Image
from pypdf import PdfReader

from labsite import pdf
from labsite.services import Refused, Stale
from reports import files
from reports.models import Kind, Report, Status
from reports.services.issued import withdraw
from reports.services.sheets import issue_sheet
from reports.summary import printing
from reports.volumes import issuing, pages
from reports.volumes.issuing import issue_summary, issue_volume, preview_summary
from samples.models import Layer
from samples.services import save_layer, save_project
from tests.cast import MOISTURE
from tests.reports.helpers import BLANK_PAGE, CORRECTED, words_of
from tests.tests_app.properties.sheets import limits, stored
from tests_app.methods.core.method import Procedure
from tests_app.services import orders, workflow

pytestmark = pytest.mark.slow


def page_texts(content):
    return [" ".join(page.extract_text().split()) for page in PdfReader(BytesIO(content)).pages]


def bookmarks(reader, entries):
    for entry in entries:
        if isinstance(entry, list):
            yield from bookmarks(reader, entry)
        else:
            yield entry.title, reader.get_destination_page_number(entry)


@pytest.fixture
def quick(meanwhile, monkeypatch):
    """Blank pages, and no charts, whose pages are counted."""
    monkeypatch.setattr(pages, "charts", lambda frame, plan: [])
    return meanwhile


def test_a_summary_in_parts_is_one_sealed_report_numbered_through(lab, monkeypatch):
    monkeypatch.setattr(printing, "ROWS_A_PART", 1)
    lab.approved(), lab.approved()
    report = issue_summary(lab.supervisor, lab.project)
    first, last = page_texts(files.sealed(report))
    assert b"/ByteRange" in files.sealed(report)
    assert all(report.number in text and "Physical properties" in text and "25,5" in text for text in (first, last))
    assert ("Page 1/2" in first, "Page 2/2" in last) == (True, True)
    assert ("Date of issue" in first, "End of report" in first) == (True, False)
    assert all(words in last for words in ("End of report", "Kỹ thuật viên 1", "Giám sát viên 1"))


def test_each_printed_figure_stands_under_its_own_heading(lab):
    sample = lab.sample()
    stored(lab, MOISTURE, sample, moisture="1234.5"), limits(lab, sample, "140.0", "20.0")
    command = ["pdftotext", "-bbox", "-", "-"]
    found = subprocess.run(command, input=preview_summary(lab.project), capture_output=True, check=True).stdout.decode()
    middles = {}
    for left, right, word in re.findall(r'xMin="(.+?)".*?xMax="(.+?)".*?>(.*?)<', found):
        middles.setdefault(word.strip(), (float(left) + float(right)) / 2)
    for heading, figure in {"W": "1234,5", "WL": "140,0", "Wp": "20,0", "Ip": "120,0"}.items():
        assert middles[figure] == pytest.approx(middles[heading], abs=6)  # points: a column has 23


def test_a_preview_is_a_draft_of_approved_values_and_takes_no_number(lab, visit):
    lab.approved(), lab.submitted(typed=CORRECTED)
    address = reverse("summary-preview", args=[lab.project.pk])
    words = words_of(visit(lab.technician).get(address).content)
    assert ("not a report" in words, "25,5" in words, "25,0" in words) == (True, True, False)
    assert (visit(lab.client).get(address).status_code, Report.objects.count()) == (403, 0)


def test_a_volume_has_true_contents_bookmarks_and_page_numbers(lab):
    Image.new("RGB", (40, 20), "teal").save(logo := BytesIO(), "PNG")
    lab.laboratory.logo = logo.getvalue()
    lab.laboratory.save()
    name = "<b>" + "U" * 30
    records = [lab.approved(), lab.approved(sample=lab.sample(field_number=name))]
    lab.submitted()
    volume = issue_volume(lab.supervisor, lab.project)
    texts, reader = page_texts(files.sealed(volume)), PdfReader(BytesIO(files.sealed(volume)))
    # Cover, contents, table, names, one borehole's charts, and two sheets.
    assert [re.search(rf"{volume} - Trang / Page (\d+/\d+)", text)[1] for text in texts] == [
        f"{number}/7" for number in range(1, 8)
    ]
    assert len(reader.get_fields()) == 1
    logos = [[image.indirect_reference.idnum for image in reader.pages[place].images] for place in (0, 2, 5, 6)]
    assert logos == [logos[0][:1]] * 4 != [[]] * 4
    marked = dict(bookmarks(reader, reader.outline))
    for place, record in enumerate(records, 5):
        sheet = record.reports.get()
        assert sheet.number in texts[place]
        assert f"{record.sample} {place + 1}" in texts[1]
        assert [page for title, page in marked.items() if sheet.number in title] == [place]
    assert name in texts[1]
    assert f"({Report.objects.get(kind=Kind.SUMMARY)}) 3" in texts[1]


def test_contents_that_run_over_still_give_true_page_numbers(lab, monkeypatch):
    monkeypatch.setattr(pages, "charts", lambda frame, plan: [])
    monkeypatch.setattr(pdf, "render", lambda html, real=pdf.render: real(html) if "Mục lục" in html else BLANK_PAGE)
    monkeypatch.setattr(pages, "contents", lambda sections, real=pages.contents: [real(sections)[0] * 14])
    sample = lab.approved().sample
    texts = page_texts(files.sealed(issue_volume(lab.supervisor, lab.project)))
    assert (len(texts), f"{sample} 6" in texts[1]) == (6, True)


@pytest.mark.parametrize("issue", [issue_summary, issue_volume])
class TestRefusals:
    def test_only_supervisors_issue(self, lab, issue):
        with pytest.raises(PermissionDenied):
            issue(lab.technician, lab.project)

    def test_nothing_approved(self, lab, issue, english):
        lab.submitted()
        with pytest.raises(Refused, match="no approved results"):
            issue(lab.supervisor, lab.project)

    def test_a_repeat_that_awaits_a_choice_is_named(self, lab, issue, english):
        lab.approved()
        sample = lab.approved().sample
        lab.approved(sample=sample)
        with pytest.raises(Refused, match=f"counts for: {sample}"):
            issue(lab.supervisor, lab.project)

    def test_a_revision_that_no_longer_calculates_is_named(self, lab, issue, english, monkeypatch):
        record, other = lab.approved(), lab.approved(typed=CORRECTED).revision.readings
        monkeypatch.setattr(Procedure, "run", lambda self, readings, real=Procedure.run, **options: real(self, other))
        with pytest.raises(Refused, match=f"no longer calculate.*{record.sample}"):
            issue(lab.supervisor, lab.project)
        assert not Report.objects.exists()

    def test_a_withdrawn_result_is_not_published_again_unasked(self, lab, issue, report, english):
        withdraw(lab.supervisor, report, "Nhầm mẫu")
        with pytest.raises(Refused, match=f"withdrawn.*{report.record.sample}"):
            issue(lab.supervisor, lab.project)


def test_a_volume_reuses_the_sheets_and_the_table_that_are_up_to_date(lab, report, quick):
    summary = issue_summary(lab.supervisor, lab.project)
    volume = issue_volume(lab.supervisor, lab.project)
    assert (set(volume.parts.all()), Report.objects.count()) == ({report, summary}, 3)
    with pytest.raises(Refused):
        issue_volume(lab.supervisor, lab.project)


def test_a_changed_layer_description_gives_the_volume_a_new_table(lab, quick):
    layer = Layer.objects.create(project=lab.project, name="1")
    lab.approved(sample=lab.sample(layer=layer))
    old = issue_summary(lab.supervisor, lab.project)
    layer.description = "Sét pha"
    layer.save()
    assert issue_volume(lab.supervisor, lab.project).parts.get(kind=Kind.SUMMARY).replaces == old


def flagged():
    return sorted(Report.objects.needing_reissue().values_list("kind", flat=True))


def test_a_layers_description_flags_the_table_and_the_volume_but_no_sheet(lab, quick, visit):
    layer, unused = (Layer.objects.create(project=lab.project, name=name, description="Sét") for name in "12")
    lab.approved(sample=lab.sample(layer=layer))
    volume = issue_volume(lab.supervisor, lab.project)

    def described(layer, description):
        layer.description = description
        save_layer(lab.supervisor, layer)
        return flagged()

    assert described(unused, "Cát") == []
    assert described(layer, "Sét pha") == ["summary", "volume"]
    assert "Layer: 1 (Sét) → 1 (Sét pha)" in visit(lab.technician).get(volume.get_absolute_url()).text
    assert described(layer, "Sét") == []


@pytest.mark.parametrize("column", ["names_by_ip", "names_by_uscs", "names_by_aashto"])
def test_a_naming_column_flags_the_table_and_the_volume_until_they_are_reissued(lab, quick, column):
    lab.approved()
    issue_volume(lab.supervisor, lab.project)
    setattr(lab.project, column, wanted := not getattr(lab.project, column))
    save_project(lab.supervisor, lab.project)
    assert flagged() == ["summary", "volume"]
    changes = issue_volume(lab.supervisor, lab.project).changes
    assert (changes[0]["en"].endswith("No → Yes" if wanted else "Yes → No"), flagged()) == (True, [])


@pytest.mark.parametrize("moment", ["checked", "printed"])
def test_a_layer_described_while_the_table_is_made_stops_it(lab, quick, monkeypatch, moment):
    def describe(*ids):
        layer.description = "Sét pha"
        save_layer(lab.supervisor, layer)

    layer = Layer.objects.create(project=lab.project, name="1")
    lab.approved(sample=lab.sample(layer=layer))
    if moment == "checked":
        monkeypatch.setattr(issuing, "_require_same_figures", describe)
    else:
        quick.append(describe)
    with pytest.raises(Stale):
        issue_summary(lab.supervisor, lab.project)


def test_amendments_with_long_reasons_do_not_stop_a_new_table(lab, quick):
    records = [lab.approved(), lab.approved()]
    old = issue_summary(lab.supervisor, lab.project)
    for record, word in zip(records, ("cân ", "hộp "), strict=True):
        record = workflow.move(lab.supervisor, record, "amend", record.version, word * 300)
        record = workflow.move(lab.technician, record, "submit", record.version)
        workflow.move(lab.supervisor, record, "approve", record.version)
    new = issue_summary(lab.supervisor, lab.project)
    assert (new.replaces, new.reason[:3], new.reason[-4:]) == (old, "cân", "hộp…")


def test_an_amendment_flags_both_and_the_reissue_replaces_every_outdated_part(lab, quick, visit):
    record, kept = lab.approved(), lab.approved()
    old = issue_volume(lab.supervisor, lab.project)
    lab.amended(record, CORRECTED)
    assert flagged() == ["sheet", "summary", "volume"]
    page = visit(lab.supervisor).get(reverse("report-reissue", args=[old.pk]), follow=True).text
    assert ("25.5 % → 25.0 %" in page, "will be issued first in your name: 1" in page) == (True, True)
    new = issue_volume(lab.supervisor, lab.project, replacing=old)
    assert (new.replaces, new.reason) == (old, "Ghi nhầm số cân")
    assert set(old.parts.all()) & set(new.parts.all()) == {kept.reports.get()}
    assert ({part.state for part in new.parts.all()}, Report.objects.needing_reissue().count()) == ({Status.ISSUED}, 0)


def test_later_results_are_mentioned_but_flag_nothing(lab, quick, visit):
    lab.approved()
    volume = issue_volume(lab.supervisor, lab.project)
    lab.approved()
    assert "approved since it was issued: 1" in visit(lab.technician).get(volume.get_absolute_url()).text
    assert not Report.objects.needing_reissue().exists()


@pytest.mark.parametrize("being_amended", [False, True])
def test_choosing_another_repeat_flags_the_table_and_the_volume(lab, quick, being_amended):
    first = lab.approved()
    issue_volume(lab.supervisor, lab.project)
    repeat = lab.approved(sample=first.sample, typed=CORRECTED)
    repeat = orders.choose(lab.supervisor, repeat)
    assert flagged() == ["summary", "volume"]
    if being_amended:
        workflow.move(lab.supervisor, repeat, "amend", repeat.version, "Xem lại")
    orders.choose(lab.supervisor, first)
    assert not Report.objects.needing_reissue().exists()


def test_a_repeat_chosen_while_the_table_is_printed_flags_it_at_once(lab, quick):
    sample = lab.approved().sample
    quick.append(lambda: orders.choose(lab.supervisor, lab.approved(sample=sample, typed=CORRECTED)))
    assert [issue_summary(lab.supervisor, lab.project)] == list(Report.objects.needing_reissue())


@pytest.mark.parametrize(
    "lapse",
    [lambda by, sheet: withdraw(by, sheet, "Nhầm"), lambda by, sheet: issue_sheet(by, sheet.record, "In lại")],
    ids=["withdrawn", "replaced"],
)
class TestASheetThatLapses:
    def test_flags_its_volume(self, lab, report, quick, lapse, visit):
        volume = issue_volume(lab.supervisor, lab.project)
        lapse(lab.supervisor, report)
        withdrawn = Report.objects.filter(state=Status.WITHDRAWN).exists()
        assert flagged() == (["summary", "volume"] if withdrawn else ["volume"])
        assert f"{report} was " in visit(lab.supervisor).get(volume.get_absolute_url()).text

    def test_while_it_is_being_bound_stops_the_volume(self, lab, report, quick, lapse):
        summary = issue_summary(lab.supervisor, lab.project)
        quick.append(lambda: lapse(lab.supervisor, report))
        with pytest.raises(Stale, match=f"{report}|{summary}"):
            issue_volume(lab.supervisor, lab.project)
        assert not Report.objects.published().filter(kind=Kind.VOLUME).exists()


def test_an_open_amendment_stops_a_volume_only_if_its_sheet_is_missing(lab, report, quick, english):
    def amend(record):
        workflow.move(lab.supervisor, record, "amend", record.version, "Xem lại")

    amend(report.record)
    assert report in issue_volume(lab.supervisor, lab.project).parts.all()
    amend(other := lab.approved())
    with pytest.raises(Refused, match=f"amendment is open: {other.sample}"):
        issue_volume(lab.supervisor, lab.project)
