import json
import os
import subprocess
import sys

import pytest

import soillab
from labsite.folders import ROOT
from tests.cast import MOISTURE, TWO_TINS

ONE_TIN = {"method": MOISTURE, "readings": {"tins": [{"tare": 10, "wet": 34.85, "dry": 30}]}}


@pytest.mark.parametrize("language", ["vi", "en"])
@pytest.mark.slow
def test_a_bare_script_gets_the_answer_of_calc_and_leaves_nothing_behind(tmp_path, language):
    sheets = [ONE_TIN, {"method": MOISTURE, "readings": TWO_TINS}, {"method": "none"}]
    variables = {name: value for name, value in os.environ.items() if not name.startswith("DJANGO")}
    variables["SOILLAB_DATA_DIR"] = str(tmp_path / "data")

    def answers(*arguments):
        options = {"input": json.dumps(sheets), "cwd": ROOT, "env": variables, "capture_output": True, "text": True}
        return json.loads(subprocess.run([sys.executable, *arguments], **options).stdout)

    script = f"import json, sys, soillab; print(json.dumps(soillab.calculate(json.load(sys.stdin), {language!r})))"
    found = answers("-c", script)
    assert found == answers("-m", "soillab", "calc", "-", "--language", language)
    assert [answer.get("reported", {}).get("moisture") for answer in found] == ["24.3", "25.5", None]
    assert found[0]["checks"][0]["message"].isascii() == (language == "en")
    assert not (tmp_path / "data").exists()


def test_an_unknown_language_is_refused():
    with pytest.raises(ValueError, match="'fr'"):
        soillab.calculate(ONE_TIN, "fr")
