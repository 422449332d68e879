import ast
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
LAYERS = ["labsite", "samples", "tests_app", "reports"]


def imports_of(folder):
    for path in (ROOT / "soillab" / folder).rglob("*.py"):
        package = ".".join(path.relative_to(ROOT).parent.parts)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path.name, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), package)
                yield from ((path.name, f"{module}.{alias.name}") for alias in node.names)


@pytest.mark.parametrize("layer", LAYERS[:-1])
def test_imports_run_one_way(layer):
    above = tuple(f"soillab.{name}" for name in LAYERS[LAYERS.index(layer) + 1 :])
    assert [found for found in imports_of(layer) if found[1].startswith(above)] == []


def test_calculations_know_nothing_of_django_or_the_database():
    allowed = ("soillab.tests_app.methods", "soillab.labsite.text", "soillab.labsite.numbers", "soillab.labsite.chart")
    ours = (found for found in imports_of("tests_app/methods") if found[1].startswith(("django", "soillab")))
    assert [found for found in ours if not found[1].startswith(allowed)] == []
