"""A client exports what their current reports print, and nothing else."""

from decimal import Decimal
from io import BytesIO

import openpyxl
import pytest
from django.urls import reverse

from reports.models import Kind
from reports.services import issuing
from reports.services.issued import withdraw
from reports.services.sample_sheets import issue_sample_sheet
from reports.services.sheets import issue_sheet
from samples.services import save_project, save_sample
from tests.reports.exports.helpers import (
    ags_errors,
    ags_groups,
    borehole,
    csv_rows,
    fetch,
    layer,
    numbers,
    tins,
    words,
    worksheet,
)
from tests.reports.helpers import BLANK_PAGE
from tests.reports.summary.helpers import choose, sheared
from tests.tests_app.properties.sheets import density
from tests_app.methods.core.soil import CLAY
from tests_app.services import orders

TEXTS = ("project-ags", "project-samples-csv", "project-results-csv", "project-reports-csv")


def everything(client, project):
    workbook = words(fetch(client, "project-xlsx", project, provisional=""))
    return {"project-xlsx": workbook} | {name: fetch(client, name, project).decode() for name in TEXTS}


def moistures(client, project):
    listed = [row["Value"] for row in csv_rows(fetch(client, "project-results-csv", project))]
    assert listed == [row["LNMC_MC"] for row in ags_groups(fetch(client, "project-ags", project))["LNMC"]]
    return listed


def issue_summary(lab, *records):
    draft = issuing.begin(lab.supervisor, Kind.SUMMARY, lab.project, [record.revision for record in records])
    return issuing.complete(lab.supervisor, draft, BLANK_PAGE)


def test_nothing_that_happens_after_issue_changes_a_clients_exports(lab, visit, tmp_path):
    clay = layer(lab, "2a")
    sample = lab.sample(layer=clay, description="Sét pha")
    record = lab.approved(sample=sample, typed=tins("34"))
    issue_sheet(lab.supervisor, record)
    issue_summary(lab, record)
    client = visit(lab.client)
    before = everything(client, lab.project)
    assert all(sample.field_number in text for text in before.values())

    lab.amended(record, tins("35"))
    orders.choose(lab.supervisor, lab.approved(sample=sample, typed=tins("36")))
    for method_id in ("tcvn4198-2014.hydrometer", "14tcn128-2002.cone", "tcvn4202-1995.ring"):
        lab.approved(method_id, sample, soil=CLAY, reason="Thử")  # these would give it a name and a dry density
    lab.approved(sample=lab.sample(layer=clay, borehole=borehole(lab, "HK9")), typed=tins("37"))
    lab.filled(sample=lab.sample(layer=clay))
    withdraw(lab.supervisor, issue_sheet(lab.supervisor, lab.approved(typed=tins("38"))), "Nhầm mẫu")
    issuing.begin(lab.supervisor, Kind.SHEET, lab.project, [lab.approved(typed=tins("39")).revision])
    sample.description, sample.layer, sample.depth_to = "Ghi chú mới", layer(lab, "3"), Decimal(9)
    save_sample(lab.supervisor, sample, reason="Sửa phiếu mẫu")
    lab.borehole.ground_level = Decimal("12.34")
    lab.borehole.save()
    lab.project.name, lab.project.code, lab.project.names_by_uscs = "Tên mới", "MOI", True
    save_project(lab.supervisor, lab.project)
    choose(lab, hidden=("moisture",))

    assert everything(client, lab.project) == before
    assert moistures(client, lab.project) == ["20.0"]
    assert ags_errors(fetch(client, "project-ags", lab.project), tmp_path) == {}
    staff = everything(visit(lab.technician), lab.project)
    assert all(staff[name] != before[name] for name in before)


def test_a_result_sheet_does_not_give_away_the_layer(lab, visit):
    issue_sheet(lab.supervisor, lab.approved(sample=lab.sample(layer=layer(lab, "zz"))))
    assert not any("zz" in text for text in everything(visit(lab.client), lab.project).values())


def test_a_reissued_sheet_takes_the_place_of_the_old_one(lab, visit):
    record, client = lab.approved(typed=tins("34")), visit(lab.client)
    old = issue_sheet(lab.supervisor, record)
    issue_summary(lab, record)
    record = lab.amended(record, tins("35"))
    assert Decimal(20) in numbers(content := fetch(client, "report-xlsx", old))
    assert Decimal(25) not in numbers(content)
    new = issue_sheet(lab.supervisor, record)
    assert moistures(client, lab.project) == ["25.0"]
    assert client.get(reverse("report-xlsx", args=[old.pk])).status_code == 404
    withdraw(lab.supervisor, new, "Nhầm")
    assert moistures(client, lab.project) == []  # although the summary table still prints the earlier figure
    assert client.get(reverse("report-xlsx", args=[new.pk])).status_code == 404


def test_with_no_report_a_client_gets_no_sample(lab, visit):
    record = lab.approved()
    for text in everything(visit(lab.client), lab.project).values():
        assert record.sample.number not in text
        assert "HK1" not in text


@pytest.mark.parametrize("name", ["project-xlsx", *TEXTS])
def test_other_clients_and_strangers_get_nothing(lab, visit, name):
    address = reverse(name, args=[lab.project.pk])
    assert visit(lab.other_client).get(address).status_code == 404
    assert visit().get(address).status_code == 302


def test_a_client_reaches_no_record_template_or_import(lab, visit):
    record = lab.approved()
    report, client = issue_sheet(lab.supervisor, record), visit(lab.client)
    of_record = [reverse(name, args=[record.pk]) for name in ("record-xlsx", "record-template", "record-workbook")]
    names = ("project-data", "project-template", "project-workbook")
    for address in (*of_record, *(reverse(name, args=[lab.project.pk]) for name in names)):
        assert client.get(address).status_code == 403
    assert visit(lab.other_client).get(reverse("report-xlsx", args=[report.pk])).status_code == 404
    portal = fetch(client, "portal-project", lab.project).decode()
    assert reverse("project-ags", args=[lab.project.pk]) in portal
    assert reverse("report-xlsx", args=[report.pk]) in portal


def test_a_withdrawal_takes_the_figure_and_all_that_was_worked_from_it_out_of_every_export(lab, visit, meanwhile):
    wet = lab.approved(typed=tins("35.14"))
    ring = density(lab, wet.sample, 1.91)  # it borrows W = 25.7 %, and so γc = 1.52
    sheet = issue_sheet(lab.supervisor, wet)
    issue_sheet(lab.supervisor, ring), issue_summary(lab, wet, ring)
    for who in (lab.client, lab.technician):
        before = everything(visit(who), lab.project)
        assert all(each in before[name] for name in ("project-xlsx", "project-ags") for each in ("25.7", "1.52"))
    withdraw(lab.supervisor, sheet, "Nhầm mẫu")
    for who in (lab.client, lab.technician):
        after = everything(visit(who), lab.project)
        assert not any(each in text for text in after.values() for each in ("25.7", "1.52"))
        assert all("1.91" in after[name] for name in ("project-xlsx", "project-ags", "project-results-csv"))
        assert "Holds a withdrawn result" in after["project-reports-csv"]
    page = visit(lab.technician).get(reverse("project-summary", args=[lab.project.pk])).text
    assert ("25.7" in page, "sheets were withdrawn" in page) == (False, True)
    assert visit(lab.client).get(reverse("report-xlsx", args=[ring.reports.get(kind=Kind.SHEET).pk])).status_code != 200


def test_a_sample_sheets_workbook_has_each_test_under_the_names_that_signed_it(lab, visit, meanwhile):
    sample = lab.approved().sample
    sheared(lab, sample, "0.45", "0.70", "0.95", loads=(1, 2, 3), unit="kG/cm2")
    report, client = issue_sample_sheet(lab.supervisor, sample), visit(lab.client)
    lab.technician.full_name = "Tên mới"
    lab.technician.save()
    _moisture, shear = openpyxl.load_workbook(BytesIO(fetch(client, "report-xlsx", report))).worksheets
    said = [value for row in shear.values for value in row if value is not None]
    assert ("Kỹ thuật viên 1" in said, "Tên mới" in said, "° (14°00′)" in said) == (True, False, True)
    assert said[said.index("Cohesion, c") :][1:3] == [0.2, "kG/cm²"]
    rows = csv_rows(fetch(client, "project-results-csv", lab.project))
    listed = {row["Symbol"]: (row["Value"], row["Unit"]) for row in rows}
    assert [listed[each] for each in ("c", "φ", "τ(2)")] == [("0.200", "kG/cm²"), ("14.0", "°"), ("0.700", "kG/cm²")]


def test_a_long_series_is_exported_whole(lab, visit):
    curve = [{"displacement": f"{row / 100:.2f}", "reading": f"{min(row, 300) / 10:.1f}"} for row in range(600)]
    typed = {"ring_factor": "2", "specimens": [{"normal": str(load), "curve": curve} for load in (100, 200, 300)]}
    record = lab.filled("tcvn4199-1995.shear", typed=typed)
    _sheet, series = openpyxl.load_workbook(BytesIO(fetch(visit(lab.technician), "record-xlsx", record))).worksheets
    rows = list(series.values)
    assert (len(rows), rows[-1]) == (602, (5.99, 30, None) * 2 + (5.99, 30))


def test_a_clients_workbook_never_numbers_its_rows_otherwise_than_the_sealed_table(lab, visit, meanwhile):
    choose(lab, identity=("serial", "borehole", "field_number"))
    record, client = lab.approved(), visit(lab.client)
    issue_summary(lab, record)
    assert worksheet(fetch(client, "project-xlsx", lab.project))["A7"].value == "No."
    lab.sample(depth_from=Decimal(0))
    issue_summary(lab, record, lab.approved())
    assert worksheet(fetch(client, "project-xlsx", lab.project))["A7"].value == "Borehole"
