from datetime import timedelta

import pytest
from django.utils import timezone

from labsite.history import recorder
from labsite.services import Refused
from tests.tests_app.bench.support import HYDROMETER
from tests_app.bench.stopwatch import set_moment
from tests_app.models import Stopwatch

MINUTE = timedelta(minutes=1)


@pytest.fixture
def record(lab):
    return lab.ordered(HYDROMETER)


def send(client, record, user, **setting):
    body = {"user": user.pk, "moment": "started_at", "seen": None} | setting
    return client.post(f"/records/{record.pk}/clock/", body, "application/json", headers={"Accept": "application/json"})


def test_a_start_is_logged_once_however_often_it_is_sent_and_everyone_sees_it(lab, visit, record):
    at = int(timezone.now().timestamp() * 1000)
    answers = [send(visit(lab.technician), record, lab.technician, at=at).json() for _ in range(2)]
    assert [answer["moments"]["started_at"] for answer in answers] == [at, at]
    assert [event.action for event in recorder.history_of(record)].count("record.timer_started") == 1
    heard = visit(lab.other_technician).get("/timer/clocks/").json()["records"]
    assert heard[str(record.pk)]["moments"] == {"started_at": at, "restarted_at": None, "stopped_at": None}


def test_a_page_that_has_not_seen_a_start_cannot_replace_it(lab, record, english):
    first = timezone.now()
    set_moment(lab.technician, record, "started_at", first, None)
    with pytest.raises(Refused, match="Someone else"):
        set_moment(lab.other_technician, record, "started_at", first + MINUTE, None)
    assert Stopwatch.objects.get().started_at == first


def test_impossible_moments_are_refused(lab, record, english):
    now = timezone.now()
    with pytest.raises(Refused, match="after the first"):
        set_moment(lab.technician, record, "restarted_at", now, None)
    with pytest.raises(Refused, match="too far"):
        set_moment(lab.technician, record, "started_at", now + 60 * MINUTE, None)
    with pytest.raises(Refused, match="no timed readings"):
        set_moment(lab.technician, lab.ordered(), "started_at", now, None)
    with pytest.raises(Refused, match="locked"):
        set_moment(lab.technician, lab.submitted(HYDROMETER, reason="Ví dụ"), "started_at", now, None)
    assert not Stopwatch.objects.exists()


def test_a_start_is_never_saved_under_the_next_user_and_must_be_a_moment(lab, visit, record):
    assert send(visit(lab.other_technician), record, lab.technician, at=1).status_code == 401
    assert send(visit(lab.technician), record, lab.technician, at=10**30).status_code == 400
    assert send(visit(lab.technician), record, lab.technician, at=10**14 - 1).status_code == 409
    assert send(visit(lab.client), record, lab.client, at=1).status_code == 403


def test_a_stopped_cylinder_leaves_the_timer_unless_it_is_asked_for(lab, visit, record):
    client = visit(lab.technician)
    set_moment(lab.technician, record, "started_at", timezone.now(), None)
    assert client.get("/timer/").context["chosen"] == [record.pk]
    set_moment(lab.technician, record, "stopped_at", timezone.now(), None)
    assert client.get("/timer/").context["chosen"] == []
    assert client.get("/timer/", {"record": [record.pk, lab.ordered().pk]}).context["chosen"] == [record.pk]
