from collections import Counter
from datetime import date
from decimal import Decimal
from random import Random

import pytest
from django.utils import timezone

from reports.exports import ags, ags_tests
from reports.exports.scope import scope_of
from samples.importing.listing import Options
from samples.importing.reading import read_listing
from samples.importing.services import Source, import_samples
from tests.reports.exports.helpers import ags_errors, ags_groups, borehole, tins
from tests_app import methods
from tests_app.methods.core.curve import CurvePoint
from tests_app.methods.core.soil import CLAY, SAND
from tests_app.services import orders, workflow

PROCTOR, OVERSIZE = "14tcn135-2005.proctor", "14tcn135-2005.oversize"


def exported(lab):
    return ags.render(scope_of(lab.supervisor, lab.project))


@pytest.mark.slow
def test_every_method_passes_the_checker_on_clay_and_on_sand(lab, tmp_path):
    for soil in (CLAY, SAND):
        for method_id in methods.methods():
            lab.approved(method_id, soil=soil, reason='Lý do "riêng"\ncó hai dòng')
    content = exported(lab)
    assert ags_errors(content, tmp_path) == {}
    groups, served = ags_groups(content), Counter(method.test.id for method in methods.methods().values())
    by_test = {"LNMC": "moisture", "LDEN": "bulk_density", "LLPL": "limits", "GRAG": "grading", "CMPG": "compaction"}
    assert {name: len(groups[name]) for name in by_test} == {name: 2 * served[test] for name, test in by_test.items()}
    of_one_soil = {"SHBG": 1, "SHBT": 3, "CONG": 2, "CONS": 12, "LUCT": 2, "PTST": 2}
    of_one_soil |= {"TRIG": 1, "TRIT": 3, "TREG": 1, "TRET": 3}
    assert {name: len(groups[name]) / 2 for name in of_one_soil} == of_one_soil
    of_clay, of_sand = groups["LLPL"][: served["limits"]], groups["LLPL"][served["limits"] :]
    assert {(row["LLPL_PL"], row["LLPL_PI"]) for row in of_sand} == {("NP", "")}
    apparatus = {(row["LLPL_TYPE"], row["LLPL_CONE"]) for row in of_clay}
    assert apparatus == {("FALL CONE", "80g/30deg"), ("FALL CONE", "76g/30deg"), ("CASAGRANDE", "")}
    assert all(row["CMPG_TYPE"] in ("2.5KG", "4.5KG") for row in groups["CMPG"])


def test_mechanical_results_go_out_in_the_units_of_ags4_whatever_the_sheets(lab):
    specimens = [{"normal": str(load), "shear": f"{0.2 + load / 4}"} for load in (1, 2, 3)]
    lab.approved("tcvn4199-1995.shear", typed={"unit": "kG/cm2", "specimens": specimens})
    runs = [{"time": "1000", "temperature": "20", "head": "10", "volume": "1.7"}] * 3
    lab.approved("tcvn8723-2012.constant", typed={"length": "10", "area": "100", "runs": runs})
    steps = [{"pressure": "100", "settlement": "2", "t90": "848"}]  # 9.025 × 10⁻⁴ cm²/s
    consolidation = {"height": "20", "void_ratio": "1", "steps": steps}
    record = lab.submitted("tcvn4200-2012.consolidation", typed=consolidation, by=lab.manager, reason="Một cấp")
    workflow.move(lab.supervisor, record, "approve", record.version)
    lab.approved("external.values", typed={"moisture": "25", "source": "Phòng thí nghiệm khác"})
    groups = ags_groups(exported(lab))
    assert [(row["SHBG_PCOH"], row["SHBG_PHI"]) for row in groups["SHBG"]] == [("20.0", "14.0")]
    assert [(row["SHBT_NORM"], row["SHBT_PEAK"]) for row in groups["SHBT"]][2] == ("300.0", "95.0")
    assert groups["PTST"][0]["PTST_K"] == "1.7E-07"
    assert [groups["CONS"][0][f"CONS_{name}"] for name in ("INCE", "INMV", "CVRT")] == ["0.800", "1.000", "2.848"]
    assert "LNMC" not in groups


def test_an_empty_project_passes_the_checker(lab, tmp_path):
    assert ags_errors(ags.render(scope_of(lab.supervisor, lab.other_project)), tmp_path) == {}


def test_only_approved_results_go_out_and_a_repeat_says_that_it_does_not_count(lab):
    sample = lab.sample()
    lab.approved(sample=sample, typed=tins("34"))
    orders.choose(lab.supervisor, second := lab.approved(sample=sample, typed=tins("35")))
    second.refresh_from_db()
    workflow.move(lab.supervisor, second, "amend", second.version, "Ghi nhầm")
    lab.submitted(typed=tins("36"))
    rows = ags_groups(exported(lab))["LNMC"]
    assert [(row["LNMC_MC"], "Repeated" in row["LNMC_REM"]) for row in rows] == [("20.0", True), ("25.0", False)]


def with_curve(lab, *points):
    record = lab.approved("tcvn4198-2014.dry", soil=SAND, reason="Thử")
    scope = scope_of(lab.supervisor, lab.project)
    [source] = scope.sources[record.sample_id]
    source.revision.results["curve"] = [{"size": size, "passing": passing} for size, passing in points]
    [row] = ags_groups(ags.render(scope))["GRAG"]
    return [row[f"GRAG_{name}"] for name in ("VCRE", "GRAV", "SAND", "SILT", "CLAY", "FINE")]


def test_size_groups_are_read_from_the_curve_at_the_sizes_of_ags4(lab):
    # 63 mm is midway, in log size, between 630 and 6.3; likewise 0.063 and 0.002 between their neighbours.
    curve = ((630, 100), (6.3, 80), (2, 70), (0.63, 60), (0.0063, 30), (0.004, 20), (0.001, 10))
    assert with_curve(lab, *curve) == ["10.0", "20.0", "25.0", "30.0", "15.0", "45.0"]


def test_a_group_beyond_the_end_of_the_curve_stays_empty(lab):
    assert with_curve(lab, (10, 100), (2, 70), (0.1, 8)) == ["0.0", "30.0", "", "", "", ""]


def test_of_sizes_that_round_alike_the_nearest_stands():
    curve = [CurvePoint(0.10004, 61), CurvePoint(0.1, 60), CurvePoint(0.09996, 59)]
    assert ags_tests.curve_rows(curve) == [{"GRAT_SIZE": Decimal("0.100"), "GRAT_PERP": Decimal("60.0")}]


@pytest.mark.parametrize("method_id", [PROCTOR, OVERSIZE])
def test_compaction_points_are_of_the_same_soil_as_the_peak(lab, method_id):
    typed = methods.methods()[method_id].example(CLAY, Random(1))
    typed["points"][0]["omitted"] = True
    lab.approved(method_id, typed=typed, reason="Bỏ một điểm")
    groups = ags_groups(exported(lab))
    highest = max(Decimal(point["CMPT_DDEN"]) for point in groups["CMPT"])
    assert 0 <= Decimal(groups["CMPG"][0]["CMPG_MAXD"]) - highest <= Decimal("0.02")
    assert [bool(point["CMPT_REM"]) for point in groups["CMPT"]] == [True] + [False] * 5


def described(project):
    fields = ("borehole__name", "field_number", "depth_from", "depth_to", "type", "sampled_on", "description")
    found = project.samples.values_list(*fields)
    return sorted(tuple(" ".join(str(each).split()) for each in sample) for sample in found)


def test_awkward_names_pass_the_checker_and_import_back_to_the_same_samples(lab, tmp_path):
    random, depth = Random(1), Decimal("1.805")
    for name in ("HĐ1", "HD1", "HD1~2", 'Hố "A",', "Hố  kép", "孔"):
        hole = borehole(lab, name, kind="pit", ground_level=Decimal("-1.5"), position="Km 1+200, trái")
        for number in ("Mẫu 1", "Mau 1", "Màu 1", "007", ",", "50%41"):
            noise = "".join(random.choices(['"', ",", "|", " ", "\n", "é", "%", '","', "x"], k=8)).strip()
            facts = {"depth_from": depth, "depth_to": None, "type": "", "description": noise, "condition": noise[:3]}
            lab.sample(borehole=hole, field_number=number, **facts)
    lab.approved(sample=lab.sample(description='Sét pha "xám"\nlẫn sạn', sampled_on=date(2026, 3, 4)), reason="Thử")
    content = exported(lab)
    assert content.isascii()
    assert ags_errors(content, tmp_path) == {}
    assert len({(row["LOCA_ID"], row["SAMP_REF"]) for row in ags_groups(content)["SAMP"]}) == 37

    def import_into(project):
        listing = read_listing(content, Options())
        return import_samples(lab.supervisor, project, listing, Source.of("a.ags", content), timezone.localdate())

    assert import_into(lab.project) == []
    assert lab.project.boreholes.count() == 7
    import_into(lab.other_project)
    assert described(lab.other_project) == described(lab.project)


def test_a_name_that_someone_changed_in_the_file_is_read_as_changed(lab):
    lab.sample(borehole=borehole(lab, "HĐ1"))
    [sample] = read_listing(exported(lab).replace(b'"HD1"', b'"TP9"'), Options()).samples
    assert sample.borehole == "TP9"
