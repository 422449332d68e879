import pytest
from django.db import connections
from django.test import Client
from django.utils import translation

from tests.cast import Cast
from tests.unguarded import unguarded


@pytest.fixture(autouse=True, scope="session")
def _flush_past_the_guards():
    """A transactional test ends by emptying every table, which the guards would refuse."""
    operations = type(connections["default"].ops)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(operations, "execute_sql_flush", unguarded()(operations.execute_sql_flush))
        yield


@pytest.fixture(autouse=True)
def _isolated(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "files"
    yield
    translation.deactivate()


@pytest.fixture
def english():
    translation.activate("en")


@pytest.fixture
def lab(db):
    return Cast()


@pytest.fixture
def sample(lab):
    return lab.sample()


@pytest.fixture
def stranger(db):
    client = Client()
    client.cookies["django_language"] = "en"
    return client


@pytest.fixture
def visit(lab):
    """`visit(user)` is a test client logged in as them, reading English. With no user it is a stranger."""

    def client_for(user=None, language="en"):
        client = Client()
        client.cookies["django_language"] = language
        if user:
            client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
        return client

    return client_for
