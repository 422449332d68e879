import ast
import re
from importlib.util import resolve_name

import pytest

from labsite.folders import ROOT
from soillab import released_paths

LAYERS = ["labsite", "samples", "tests_app", "reports", "soillab"]


def sources(*folders):
    return [path for folder in folders for path in (ROOT / folder).rglob("*.py") if "migrations" not in path.parts]


def imports_of(*folders):
    for path in sources(*folders):
        package = ".".join(path.relative_to(ROOT).parent.parts)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path.name, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), package)
                yield from ((path.name, f"{module}.{alias.name}") for alias in node.names)


@pytest.mark.parametrize("layer", LAYERS[:-1])
def test_imports_run_one_way(layer):
    above = LAYERS[LAYERS.index(layer) + 1 :]
    assert [found for found in imports_of(layer) if found[1].split(".")[0] in above] == []


def test_calculations_know_nothing_of_django_or_the_database():
    allowed = (
        "tests_app.methods",
        "labsite.text",
        "labsite.numbers",
        "labsite.charts.description",
        "labsite.charts.shapes",
        "labsite.charts.style",
    )
    ours = (found for found in imports_of("tests_app/methods") if found[1].startswith(("django", *LAYERS)))
    assert [found for found in ours if not found[1].startswith(allowed)] == []


@pytest.mark.parametrize(("models", "above"), [("labsite", "labsite.access"), ("tests_app", "tests_app.sheets")])
def test_models_do_not_import_what_is_built_on_them(models, above):
    assert [found for found in imports_of(f"{models}/models") if found[1].startswith(above)] == []


def test_new_code_uses_no_path_of_release_1_0():
    assert [found for found in imports_of(*LAYERS, "tests") if released_paths.current_path(found[1]) != found[1]] == []
    old = re.compile(rf"soillab\.({'|'.join(released_paths.APPS)})\b(?!\.seal-key)")
    naming = {path.name for path in sources(*LAYERS, "tests") if old.search(path.read_text(encoding="utf-8"))}
    assert naming == {"released_paths.py", "test_released_paths.py"}
