"""What each released version saved must open in this one. Never remake a released file to make these pass."""

import hashlib
import json
from decimal import Decimal

import pytest
from django.apps import apps
from django.core.management import call_command
from django.test import Client

from labsite import __version__, data_folder
from labsite.models import User
from reports.services import keys
from tests.cast import PASSWORD
from tests.labsite.operations.make_release import RELEASES
from tests.labsite.operations.support import differences
from tests_app.models import Record

pytestmark = pytest.mark.slow


def logged_in(username):
    page = Client()
    page.cookies["django_language"] = "en"
    assert page.post("/login/", {"username": username, "password": PASSWORD}).status_code == 302
    return page


def test_this_version_has_saved_its_laboratory():
    assert (RELEASES / f"{__version__}.zip").exists()


@pytest.mark.parametrize("backup", sorted(RELEASES.glob("*.zip")), ids=lambda path: path.stem)
def test_a_released_laboratory_restores_verifies_and_opens(transactional_db, settings, backup):
    facts = json.loads(backup.with_suffix(".json").read_text())
    call_command("restore", backup)
    settings.SECRET_KEY = data_folder.secret_key()
    settings.PASSWORD_HASHERS = [*settings.PASSWORD_HASHERS, "django.contrib.auth.hashers.PBKDF2PasswordHasher"]
    assert differences(facts["head"]) == []
    assert keys.certificate().fingerprint == facts["certificate"]

    record = Record.objects.get(pk=facts["amended_record"])
    assert [revision.reported["moisture"] for revision in record.revisions.all()] == ["25.5", "25.0"]
    assert (record.sample.description, record.sample.depth_from) == ("Sét pha màu nâu đỏ", Decimal("1.25"))

    manager, client = logged_in("manager"), logged_in("client")
    for model in apps.get_models():
        for row in model._base_manager.all() if hasattr(model, "get_absolute_url") else ():
            assert manager.get(row.get_absolute_url(), follow=True).status_code == 200, row
    for state, report in facts["reports"].items():
        assert state in client.get(f"/r/{report['token']}/").text.lower()
    current = facts["reports"]["current"]
    assert hashlib.sha256(client.get(f"/reports/{current['pk']}/download/").getvalue()).hexdigest() == current["sha256"]
    assert User.objects.get(username="supervisor").totpdevice_set.exists()
