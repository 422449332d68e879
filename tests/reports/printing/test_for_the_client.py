"""No method prints what was meant for the bench, and each prints what its standard's form asks for."""

import ast
import re
from decimal import Decimal
from html import unescape
from random import Random

import pytest
from django.utils.html import strip_tags

from labsite.folders import ROOT
from labsite.text import Text
from reports.printing import sheet
from reports.printing.frame import Frame
from tests_app import methods
from tests_app.methods.core.method import Basis
from tests_app.methods.core.soil import CLAY
from tests_app.sheets import paths
from tests_app.sheets.assessment import replay

ADVICE = re.compile(r"\b[Hh]ãy\b|(^|\. )(Repeat|Add|Check|Use|Enter|Type|Give|Choose|Weigh|Compact|Run|Take|Dry) ")
PROMPT = re.compile(r"^(Hoặc|Nếu|Nhập|Or|If|Enter)\b|, (nếu|if) ")


def printed(lab, record):
    html = sheet.html(Frame(lab.laboratory, lab.project), replay(record.revision))
    return " ".join(unescape(strip_tags(html.partition("<body")[2].replace("</td>", " </td>"))).split())


def findings_in(source):
    """The words of each failure and warning, whether they are written in the call or named before it."""
    tree = ast.parse(source)
    for scope in (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)):
        assigned = [node for node in (*tree.body, *ast.walk(scope)) if isinstance(node, ast.Assign)]
        assigned.sort(key=lambda node: node.lineno)
        for call in (node for node in ast.walk(scope) if isinstance(node, ast.Call)):
            if (message := message_of(call)) is None:
                continue
            named = [each for each in assigned if each.lineno < call.lineno and same_name(each.targets[0], message)]
            for text in ast.walk(named[-1].value if named else message):
                if isinstance(text, ast.Call) and getattr(text.func, "id", "") == "Text":
                    yield text.args[0].value


def same_name(target, message):
    return isinstance(message, ast.Name) and getattr(target, "id", "") == message.id


def message_of(call):
    if getattr(call.func, "attr", "") in ("fail", "warn") and len(call.args) > 2:
        return call.args[2]
    is_check = getattr(call.func, "id", "") == "Check" and len(call.args) > 3
    return call.args[3] if is_check and getattr(call.args[1], "value", "") != "note" else None


def advises(english):
    vietnamese = Text(english, **dict.fromkeys(re.findall(r"\{(\w+)", english), "")).in_language("vi")
    return bool(ADVICE.search(english) or ADVICE.search(vietnamese))


def test_the_search_for_advice_finds_it():
    source = 'def f(work):\n    message = Text("No peak. Add a point.")\n    work.fail("x", "", message)'
    assert [advises(each) for each in findings_in(source)] == [True]


def test_no_failure_or_warning_has_advice_in_the_part_that_is_printed():
    found = [each for path in (ROOT / "tests_app").rglob("*.py") for each in findings_in(path.read_text("utf-8"))]
    assert len(found) > 40
    assert [each for each in found if advises(each)] == []


@pytest.mark.parametrize("method", methods.methods().values(), ids=methods.methods())
def test_a_sheet_prints_no_prompt_no_choice_of_titles_and_no_zero_that_was_never_typed(lab, method):
    record = lab.filled(method.id)
    assessment, words = replay(record.revision), printed(lab, record)
    shown = [cell for cell in assessment.grid().cells if cell.declared.label]
    labels = {
        label for cell in shown if cell.printed is not None or cell.widget != "figure" for label in in_print(cell)
    }
    assert [label for label in labels if PROMPT.search(label)] == []
    assert " or " not in method.title_as_done(assessment.outcome.work).in_language("en")
    assert not ADVICE.search(words)
    typed = {text.replace(",", ".") for text in paths.flatten(record.revision.readings).values()}
    worked = assessment.outcome.work.cells.values()
    if not any(re.fullmatch(r"0(\.0*)?", text) for text in typed) and Decimal(0) not in worked:
        assert not re.search(r": 0(,0+)? (g|%|mm)\b", words)
    if method.basis is Basis.PRACTICE and method.standard:
        assert "không tuyên bố sự phù hợp" in words and "Sai lệch so với tiêu chuẩn" not in words


def in_print(cell):
    return () if getattr(cell.declared, "printed", "") == "never" else cell.declared.label.in_every_language().values()


def test_an_item_of_the_standards_form_is_printed_or_said_not_to_be_recorded(lab):
    record = lab.approved("tcvn4198-2014.hydrometer", lab.sample(position="Vai trái đập"))
    lab.project.bilingual = False
    words = printed(lab, record)
    assert "Vị trí lấy mẫu*: Vai trái đập" in words and re.search("Giám sát thí nghiệm[^:]*: không ghi nhận", words)
    assert "Mỏ vật liệu" not in words and "Người kiểm tra" in words


def test_a_failure_is_printed_without_its_advice(lab):
    typed = methods.methods()["14tcn135-2005.proctor"].example(CLAY, Random(1))
    record = lab.approved("14tcn135-2005.proctor", typed=typed | {"points": typed["points"][:3]}, reason="Hết đất")
    assert any("Hãy" in check["message"]["vi"] for check in record.revision.failures)
    words = printed(lab, record)
    assert "Sai lệch so với tiêu chuẩn" in words and "Hết đất" in words and "Hãy" not in words
