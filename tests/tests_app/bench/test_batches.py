import pytest

from tests.cast import MOISTURE
from tests.tests_app.bench.support import HYDROMETER
from tests.tests_app.desk.making import move, retype
from tests_app.bench.batch import batch_methods, groups_of, members_of
from tests_app.models import Record
from tests_app.services import orders
from tests_app.sheets import paths

RING, SHEAR = "tcvn4202-1995.ring", "tcvn4199-1995.shear"


def listed(response):
    return list(response.context["page"].rows)


def in_grid(response):
    return [member.record for members in response.context["groups"] for member in members]


def submit(client, *records):
    seen = [f"{record.pk}:{record.version}" for record in records]
    return client.post("/batches/submit/", {"seen": seen}, follow=True)


def states(*records):
    return [Record.objects.get(pk=record.pk).state for record in records]


def test_moisture_rings_and_pycnometers_have_batches():
    rings, pycnometers = {RING, "14tcn126-2002.ring"}, {"14tcn127-2002.pycnometer", "t100-06.pycnometer"}
    assert set(batch_methods()) >= {MOISTURE, *rings, *pycnometers}


@pytest.mark.parametrize("method", batch_methods())
def test_a_batch_has_every_cell_that_its_results_need(lab, method):
    record = lab.filled(method)
    [member] = members_of([record])[method]
    offered = {cell.path for line in member.lines for cell, _, _ in line} | {cell.path for cell in member.shared}
    sheet = record.revision.method.readings

    for presets in member.presets:
        offered |= {path for preset in presets.options.values() for path in paths.flatten(preset.apply({}))}

    def needs_no_cell(path):
        """Another test or the register gives it."""
        return paths.cell_field(sheet, path).offered or path.endswith(".machine")

    cells = paths.flatten(record.revision.typed)
    kept = {path: text for path, text in cells.items() if path in offered or needs_no_cell(path)}
    outcome = record.revision.method.run(paths.with_values(dict(record.revision.method.starter), kept))
    assert outcome.problems == []
    assert all(outcome.work.cells[cell.path] == cell.calculated for cell in member.results)


def test_the_picker_lists_open_records_by_method_project_and_assignee(lab, visit):
    mine, ring, theirs = lab.ordered(), lab.ordered(RING), lab.ordered()
    orders.assign(lab.supervisor, theirs, assignee=lab.other_technician, due_on=None)
    lab.submitted()
    lab.ordered(HYDROMETER)
    client = visit(lab.technician)
    assert listed(client.get("/batches/")) == [mine, ring, theirs]
    assert listed(client.get("/batches/", {"method": RING, "project": lab.project.pk})) == [ring]
    assert listed(client.get("/batches/", {"mine": "on"})) == [mine, ring]
    assert listed(client.get("/batches/", {"project": lab.other_project.pk})) == []


def test_the_oven_holds_what_waits_for_a_dry_mass_on_any_sheet(lab, visit):
    tin = {"number": "H 1", "tare": "10", "wet": "35"}
    drying = lab.filled(typed={"tins": [tin]})
    lab.filled(typed={"tins": [tin | {"number": "2", "dry": "30"}]})
    ring = lab.filled(RING, typed={"specimens": [{"tins": [tin | {"number": "3"}]}]})
    proctor = lab.filled("14tcn135-2005.proctor", typed={"points": [{"tins": [tin | {"number": "4"}]}]})
    client = visit(lab.technician)
    everything = client.get("/batches/oven/")
    assert in_grid(everything) == [drying, ring]
    assert everything.context["elsewhere"] == [(proctor, "4")]
    assert in_grid(client.get("/batches/oven/", {"number": "h1"})) == [drying]


def test_submitting_passes_over_incomplete_failed_and_changed_sheets(lab, visit):
    clean, stale, blank = lab.filled(), lab.filled(), lab.ordered()
    apart = lab.filled(typed={"tins": [{"tare": "10", "wet": wet, "dry": "30"} for wet in ("35", "38")]})
    stale.version -= 1
    page = submit(visit(lab.technician), clean, stale, blank, apart).text
    assert states(clean, stale, blank, apart) == ["submitted", "draft", "draft", "draft"]
    assert all(f"{record.sample} was not submitted" in page for record in (stale, blank, apart))


def test_a_sheet_with_a_warning_is_not_submitted_in_bulk(lab, visit):
    record = lab.filled(
        "14tcn129-2002.dry", typed={"mass": "1000", "sieves": [{"size": "2", "retained": "500"}], "pan": "480"}
    )
    assert "warning" in {check["level"] for check in record.revision.checks}
    assert not record.revision.failures
    assert "has a warning" in submit(visit(lab.technician), record).text
    assert states(record) == ["draft"]


@pytest.mark.parametrize(("made", "reopening"), [("submitted", "return"), ("approved", "amend")])
def test_a_reopened_sheet_is_submitted_in_bulk_only_once_a_reading_differs(lab, visit, made, reopening):
    client, record = visit(lab.technician), move(lab.supervisor, getattr(lab, made)(), reopening, "Cân lại")
    retype(lab, record, "tins.0.wet", "35,1")
    record = retype(lab, record, "tins.0.wet", "35")
    assert "No reading was changed since" in submit(client, record).text
    submit(client, retype(lab, record, "tins.0.wet", "35,1"))
    assert states(record) == ["submitted"]


@pytest.mark.parametrize(("query", "status"), [("record=x", 400), ("record=1&" * 101, 409), ("record=999", 302)])
def test_a_bad_choice_of_records_is_turned_away(lab, visit, query, status):
    assert visit(lab.technician).get(f"/batches/sheet/?{query}").status_code == status


def test_clients_see_nothing_of_the_bench(lab, visit):
    record, client = lab.filled(), visit(lab.client)
    of_record = (f"/records/{record.pk}/{page}/" for page in ("batch-lines", "blank"))
    shared = ("/batches/", "/batches/sheet/", "/batches/oven/", "/timer/", "/timer/clocks/", "/blank-sheets/print/")
    assert {client.get(f"{page}?record={record.pk}").status_code for page in (*shared, *of_record)} == {403}
    assert submit(client, record).status_code == 403


def test_shear_takes_a_line_a_sample_as_wide_as_the_widest_and_apart_by_unit(lab):
    def with_loads(*loads, **more):
        return lab.filled(SHEAR, typed={"specimens": [{"normal": load} for load in loads], **more})

    three, four = with_loads("100", "200", "300"), with_loads("50", "100", "200", "300")
    in_kg = with_loads("1", "2", "3", unit="kG/cm2")
    groups = groups_of([three, in_kg, four])
    assert [[member.record for member in members] for members in groups] == [[three, four], [in_kg]]
    assert [[len(line) for line in member.lines] for members in groups for member in members] == [[12], [12], [9]]
    assert [members[0].columns[0].declared.unit for members in groups] == ["kPa", "kG/cm²"]
