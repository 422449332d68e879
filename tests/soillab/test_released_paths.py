import os
import subprocess
import sys
from importlib import import_module

import pytest
from django.utils.module_loading import import_string

from labsite.folders import ROOT
from reports import tasks
from soillab.released_paths import MOVED


@pytest.mark.parametrize(("old", "new"), [*MOVED.items(), ("samples.models.samples",) * 2, ("labsite.history",) * 2])
def test_a_released_path_gives_the_very_module(old, new):
    module = import_module(f"soillab.{old}")
    assert module is import_module(new)
    assert module.__spec__.name == new


def test_a_task_queued_under_its_released_name_is_found():
    assert import_string("soillab.reports.tasks.announce") is tasks.announce


def test_a_path_that_never_was_is_not_found():
    with pytest.raises(ModuleNotFoundError, match="nothing"):
        import_module("soillab.labsite.nothing")


def test_a_program_written_for_release_1_0_starts(tmp_path):
    program = """
from soillab.labsite.wsgi import application
from soillab.labsite import audit, history
from soillab.reports import api
import soillab.tests_app.records.story
print(audit.log.__module__, history.Line.__name__, api.__name__, soillab.tests_app.records.story.__name__)
"""
    variables = os.environ | {"DJANGO_SETTINGS_MODULE": "soillab.labsite.settings", "SOILLAB_DATA_DIR": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, env=variables, capture_output=True, text=True)
    expected = ["labsite.history.recorder", "Line", "soillab.api", "tests_app.records.record_history"]
    assert done.stdout.split() == expected, done.stderr
