import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from labsite.history import recorder
from labsite.services import Refused, Stale
from reports.design.layers import designs
from reports.models import Report
from reports.summary import legend, services
from reports.volumes.issuing import issue_summary
from tests.reports.summary.helpers import choose, column, set_on_project, sheared, table_of, under
from tests.tests_app.properties.sheets import density, layer


def lines(lab):
    [design] = designs(table_of(lab))
    return [" ".join(map(str, line.figures)) for part in design.parts for line in part.lines]


@pytest.fixture
def clay(lab):
    """Its points lie 2 kPa above and below τ = 20 + 0.25 σ."""
    own = layer(lab)
    for off, bulk in zip((2, -2) * 3, (1.8, 1.9, 2.0) * 2, strict=True):
        sheared(lab, sample := lab.sample(layer=own), 45 + off, 70 + off, 95 + off), density(lab, sample, bulk)
    return own


def test_a_layers_values_agree_with_a_hand_calculation_at_the_projects_confidences_and_limits(lab, clay, english):
    # γ: σ = 0.0894, and t = 2.01 and 1.16. c and tan φ: στ = √4.5, Δ = 2,160,000, and t = 1.75 and 1.07.
    assert lines(lab) == [
        "6 1.90 0.089 0.05 1.83 1.86",
        "6 1.90 0.089 0.05 1.97 1.94",
        "18 20.0 1.3 0.07 17.7 18.6",
        "18 0.250 0.006 0.02 0.239 0.243",
        "18 14°00′ – – 13°30′ 13°42′",
    ]
    [design] = designs(table_of(lab))
    assert (design.notes, len(design.parts[1].chart.series[-1].points)) == ([], 18)

    choose(
        lab, confidences=(0.98, 0.9), most_physical_variation=0.05, most_mechanical_variation=0.05, hidden=("shear_at",)
    )
    set_on_project(lab, stress_unit="kG/cm2")
    assert lines(lab)[2] == "18 0.200 0.013 0.07 0.170 0.182"  # t = 2.25 and 1.33
    assert list(map(str, designs(table_of(lab))[0].notes)) == [
        "! The variation of c is 0.07, over the project's limit of 0.05."
    ]


def test_few_values_give_a_warning_and_no_design_value_and_each_state_has_its_own_line(lab, english):
    sample = lab.sample(layer=layer(lab))
    sheared(lab, sample, 45, 70, 95), sheared(lab, sample, 30, 50, 70, state="saturated"), density(lab, sample, 1.9)
    sheared(lab, lab.sample(), 90, 95, 99)
    assert [lines(lab)[at] for at in (0, 2, 5)] == ["1 1.90 – – – –", "3 20.0 0.0 0.00 – –", "3 10.0 0.0 0.00 – –"]
    assert len(designs(table_of(lab))[0].notes) == 3


def test_a_marked_value_is_left_out_with_a_reason_until_it_is_put_back_or_changes(lab, clay, visit, meanwhile, english):
    before = lines(lab)[2:]
    record = sheared(lab, odd := lab.sample(layer=clay), 45, 110, 95, reason="Có sạn")
    [marked] = [each for each in legend.marked(table_of(lab)) if each.measure.name == "shear_at"]
    issued = issue_summary(lab.supervisor, lab.project)
    client, address = visit(lab.supervisor), reverse("design-marked", args=[lab.project.pk])
    asked = {"sample": odd.pk, "column": marked.measure.key, "value": marked.value}
    assert "Give a reason" in client.post(address, asked, follow=True).text
    page = client.post(address, asked | {"reason": "<b>Kẹt sạn"}, follow=True).text
    assert "U7, τ(200) = 110.0. Reason: &lt;b&gt;Kẹt sạn" in page

    table = table_of(lab)
    assert (under(table, table.rows[-1])["τ(200)"].signs[-1], column(table, "τ(200)")[-1]) == ("¶", "110.0")
    assert column(table, "τ(200)", table.blocks[0].statistics)[:4] == ["6", "68.0", "72.0", "70.0"]
    assert lines(lab)[2].startswith("20 20.0") and lines(lab)[2:] != before
    assert "Kẹt sạn" in " ".join(map(str, legend.notes(table)))
    assert ("Kẹt sạn" in recorder.history_of(odd)[-1].note, list(Report.objects.needing_reissue())) == (True, [issued])

    client.post(address, asked | {"put_back": "on"})
    assert lines(lab)[2].startswith("21 ")
    services.leave_out(lab.supervisor, odd, marked.measure.key, "Kẹt sạn")
    typed = record.revision.typed
    typed["specimens"][1]["shear"] = "111"
    lab.amended(record, typed)
    assert lines(lab)[2].startswith("21 ")
    with pytest.raises(Stale):
        services.leave_out(lab.supervisor, odd, marked.measure.key, "Kẹt sạn", marked.value)


def test_only_a_supervisor_leaves_out_and_only_what_is_marked(lab, english):
    density(lab, sample := lab.sample(layer=layer(lab)), 1.9)
    key = table_of(lab).columns[4].measure.key
    with pytest.raises(PermissionDenied):
        services.leave_out(lab.technician, sample, key, "Thấp")
    for each in (sample, lab.sample()):
        with pytest.raises(Refused, match="marked as far"):
            services.leave_out(lab.supervisor, each, key, "Thấp")


def test_the_settings_page_takes_a_comma_and_refuses_a_percentage(lab, visit):
    client, address = visit(lab.supervisor, "vi"), reverse("design-settings", args=[lab.project.pk])
    pair = {"first": "0.98", "second": "0.9"}
    assert client.post(address, pair | {"most_physical_variation": "15"}).status_code == 200
    assert client.post(address, pair | {"most_physical_variation": "0,15"}).status_code == 302
    layout = table_of(lab).settings.layout
    assert (layout.confidences, layout.most_physical_variation) == ((0.98, 0.9), 0.15)
    assert all(each in client.get(address).text for each in ('value="0,15"', 'value="0.98" selected'))
