import pytest

from .shelf import Shelf


@pytest.fixture
def shelf(lab, english):
    return Shelf(lab)
