import pytest


@pytest.fixture
def sample(lab):
    return lab.sample()
