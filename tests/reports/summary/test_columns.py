"""A project's own choice of columns."""

import re
import subprocess
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from labsite.history import recorder
from labsite.services import Refused, Stale
from reports.models import ColumnSet, Report, TableSettings
from reports.summary import columns, legend, print_columns, services
from reports.summary.layouts import Layout, settings_of
from reports.volumes.issuing import issue_summary, preview_summary
from samples import voiding
from samples.models import Sample
from tests.reports.exports.helpers import borehole
from tests.reports.summary.helpers import choose, column, headings, set_on_project, sheared, table_of, under
from tests.tests_app.properties.sheets import PYCNOMETER, SIEVE, curve, density, layer, moisture, outside, stored
from tests_app.properties.derived import derive_one
from tests_app.properties.names import systems_of


def notes(table):
    return " ".join(map(str, legend.notes(table)))


def test_columns_that_no_sample_fills_are_left_out(lab, english):
    moisture(lab, lab.sample(), 25), lab.sample()
    assert headings(table_of(lab)) == ["Borehole", "Sample no.", "Layer", "Depth", "W"]


def test_bands_are_cut_at_the_projects_sizes_as_far_as_any_curve_reaches(lab, sample, english):
    curve(lab, sample, {10: 100, 1: 60, 0.1: 20}, SIEVE)
    choose(lab, cuts=(10, 10**-0.5, 0.002))
    table = table_of(lab)
    # In log size the second cut lies halfway from 1 to 0.1 mm, so 40 % passes it.
    assert [str(cell) for cell in table.rows[0].cells[4:7]] == ["0.0", "60.0", "40.0"]
    assert [each.startswith(("> 10", "10–0.316", "< 0.316")) for each in headings(table)[4:7]] == [True] * 3


def test_a_project_chooses_its_identity_properties_and_statistics(lab, english):
    first, second = layer(lab), layer(lab, "2")
    for own in (second, first, first):
        moisture(lab, sample := lab.sample(layer=own), 25), outside(lab, sample, organic="4.5")
    choose(lab, identity=("serial", "borehole", "field_number"), hidden=("moisture",), statistics=("mean",))
    table = table_of(lab)
    assert [[str(cell) for cell in row.cells] for row in (*table.rows, *table.blocks[0].statistics)] == [
        ["1", "HK1", "U2", "4.5"],
        ["2", "HK1", "U3", "4.5"],
        ["3", "HK1", "U1", "4.5"],
        ["Mean value", "4.5"],
    ]


def test_shear_has_a_column_for_each_load_in_the_projects_unit(lab, english):
    own = layer(lab)
    sheared(lab, lab.sample(layer=own), 45, 70, 95)
    sheared(lab, lab.sample(layer=own), 20, 30, 40, loads=(50, 100, 150))
    table = table_of(lab)
    assert headings(table)[4:] == ["τ(50)", "τ(100)", "τ(150)", "τ(200)", "τ(300)", "c", "φ"]
    # The slopes are 0.25 and 0.2, or 14.0° and 11.3°, whose mean rounds to 12.7°.
    assert column(table, "φ", [*table.rows, table.blocks[0].statistics[3]]) == ["14°00′", "11°18′", "12°42′"]
    set_on_project(lab, stress_unit="kG/cm2")
    table = table_of(lab)
    assert (column(table, "τ(1)"), column(table, "c")) == (["0.450", "0.300"], ["0.200", "0.100"])
    assert ("taken as 100 kPa" in notes(table), "TCVN 4199" in notes(table)) == (True, True)


def test_unlike_schemes_never_share_a_column_or_a_mean(lab, english):
    own = layer(lab)
    sheared(lab, lab.sample(layer=own), 45, 70, 95, scheme="quick")
    sheared(lab, lab.sample(layer=own), 55, 105, 155, scheme="slow")
    table = table_of(lab)
    places = [at for at, heading in enumerate(headings(table)) if heading == "c"]
    assert {tuple(str(row.cells[at]) for row in table.rows) for at in places} == {("20.0", "–"), ("–", "5.0")}
    assert len({str(table.columns[at].meaning) for at in places}) == 2


def test_e_may_be_worked_from_the_dry_density_as_printed(lab, sample, english):
    moisture(lab, sample, 25), density(lab, sample, 1.83), stored(lab, PYCNOMETER, sample, particle_density="2.70")
    assert column(table_of(lab), "e") == ["0.844"]  # 2.70 / 1.464 − 1
    set_on_project(lab, dry_density_places=2)
    assert (column(table := table_of(lab), "e"), "rounded to 2" in notes(table)) == (["0.849"], True)  # 2.70 / 1.46 − 1


def test_programs_still_get_a_fixed_set_of_columns(lab, sample, english):
    moisture(lab, sample, 25)
    _identity, *figures, _names = columns.groups(systems_of(lab.project))
    [(at, cell)] = columns.figures(derive_one(sample, approved_only=True)).items()
    assert ([each for group in figures for each in group.columns][at].heading, str(cell)) == ("W", "25.0")


def submitted_form(client, lab, start="", **changes):
    address = reverse("summary-settings", args=[lab.project.pk])
    form = client.get(address, {"from": start}).context["form"]
    data = {field.name: field.value() for field in form if field.value() not in (None, False)}
    return client.post(address, data | changes)


def test_a_preset_is_changed_kept_as_a_set_and_used_by_another_project(lab, visit):
    client = visit(lab.supervisor, "vi")
    assert submitted_form(client, lab, "roads", cuts="0,5; 2, 0.075", keep_as="Đường tỉnh").status_code == 302
    lab.project = lab.other_project
    kept = ColumnSet.objects.get()
    assert submitted_form(client, lab, kept.pk).status_code == 302
    lab.project.refresh_from_db()
    assert settings_of(lab.project).layout.cuts == (2, 0.5, 0.075)
    assert [system.id for system in systems_of(lab.project)] == ["tcvn5747", "aashto"]
    assert any("0,075" in event.note for event in recorder.history_of(lab.project))
    client.post(reverse("summary-retire-set", args=[lab.project.pk]), {"set": kept.pk})
    assert kept.name not in client.get(reverse("summary-settings", args=[lab.project.pk])).text


def test_saving_an_untouched_form_changes_nothing(lab, visit):
    assert (submitted_form(visit(lab.supervisor), lab).status_code, TableSettings.objects.count()) == (302, 0)


@pytest.mark.parametrize(
    ("cuts", "words"), [("2; x", "not a number"), ("0", "from 0.0001"), (" ".join(map(str, range(1, 30))), "up to 24")]
)
def test_bad_sizes_are_named_and_kept_on_the_form(lab, visit, cuts, words):
    page = submitted_form(visit(lab.supervisor), lab, cuts=cuts).text
    assert (words in page, f'value="{cuts}"' in page, TableSettings.objects.count()) == (True, True, 0)


def test_only_a_supervisor_saves_and_not_over_someone_elses_change(lab):
    with pytest.raises(PermissionDenied):
        services.save_layout(lab.technician, lab.project, Layout(cuts=(2,)))
    with pytest.raises(Refused):
        choose(lab, confidences=(0.85, 0.95))
    choose(lab, cuts=(2,))
    with pytest.raises(Stale):
        services.save_layout(lab.manager, lab.project, Layout(cuts=(5,)), seen=0)


def test_other_columns_flag_the_issued_table(lab, meanwhile):
    lab.approved()
    report = issue_summary(lab.supervisor, lab.project)
    choose(lab, statistics=())
    assert list(Report.objects.needing_reissue()) == [report]


@pytest.mark.slow
def test_75_columns_are_printed_in_legible_panels_with_each_figure_under_its_heading(lab):
    sample = lab.sample(field_number="LK-KM12+345")
    for start in (0, 1):
        loads = [10 * step for step in range(1, 37)]
        specimens = [{"normal": str(load), "shear": f"{100 * start + 10 + load / 10}"} for load in loads]
        state = ("natural", "saturated")[start]
        for at in range(0, 36, 6):
            own = sample if at == 0 else lab.sample()
            lab.approved(
                "tcvn4199-1995.shear", own, {"unit": "kPa", "state": state, "specimens": specimens[at : at + 6]}
            )
    table = table_of(lab)
    panels = print_columns.panels(table)
    assert (len(table.columns) - 4, len(panels)) == (76, 2)
    assert all(panel.size >= 8 and panel.width <= print_columns.TABLE_WIDTH for panel in panels)
    command = ["pdftotext", "-bbox", "-", "-"]
    found = subprocess.run(command, input=preview_summary(lab.project), capture_output=True, check=True).stdout.decode()
    middles = {}
    for left, right, word in re.findall(r'xMin="(.+?)".*?xMax="(.+?)".*?>(.*?)<', found):
        middles.setdefault(word.strip(), (float(left) + float(right)) / 2)
    assert found.count(">LK-KM12+345<") == 2
    for load in range(20, 361, 10):
        assert middles[f"{10 + load // 10},0"] == pytest.approx(middles[f"τ({load})"], abs=7)


def test_boreholes_and_samples_come_in_natural_order_and_voided_ones_not_at_all(lab, english):
    holes = [borehole(lab, name) for name in ("HK10", "HK2")]
    samples = [
        lab.sample(borehole=hole, depth_from=Decimal(1), field_number=name) for hole in holes for name in ("D10", "D9")
    ]
    moisture(lab, samples[0], 25), moisture(lab, samples[0], 30)
    voiding.void(lab.supervisor, [Sample.objects.get(pk=samples[0].pk)], "Nhập nhầm")
    table = table_of(lab)
    assert [f"{under(table, row)['Borehole']} {under(table, row)['Sample no.']}" for row in table.rows] == [
        "HK2 D9",
        "HK2 D10",
        "HK10 D9",
    ]
    assert (table.awaiting_choice, table.revisions) == ((), ())
