import re
from html import unescape
from io import BytesIO

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from pypdf import PdfReader

from reports.models import Report
from reports.printing.frame import Frame
from reports.summary import printing, views
from reports.summary.building import build
from reports.summary.table import Mark
from samples.models import Sample
from tests.cast import MOISTURE
from tests.reports.summary.helpers import under
from tests.tests_app.properties.sheets import (
    CONE,
    PYCNOMETER,
    SIEVE,
    curve,
    density,
    layer,
    limits,
    moisture,
    stored,
    tins,
)
from tests_app.methods.core.soil import CLAY
from tests_app.sheets.assessment import replay

BANDS, W = slice(4, 17), 4  # with a curve, and with only a moisture
FULL = {5: 100, 2: 99, 1: 97, 0.5: 94, 0.25: 90, 0.1: 85, 0.05: 79, 0.01: 55, 0.005: 40}


def frame(lab):
    return Frame(lab.laboratory, lab.project, Report(number="TH"))


def texts(row):
    return [str(cell) for cell in row.cells]


def cells_in(html):
    [body] = re.findall(r"</thead>(.*?)</table>", html, re.DOTALL)
    rows = re.findall(r"<tr[^>]*>(.*?)</tr>", re.sub('<td[^>]*"filler"></td>', "", body), re.DOTALL)
    found = ([re.sub("<[^>]+>", "", cell) for cell in re.findall("<t[dh][^>]*>(.*?)</t[dh]>", row)] for row in rows)
    return [[unescape(each).strip() for cell in row for each in cell.split("\t")] for row in found]


@pytest.fixture
def clay(lab):
    sample = lab.sample(layer=layer(lab))
    curve(lab, sample, FULL), moisture(lab, sample, 28), density(lab, sample, 1.92), limits(lab, sample)
    stored(lab, PYCNOMETER, sample, particle_density="2.70")
    stored(lab, "14tcn135-2005.proctor", sample, max_dry_density="1.66", optimum_moisture="19.5")
    return sample


def test_a_row_has_every_column_and_the_table_lists_its_revisions(lab, clay, english):
    table = build(lab.project, approved_only=True)
    [row] = table.blocks[0].rows
    assert " ".join(texts(row)[:-2]) == (
        "HK1 U1 1 2.00–2.20 0.0 0.0 0.0 0.0 1.0 2.0 3.0 4.0 5.0 6.0 24.0 15.0 40.0 "
        "28.0 1.92 1.50 2.70 0.800 44.4 94.5 40.0 20.0 20.0 0.40 1.66 19.5 C1I-S"
    )
    assert len(row.cells) == len(table.columns)
    assert set(table.revisions) == {record.approved for record in clay.records.all()}


@pytest.mark.parametrize("method", ["tcvn4198-2014.hydrometer", "14tcn129-2002.hydrometer"])
def test_bands_have_the_digits_of_their_sheet(lab, sample, method):
    sheet = replay(lab.approved(method, sample, soil=CLAY).revision).outcome.work.tabulations["bands"]
    on_sheet = {str(heading): str(figure) for heading, figure in zip(sheet.headings, sheet.rows[0], strict=True)}
    table = build(lab.project, approved_only=True)
    sand_to_clay = zip(table.columns[BANDS][5:], table.blocks[0].rows[0].cells[BANDS][5:], strict=True)
    assert {str(column.heading): str(cell.content) for column, cell in sand_to_clay}.items() <= on_sheet.items()


def test_bands_merge_where_the_curve_ends_and_stay_out_of_the_separate_bands_statistics(lab, clay, english):
    sand = lab.sample(layer=clay.layer)
    curve(lab, sand, {20: 90, 2: 60, 0.1: 8}, SIEVE)
    table = build(lab.project, approved_only=True)
    [block] = table.blocks
    assert [(str(cell), cell.span) for cell in block.rows[1].cells if cell.span > 1] == [("10.0", 2), ("8.0", 4)]
    assert texts(block.statistics[0])[1:14] == ["1"] * 2 + ["2"] * 7 + ["1"] * 4
    assert {sum(cell.span for cell in row.cells) for row in (*block.rows, *block.statistics)} == {len(table.columns)}


def test_an_outlier_is_marked_and_kept(lab, english):
    own = layer(lab)
    for value in (24, 25, 25, 25, 26, 43):
        moisture(lab, lab.sample(layer=own), value)
    [block] = build(lab.project, approved_only=True).blocks
    assert [row.cells[W].outlier for row in block.rows] == [False] * 5 + [True]
    # The squares about 28 add up to 272, so s = √54.4.
    assert [str(row.cells[W - 3]) for row in block.statistics] == ["6", "24.0", "43.0", "28.0", "7.38", "0.26"]


def test_non_plastic_soil_and_deviations_are_marked(lab, sample):
    lab.approved(CONE, sample, {"non_plastic": True})
    lab.approved(MOISTURE, sample, {"tins": tins(20)["tins"][:1]}, reason="Không đủ đất")
    [row] = (table := build(lab.project, approved_only=True)).rows
    assert (texts(row).count("NP"), under(table, row)["W"].marks) == (3, (Mark.DEVIATION,))


def test_unapproved_values_never_reach_print(lab, sample):
    lab.submitted(sample=sample)
    provisional = build(lab.project, approved_only=False)
    assert provisional.blocks[0].rows[0].cells[W].provisional
    with pytest.raises(ValueError, match="approved"):
        printing.render(frame(lab), provisional)
    assert "25,5" not in "".join(printing.documents(frame(lab), build(lab.project, approved_only=True)))


def test_the_table_names_samples_that_await_a_choice(lab, clay):
    moisture(lab, clay, 30)
    assert build(lab.project, approved_only=True).awaiting_choice == (clay,)


def test_screen_and_pdf_agree_digit_for_digit(lab, clay, visit):
    lab.project.bilingual = False
    table = build(lab.project, approved_only=True)
    page = visit(lab.technician, "vi").get(reverse("project-summary", args=[lab.project.pk]), {"approved": "on"}).text
    [document] = printing.documents(frame(lab), table)
    assert cells_in(page) == cells_in(document)
    text = " ".join(PdfReader(BytesIO(printing.render(frame(lab), table))).pages[0].extract_text().split())
    assert " ".join(cells_in(page)[1][4:30]) in text


def test_each_figure_links_to_its_sheet_and_users_text_stays_text(lab, visit):
    record = moisture(lab, lab.sample(field_number="<b>{x}", layer=layer(lab, "<u>{y}")), 25)
    page = visit(lab.technician).get(reverse("project-summary", args=[lab.project.pk])).text
    assert f'<a href="{record.get_absolute_url()}">25.0</a>' in page
    for html in (page, *printing.documents(frame(lab), build(lab.project, approved_only=True))):
        assert "&lt;b&gt;{x}" in html
        assert "<b>{x}" not in html
        assert "<u>" not in html


def test_a_long_table_keeps_every_row_and_its_headings_on_every_page(lab, monkeypatch):
    monkeypatch.setattr(printing, "ROWS_A_PART", 70)
    Sample.objects.bulk_create(
        Sample(project=lab.project, borehole=lab.borehole, number=str(n), field_number=f"Z{n}", depth_from=n)
        for n in range(126)
    )
    pages = PdfReader(BytesIO(printing.render(frame(lab), build(lab.project, approved_only=True)))).pages
    words = [page.extract_text() for page in pages]
    assert len(pages) > 2
    assert all(page.mediabox.width > page.mediabox.height for page in pages)
    assert all("Borehole" in text for text in words)
    assert re.findall(r"Z\d+", " ".join(words)) == [f"Z{n}" for n in range(126)]


def test_statistics_follow_a_layers_last_page_and_cover_all_of_it(lab, visit, monkeypatch):
    monkeypatch.setattr(views, "ROWS_A_PAGE", 2)
    own, address = layer(lab), reverse("project-summary", args=[lab.project.pk])
    for value in (20, 21, 25):
        moisture(lab, lab.sample(layer=own), value)
    first, second = (visit(lab.technician).get(address, {"page": page, "layer": "x"}).text for page in ("-1", "2"))
    assert ("Mean value" in first, ">22.0<" in second, ">20.0</a>" in second) == (False, True, False)


def test_an_empty_project_says_what_comes_next(lab, visit):
    assert "no samples here yet" in visit(lab.technician).get(reverse("project-summary", args=[lab.project.pk])).text


def test_the_table_can_be_narrowed_to_a_layer(lab, visit):
    own, address = layer(lab), reverse("project-summary", args=[lab.project.pk])
    lab.sample(layer=own), lab.sample(layer=layer(lab, "2")), lab.sample()
    for asked, expected in (({}, ["U1", "U2", "U3"]), ({"layer": own.pk}, ["U1"])):
        assert re.findall(r">(U\d)<", visit(lab.technician).get(address, asked).text) == expected


def test_the_table_takes_the_same_queries_for_more_samples(lab, clay):
    def queries():
        with CaptureQueriesContext(connection) as made:
            list(printing.documents(frame(lab), build(lab.project, approved_only=True)))
        return len(made)

    before = queries()
    for name in "ab":
        limits(lab, lab.sample(layer=layer(lab, name)))
    assert queries() == before
