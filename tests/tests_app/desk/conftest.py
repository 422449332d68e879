from datetime import timedelta

import pytest
from django.utils import timezone


@pytest.fixture
def wait(monkeypatch):
    """`wait(minutes=3)` puts the clock forward."""
    now, ahead = timezone.now, []
    monkeypatch.setattr(timezone, "now", lambda: now() + sum(ahead, timedelta()))
    return lambda **span: ahead.append(timedelta(**span))
