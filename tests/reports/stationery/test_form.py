from io import BytesIO

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone
from PIL import Image, ImageDraw

from reports import files
from reports.models import ReportForm, ScannedSignature
from reports.printing.signatures import boxes, picture_uri
from reports.services.sample_sheets import issue_sample_sheet, preview_html
from reports.services.sheets import issue_sheet, prepare_sheet
from reports.stationery import scans, services
from tests_app.services import readings, workflow

pytestmark = pytest.mark.usefixtures("meanwhile")


def scan(ink="navy", paper="#dcd8d0"):
    picture, content = Image.new("RGB", (400, 300), paper), BytesIO()
    ImageDraw.Draw(picture).ellipse((100, 100, 299, 199), outline=ink, width=8)
    picture.save(content, "PNG")
    return SimpleUploadedFile("scan.png", content.getvalue())


def save(lab, visit, **changes):
    """The faults that the page then shows, by field."""
    page = visit(lab.manager)
    form = page.get(reverse("report-form")).context["form"]
    response = page.post(reverse("report-form"), {each.name: each.value() or "" for each in form} | changes)
    return {} if response.status_code == 302 else response.context["form"].errors


def test_numbers_follow_the_laboratorys_pattern_from_where_it_says(lab, visit):
    shared = "{nnn}/{yyyy}/kqtn"
    assert not save(
        lab, visit, pattern_M="tn-{NNNN}", start_M="120", pattern_KQ=shared, pattern_PM=shared, start_KQ="7"
    )
    record, year = lab.approved(), timezone.localdate().year
    reports = [issue_sheet(lab.supervisor, record), issue_sample_sheet(lab.supervisor, record.sample)]
    assert record.sample.number == "TN-0120"
    assert [each.number for each in reports] == [f"007/{year}/KQTN", f"008/{year}/KQTN"]
    assert files.sealed(reports[0]) and reports[0].sealed.name.count("/") == 3


def test_a_number_is_never_given_twice(lab, visit):
    first = lab.sample().number
    assert first in str(save(lab, visit, start_M="1")["start_M"])
    assert not save(lab, visit, pattern_M=first[:5] + "{nnnn}")
    assert lab.sample().number == first[:-1] + "2"


@pytest.mark.parametrize(
    "pattern", ["KQ", "{n}{nn}", "Đ{nnn}", "{day}-{nnn}", "A B{n}", "A" * 25 + "{n}", "M{yy}-{nnn}"]
)
def test_a_pattern_that_cannot_serve_is_refused(lab, visit, pattern):
    assert "pattern_KQ" in save(lab, visit, pattern_KQ=pattern, revision="02")
    assert not ReportForm.objects.exists()


def test_the_form_code_revision_titles_and_accreditation_are_printed(lab, visit):
    lab.laboratory.las_code = "164"
    lab.laboratory.save()
    assert not save(lab, visit, code_KQ="BM.05", revision="03", vi_2="Trưởng phòng TN", vi_3="", vi_4="Giám đốc")
    html = prepare_sheet(lab.supervisor, lab.approved()).html
    assert all(words in html for words in ("LAS-XD 164 · BM.05 · Lần ban hành", ": 03<", "Trưởng phòng TN", "Giám đốc"))
    assert "Người phát hành" not in html


def test_a_scan_is_cut_to_its_ink_and_loses_its_paper():
    drawn = Image.open(BytesIO(scans.as_png(scan()))).convert("RGBA")
    assert drawn.size == (200, 100) and (drawn.getpixel((100, 50))[3], drawn.getpixel((100, 3))[3]) == (0, 255)


@pytest.mark.parametrize("upload", [scan(ink="#dcd8d0"), SimpleUploadedFile("a.png", b"no picture")])
def test_a_blank_or_unreadable_scan_is_refused(upload):
    with pytest.raises(ValidationError):
        scans.as_png(upload)


def test_each_person_uploads_and_removes_their_own_signature(lab, visit):
    page = visit(lab.technician)
    page.post(reverse("my-signature"), {"picture": scan()})
    assert ScannedSignature.objects.exclude(picture=b"").get().user == lab.technician
    page.post(reverse("my-signature"), {"remove": ""})
    assert not ScannedSignature.objects.exclude(picture=b"").exists()


def test_a_signature_is_printed_only_where_its_owner_acted_and_never_on_a_preview(lab, visit):
    people = (lab.technician, lab.other_technician, lab.supervisor, lab.manager)
    for person in people:
        services.set_signature(person, person.username.encode())
    own = {person: [picture_uri(person.username.encode())] for person in people}
    assert not save(lab, visit, new_stamp=scan("red"))
    named = readings.set_particulars(lab.technician, lab.filled(), tester=lab.other_technician)
    named = workflow.move(lab.technician, named, "submit", named.version)
    named, in_person = workflow.move(lab.supervisor, named, "approve", named.version), lab.approved()

    def signed(record):
        return boxes(ReportForm.current(), [record.revision], issue_sheet(lab.manager, record))

    printed = signed(in_person)
    assert [each.scans for each in printed] == [own[each] for each in (people[0], people[2], people[2], people[3])]
    assert [bool(each.stamp) for each in printed] == [False, False, False, True]
    tester = signed(named)[0]
    assert (tester.person, tester.scans) == ("Kỹ thuật viên 2", [])
    assert "data:image" not in preview_html(in_person.sample)
