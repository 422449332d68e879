import pytest

from labsite import pdf
from reports.services import keys
from reports.services.sheets import issue_sheet
from tests.reports.helpers import BLANK_PAGE, self_signed


@pytest.fixture(autouse=True)
def _one_key(monkeypatch):
    monkeypatch.setattr(keys, "make_self_signed", self_signed)


@pytest.fixture
def meanwhile(monkeypatch):
    """Pages come out blank, which is quick. What a test puts in this list happens while the next one is rendered."""
    happenings = []

    def render(html):
        while happenings:
            happenings.pop()()
        return BLANK_PAGE

    monkeypatch.setattr(pdf, "render", render)
    return happenings


@pytest.fixture
def report(lab, meanwhile):
    return issue_sheet(lab.supervisor, lab.approved())
