import os
import sys

import pytest

from labsite import pdf
from reports.printing import renderers
from reports.printing.renderers import Renderers
from tests.reports.helpers import words_of


@pytest.fixture(autouse=True)
def _two_cores(monkeypatch):
    monkeypatch.setattr(renderers, "cores", lambda: 2)


@pytest.mark.slow
def test_other_processes_render_the_documents_in_order_at_the_lowest_priority_and_then_end(monkeypatch):
    started = []
    monkeypatch.setattr(renderers, "_start", lambda real=renderers._start: started.append(real()) or started[-1])
    monkeypatch.setattr(pdf, "render", None)
    with Renderers(100) as pool:
        found = [
            (number, pages())
            for number, pages in pool.each(range(7), lambda number: f"<meta charset=utf-8>Mẫu {number}")
        ]
        assert [os.getpriority(os.PRIO_PROCESS, child.pid) for child in started] == [19, 19]
    assert [(number, words_of(pages)) for number, pages in found] == [(n, f"Mẫu {n}") for n in range(7)]
    assert [child.returncode for child in started] == [0, 0]


@pytest.mark.parametrize("command", [[sys.executable, "-c", ""], ["no such program"]])
def test_a_renderer_that_dies_or_cannot_start_loses_no_document(monkeypatch, command):
    monkeypatch.setattr(renderers, "COMMAND", command)
    monkeypatch.setattr(pdf, "render", str.encode)
    with Renderers(100) as pool:
        assert [pages() for _, pages in pool.each("abc", str.upper)] == [b"A", b"B", b"C"]


@pytest.mark.parametrize(("cores", "documents", "count"), [(1, 1000, 0), (2, 8, 0), (4, 30, 3), (64, 1000, 6)])
def test_their_number_follows_the_cores_and_the_work_within_the_memory(monkeypatch, cores, documents, count):
    monkeypatch.setattr(renderers, "cores", lambda: cores)
    assert Renderers(documents).count == count
