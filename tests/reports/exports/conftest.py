import pytest

from labsite import pdf
from reports.services import keys
from tests.reports.helpers import BLANK_PAGE, self_signed


@pytest.fixture(autouse=True)
def _quick_reports(monkeypatch):
    monkeypatch.setattr(keys, "make_self_signed", self_signed)
    monkeypatch.setattr(pdf, "render", lambda html: BLANK_PAGE)
