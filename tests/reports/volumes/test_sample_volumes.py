"""Volumes of sample sheets, their choice of contents, and what must not get into any volume."""

import re
from decimal import Decimal
from io import BytesIO

import openpyxl
import pytest
from django.urls import reverse

from labsite.accounts import tokens
from labsite.services import Refused
from reports import files
from reports.models import Job, Kind, Report
from reports.services.issued import withdraw
from reports.services.sheets import issue_sheet
from reports.volumes import jobs, pages
from reports.volumes.issuing import issue_summary, issue_volume
from reports.volumes.plan import Plan
from reports.volumes.status import changes_on_reissue
from samples import services, voiding
from samples.models import LayerRange
from tests.cast import MOISTURE
from tests.reports.exports.helpers import borehole, fetch
from tests.reports.helpers import CORRECTED
from tests.reports.summary.helpers import COMPRESSION, SHEAR, set_on_project, table_of
from tests.reports.volumes.test_volumes import page_texts
from tests.soillab.api.conftest import Caller
from tests.tests_app.properties.sheets import CONE, PYCNOMETER, RING, layer, moisture
from tests_app.methods.core.soil import CLAY
from tests_app.properties.charts import depth_charts
from tests_app.services import orders, workflow

pytestmark = pytest.mark.slow

ORDINARY = (MOISTURE, RING, PYCNOMETER, CONE, "tcvn4198-2014.hydrometer", SHEAR, COMPRESSION)


@pytest.fixture
def quick(meanwhile, monkeypatch):
    monkeypatch.setattr(pages, "charts", lambda frame, plan: [])


def ordinary(lab, **fields):
    sample = lab.sample(**fields)
    for method in ORDINARY:
        lab.approved(method, sample, soil=CLAY, reason="Ví dụ")
    return sample


def kinds(volume):
    return sorted(volume.parts.values_list("kind", flat=True))


def test_eight_ordinary_samples_take_at_most_14_pages_and_each_figure_is_the_same_everywhere(lab, visit):
    set_on_project(lab, stress_unit="kG/cm2", dry_density_places=2)
    holes, layers = [lab.borehole, borehole(lab, "HK2")], [layer(lab, name) for name in "123"]
    samples = [ordinary(lab, borehole=holes[at // 4], layer=layers[at % 4 % 3]) for at in range(8)]
    volume = issue_volume(lab.supervisor, lab.project, contents="samples")
    texts = page_texts(files.sealed(volume))
    assert (len(texts) <= 14, kinds(volume)) == (True, ["sample"] * 8 + ["summary"])
    for page, sample in enumerate(samples, len(texts) - 7):
        assert f"{sample} ({sample.reports.get()}) {page}" in texts[0]
        assert sample.reports.get().number in texts[page - 1]

    sample, table, api = samples[0], table_of(lab), Caller(tokens.make(lab.supervisor, "Thử"), "vi")
    [cells] = [
        row["cells"]
        for block in api(f"GET /projects/{lab.project.pk}/summary")["layers"]
        for row in block["rows"]
        if row["sample"] == sample.pk
    ]
    properties = api(f"GET /samples/{sample.pk}/properties")["properties"]
    on_screen = visit(lab.technician, "vi").get(reverse("project-summary", args=[lab.project.pk])).text
    book = openpyxl.load_workbook(BytesIO(fetch(visit(lab.client, "vi"), "project-xlsx", lab.project)))
    [in_book] = [row for row in book.worksheets[0].iter_rows() if row[1].value == sample.field_number]
    on_sheet, compared = texts[-8].replace("−", "-").split(), set()
    for at, (column, cell) in enumerate(zip(table.columns, cells, strict=True)):
        if not column.measure:
            continue
        name, text, number = column.measure.name, cell["text"], Decimal(cell["number"])
        assert f">{text}<" in on_screen
        if "°" in text:
            assert in_book[at].value.startswith(text)
        else:
            assert f"{in_book[at].value:.{len(in_book[at].number_format.split(chr(34))[0][2:])}f}" == cell["number"]
        if name != "band" or number:  # a sample's sheet starts at its coarsest grain
            assert text in on_sheet, (name, text)
        if name in properties:
            assert properties[name]["reported"] == cell["number"]
            compared.add(name)
    assert compared >= {
        "moisture",
        "dry_density",
        "void_ratio",
        "liquidity_index",
        "cohesion",
        "friction_angle",
        "a_1_2",
    }
    printed_row = " ".join(cell["text"] for column, cell in zip(table.columns, cells, strict=True) if column.measure)
    assert printed_row in re.sub(" ?[†#§]", "", texts[1])

    [*_, cohesion, _slope, _angle] = api(f"GET /projects/{lab.project.pk}/design-values")["layers"][0]["values"]
    design = [cohesion[name] for name in ("standard", "deviation", "variation", "state_1", "state_2")]
    assert any(" ".join(design).replace(".", ",") in text for text in texts)
    assert next(row[4:] for row in book.worksheets[1].values if row[1] == "c") == tuple(map(float, design))


def test_the_pages_offer_sample_sheets_and_a_job_without_contents_binds_every_test(lab, quick, visit):
    lab.approved()
    client, api = visit(lab.supervisor), Caller(tokens.make(lab.supervisor, "Thử"))
    client.post(reverse("volume-issue", args=[lab.project.pk]))
    jobs.run.call(Job.objects.get().pk)
    first = Report.objects.get(kind=Kind.VOLUME)
    assert kinds(first) == ["sample", "summary"]
    asked = {"project": lab.project.pk, "kind": "volume", "replaces": first.pk}
    assert list(api.refused("POST /jobs", asked | {"contents": "samples"})) == ["reason"]
    assert list(api.refused("POST /jobs", asked | {"contents": "all", "sections": ["x"]})) == ["contents", "sections.0"]
    job = api("POST /jobs", asked, 202)
    jobs.run.call(job["id"])
    second = Report.objects.get(replaces=first)
    assert (job["contents"], job["sections"], kinds(second)) == (
        "tests",
        ["summary", "names", "charts"],
        ["sheet", "summary"],
    )


def test_a_volume_holds_only_the_chosen_sections_and_its_reissue_starts_from_them(lab, quick, visit):
    lab.approved(), lab.sample()
    client, address = visit(lab.supervisor), reverse("volume-issue", args=[lab.project.pk])
    client.post(f"{address}?contents=samples&sections=names")
    jobs.run.call(Job.objects.get().pk)
    assert kinds(Report.objects.get(kind=Kind.VOLUME)) == ["sample"]
    assert (client.get(address).context["plan"].sections, client.get(address).context["since"]) == (["names"], [])


@pytest.mark.parametrize("contents", ["samples", "tests"])
def test_a_preview_is_a_draft_and_issues_nothing(lab, visit, contents):
    lab.approved(), lab.submitted(typed=CORRECTED)
    texts = page_texts(
        fetch(visit(lab.technician), "volume-preview", lab.project, contents=contents, sections="summary")
    )
    assert ["not a report" in text for text in (texts[0], *texts[-2:])] == [True] * 3
    assert ("25,5" in texts[-1], "25,0" in texts[-2], Report.objects.count()) == (True, False, 0)


def test_an_amendment_replaces_only_its_own_samples_sheet(lab, quick):
    record, kept = lab.approved(), lab.approved()
    old = issue_volume(lab.supervisor, lab.project, contents="samples")
    lab.amended(record, CORRECTED)
    new = issue_volume(lab.supervisor, lab.project, contents="samples")
    assert (new.replaces, set(old.parts.all()) & set(new.parts.all())) == (old, {kept.sample.reports.get()})


def test_a_repeat_that_was_set_aside_is_marked_on_its_page(lab, monkeypatch):
    monkeypatch.setattr(pages, "charts", lambda frame, plan: [])
    first = issue_sheet(lab.supervisor, lab.approved())
    orders.choose(lab.supervisor, lab.approved(sample=first.sample, typed=CORRECTED))
    *_, aside, counting = page_texts(files.sealed(issue_volume(lab.supervisor, lab.project)))
    assert (first.number in aside, "are not used" in aside, "are not used" in counting) == (True, True, False)


@pytest.mark.parametrize("contents", ["samples", "tests"])
def test_what_is_withdrawn_blocks_a_volume_only_until_it_is_voided(lab, quick, contents, english):
    good, wrong, gone = lab.approved(), lab.approved(), lab.approved()
    withdraw(lab.supervisor, issue_sheet(lab.supervisor, wrong), "Nhầm mẫu")
    with pytest.raises(Refused, match=f"withdrawn.*{wrong.sample}"):
        issue_volume(lab.supervisor, lab.project, contents=contents)
    workflow.move(lab.supervisor, wrong, "void", wrong.version, "Nhầm mẫu")
    voiding.void(lab.supervisor, [gone.sample], "Nhập nhầm")
    volume = issue_volume(lab.supervisor, lab.project, contents=contents)
    assert ([each.record for each in volume.revisions.all()], len(kinds(volume))) == ([good], 2)


def test_a_table_of_release_1_0_stays_up_to_date_until_a_sample_is_added(lab, quick):
    lab.approved()
    report = issue_summary(lab.supervisor, lab.project)
    del report.project_details["table_settings"]
    Report.objects.filter(pk=report.pk).update(project_details=report.project_details, fingerprint="of other columns")
    assert (Plan(lab.project).summary, changes_on_reissue(Plan(lab.project), report)) == (report, [])
    assert (Plan(lab.project).summary_to_bind, Plan(lab.project, "samples").summary_to_bind) == (report, None)
    lab.sample()
    assert Plan(lab.project).summary is None


def test_depth_charts_show_the_boreholes_layers_or_else_how_far_their_samples_reach(lab):
    top, bottom = layer(lab), layer(lab, "2")
    for own in (top, top, bottom):
        moisture(lab, lab.sample(layer=own), 25)

    def bands():
        [[chart]] = depth_charts(Plan(lab.project).samples).values()
        return [(str(each.name)[-1], each.low, each.high) for each in chart.bands]

    assert bands() == [("1", 2, 4.2), ("2", 6, 6.2)]
    LayerRange.objects.create(borehole=lab.borehole, layer=top, depth_from=0, depth_to=5)
    LayerRange.objects.create(borehole=lab.borehole, layer=bottom, depth_from=5, depth_to=30)
    assert bands() == [("1", 0, 5), ("2", 5, 7)]


@pytest.mark.parametrize("correction", ["depth", "layer", "borehole"])
def test_correcting_a_sample_with_no_results_outdates_the_table_that_lists_it(lab, quick, english, correction):
    lab.approved()
    untested = lab.sample(borehole=borehole(lab, "HK2"))
    volume = issue_volume(lab.supervisor, lab.project, contents="samples")
    services.correct_cards(lab.supervisor, [untested], "Không in trong bảng", sampled_by="Tổ khoan 2")
    assert not Report.objects.needing_reissue().exists()

    if correction == "depth":
        services.correct_cards(lab.supervisor, [untested], "Ghi nhầm", depth_to=Decimal("9.5"))
    elif correction == "layer":
        services.put_in_layer(lab.supervisor, [untested], layer(lab, "3a"))
    else:
        untested.borehole.name = "HK2A"
        services.save_borehole(lab.supervisor, untested.borehole)

    assert sorted(each.kind for each in Report.objects.needing_reissue()) == ["summary", "volume"]
    [said] = changes_on_reissue(Plan(lab.project), volume.parts.get(kind="summary"))
    assert {"depth": "9,5", "layer": "3a", "borehole": "HK2A"}[correction] in str(said).partition("→")[2]
    issue_volume(lab.supervisor, lab.project, contents="samples")
    assert not Report.objects.needing_reissue().exists()


@pytest.mark.parametrize(("sections", "outdated"), [(["charts"], ["volume"]), (["summary"], [])])
def test_other_depths_of_a_layer_outdate_a_volume_that_draws_them(lab, quick, sections, outdated):
    lab.approved()
    top = layer(lab)

    def ends_at(depth):
        services.set_layer_ranges(lab.supervisor, lab.borehole, [LayerRange(layer=top, depth_from=0, depth_to=depth)])
        return [each.kind for each in Report.objects.needing_reissue()]

    ends_at(Decimal(8))
    issue_volume(lab.supervisor, lab.project, contents="samples", sections=sections)
    assert (ends_at(Decimal("9.5")), ends_at(Decimal(8))) == (outdated, [])
