"""Finds every string that users see. `python -m tests.messages` prints those not yet translated, as .po entries."""

import ast
import re

import polib
from django.utils.translation.template import templatize

from labsite.folders import ROOT

FOLDERS = ("labsite", "samples", "tests_app", "reports", "soillab", "templates")
MARKERS = {"Text", "_", "gettext", "gettext_lazy", "gettext_noop"}
IN_TEMPLATE = re.compile(r"""(?:gettext|\b_)\(u?('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")\)""")


def in_python(source):
    for node in ast.walk(ast.parse(source)):
        marked = isinstance(node, ast.Call) and getattr(node.func, "id", "") in MARKERS and node.args
        if marked and isinstance(node.args[0], ast.Constant):
            yield node.args[0].value


def in_template(source):
    return [ast.literal_eval(literal) for literal in IN_TEMPLATE.findall(templatize(source))]


def used():
    """Each message, with the first file that uses it."""
    found = {}
    for pattern, extract in (("*.py", in_python), ("*.html", in_template), ("*.txt", in_template)):
        for path in sorted(path for folder in FOLDERS for path in (ROOT / folder).rglob(pattern)):
            for message in extract(path.read_text(encoding="utf-8")):
                found.setdefault(message, path)
    return found


def entries():
    return [entry for path in sorted(ROOT.glob("locale/vi/*.po")) for entry in polib.pofile(str(path))]


def untranslated():
    known = {entry.msgid for entry in entries() if entry.msgstr}
    return {message: path for message, path in used().items() if message not in known}


if __name__ == "__main__":
    for message in untranslated():
        print(polib.POEntry(msgid=message))
