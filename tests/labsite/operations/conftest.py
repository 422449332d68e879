import secrets
from contextlib import ExitStack
from urllib.parse import urlsplit

import psycopg
import pytest
from django.db import connection

from labsite import pdf
from reports.services import keys
from tests.cast import Cast
from tests.labsite.operations.processes import sharing_the_test_database
from tests.reports.helpers import BLANK_PAGE, self_signed
from tools import postgres


@pytest.fixture(autouse=True)
def _quick_and_apart(monkeypatch, settings, tmp_path):
    monkeypatch.setattr(keys, "make_self_signed", self_signed)
    monkeypatch.setattr(pdf, "render", lambda html: BLANK_PAGE)
    monkeypatch.setenv("SOILLAB_DATA_DIR", str(tmp_path / "data"))
    monkeypatch.delenv("SOILLAB_SECRET_KEY", raising=False)
    settings.SECRET_KEY = "a made-up key"


@pytest.fixture
def live(transactional_db):
    """The cast, committed, so that other threads and processes see it."""
    return Cast()


@pytest.fixture
def new_postgresql(transactional_db):
    """The address of an empty database, on the configured server or else on one started for this test."""
    with ExitStack() as stack:
        if connection.vendor != "postgresql":
            yield stack.enter_context(postgres.throwaway_server())
            return
        url, name = sharing_the_test_database()["DATABASE_URL"], f"test_soillab_{secrets.token_hex(4)}"
        server = stack.enter_context(psycopg.connect(url, autocommit=True))
        server.execute(f"CREATE DATABASE {name}")
        stack.callback(server.execute, f"DROP DATABASE {name} WITH (FORCE)")
        yield urlsplit(url)._replace(path=f"/{name}").geturl()
