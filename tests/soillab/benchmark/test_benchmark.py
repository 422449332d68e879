import os
import re
import subprocess
import sys

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command

from labsite import search
from labsite.models import SearchTerm
from reports.models import Report, Unissued
from samples.models import Sample
from soillab.benchmark import laboratory, saving, sheets
from soillab.benchmark.copying import Copies
from soillab.benchmark.figures import Cost, Figure, Target
from tests_app.models import Record, Revision, State
from tests_app.services.readings import Edit, change_cells
from tests_app.sheets import paths
from tests_app.sheets.assessment import assess

TO_SAMPLE = {Sample: "", Record: "__sample", Revision: "__record__sample"}
WORK = {
    "Live recalculation of a hydrometer sheet": "an empty logged-in page",
    "Issuing one sealed hydrometer sheet": "WeasyPrint alone",
    "Issuing one sealed moisture sheet": "WeasyPrint alone",
    "Live recalculation of a triaxial sheet of 3 × 100 rows": "an empty logged-in page",
    "Live recalculation of a triaxial sheet of 3 × 1,000 rows": "the same at 100 rows",
    "The review queue, with 20 tests waiting": "an empty logged-in page",
    "1 samples of 5 tests, from approved to a sealed volume of sample sheets": "a sheet for every test, in one process",
    "A volume of 10 sample sheets, from approved": "the same at 1",
    "A volume of 5 sheets": "rendering them in one go",
    "A volume of 50 sheets": "the same at 5",
    "A summary PDF of 10 rows": "the same at 1",
    "2 technicians saving for 3 s while volumes build, 95th percentile": "the same with no volume",
    "Importing 8 rows of .csv": "the same at 2",
    "Importing 8 rows of .xlsx": "the same at 2",
    "The review queue, with 40 samples and 200 records": "with 20 samples",
}


@pytest.mark.benchmark
def test_the_command_prints_every_figure_beside_its_baseline_and_leaves_the_real_folder_alone(tmp_path):
    real = tmp_path / "real"
    command = [sys.executable, "-m", "soillab", "bench", "--scale", "0.001"]
    run = subprocess.run(command, env=os.environ | {"SOILLAB_DATA_DIR": str(real)}, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    printed = dict(re.findall(r"^(.+): \d.*\n  baseline, (.+): \d.*\n  [\d.]+x.*; target .+: \w+", run.stdout, re.M))
    assert WORK.items() <= printed.items()
    assert re.search(r"[1-9]\d* saves, 0 lost, 0 errors; \d+ of 20 volumes built, 0 failed", run.stdout)
    assert not real.exists()


@pytest.mark.slow
def test_copies_are_what_the_services_would_have_made_and_a_lost_save_is_seen(db):
    laboratory.found()
    copies = Copies(2, 21)
    copies.add_records(copies.numbers[:-1], State.APPROVED, issued=True)
    copies.add_records(copies.numbers[-1:], State.APPROVED)
    assert [(each.samples.count(), each.boreholes.count()) for each in copies.projects] == [(21, 2)] * 2
    assert (Report.objects.count(), Unissued.objects.count()) == (5 + 41 * 5, 5)
    first, original = Sample.objects.get(pk=copies.numbers[0]), laboratory.original()
    for model in apps.get_models():  # whatever names the original's rows must name a copy's as often
        for field in model._meta.fields:
            if (path := TO_SAMPLE.get(field.related_model)) is not None:
                counts = [model._base_manager.filter(**{field.name + path: each}).count() for each in (first, original)]
                assert counts[0] == counts[1], field
    terms = set(SearchTerm.objects.values_list())
    search.index([*Sample.objects.all(), *Report.objects.all()])
    assert set(SearchTerm.objects.values_list()) == terms

    [record] = sheets.new_records(1, State.DRAFT)
    assessment = assess(record)
    assert not assessment.problems
    assert any(use.kind_id == "hydrometer" and use.calibration for use in assessment.uses)

    technician = saving.Technician(laboratory.user("technician"), record)
    kept, lost = sheets.reading(record, 0), sheets.reading(record, 1)
    edit = Edit(sheets.CELL, paths.value_at(record.revision.typed, sheets.CELL), kept)
    change_cells(technician.user, record, [edit], record.version)
    technician.acknowledged = [kept]
    assert technician.lost() == 0
    technician.acknowledged = [lost, kept]
    assert technician.lost() == 1


def test_a_database_that_has_tables_is_refused(db):
    with pytest.raises(CommandError, match="has tables"):
        laboratory._require_empty()


@pytest.mark.parametrize("option", ["--scale=0", "--scale=2", "--scale=nan", "--database-url=sqlite:///real.sqlite3"])
def test_a_bad_option_is_refused(option):
    with pytest.raises(CommandError, match=option.partition("=")[0]):
        call_command("bench", option)


@pytest.mark.parametrize(
    ("cost", "target", "verdict"),
    [
        (Cost(16), Target(2), "met"),
        (Cost(17), Target(2), "MISSED"),
        (Cost(1, peak_mb=499), Target(1 / 8, under_mb=500), "met"),
        (Cost(1, peak_mb=500), Target(1 / 8, under_mb=500), "MISSED"),
        (Cost(1), Target(1 / 8, under_mb=500), "met in time, memory not measured"),
        (Cost(1, queries=6), Target(2, same_queries=True), "MISSED"),
    ],
)
def test_a_target_is_met_only_in_all_its_parts(cost, target, verdict):
    assert Figure("work", cost, "baseline", Cost(8, queries=5), target).verdict == verdict
