import hashlib
import re
from datetime import UTC, datetime

import pytest
from django.core.exceptions import ValidationError

from labsite.history import recorder
from labsite.models import Event
from samples import services


def test_a_change_is_logged_with_who_what_old_and_new(lab):
    lab.project.work_item = "Tràn xả lũ"
    services.save_project(lab.manager, lab.project)
    event = recorder.history_of(lab.project)[-1]
    assert (event.actor, event.changes) == (lab.manager, [["work_item", "Đập chính", "Tràn xả lũ"]])


def test_saving_without_a_change_logs_nothing(lab):
    sample = lab.sample()
    sample.refresh_from_db()
    services.save_sample(lab.supervisor, sample)
    assert len(recorder.history_of(sample)) == 1


def test_a_refused_write_leaves_no_history_and_takes_no_number(lab):
    first, events = lab.sample(field_number="U1", depth_from=1), Event.objects.count()
    with pytest.raises(ValidationError):
        lab.sample(field_number="U1", depth_from=1)
    assert Event.objects.count() == events
    assert int(lab.sample().number[-5:]) == int(first.number[-5:]) + 1


def test_a_field_number_may_repeat_in_one_borehole_at_another_depth(lab):
    assert lab.sample(field_number="U19").number != lab.sample(field_number="U19").number


def test_the_hash_keeps_its_stored_format():
    at = datetime(2026, 1, 2, 3, 4, 5, tzinfo=UTC)
    event = Event(position=2, at=at, actor_id=7, actor_name="Đ", action="a", subject_type="t", subject_id=9, note="n")
    event.changes = [["f", "1", "2"]]
    written_out = '["before",2,"2026-01-02T03:04:05.000000+00:00",7,"\\u0110","a","t",9,[["f","1","2"]],"n"]'
    assert event.hash_after("before") == hashlib.sha256(written_out.encode()).hexdigest()


def test_a_forged_entry_breaks_the_chain(lab):
    forged = Event.objects.last()
    forged.position += 1
    forged.save(force_insert=True)
    assert list(recorder.broken_links()) == [forged]


@pytest.mark.parametrize("page", ["project", "laboratory"])
def test_the_pages_with_a_layout_of_their_own_are_guarded_against_stale_forms_too(lab, visit, page):
    address, form = {
        "project": (f"/projects/{lab.project.pk}/edit/", {"client": lab.project.client_id, "code": "HO-A"}),
        "laboratory": ("/laboratory/", {"site_url": "http://testserver"}),
    }[page]
    client = visit(lab.manager)
    seen = re.search(r'name="seen" value="(\d+)"', client.get(address).text)[1]
    assert client.post(address, form | {"name": "Một", "seen": seen}).status_code == 302
    assert "While this form was open" in client.post(address, form | {"name": "Hai", "seen": seen}).text


def test_a_form_never_silently_undoes_what_someone_else_saved_meanwhile(lab, visit):
    client, address = visit(lab.supervisor), f"/boreholes/{lab.borehole.pk}/edit/"
    form = {"name": "HK1", "kind": "pit", "seen": client.get(address).context["seen"]}
    lab.borehole.position = "Km 1"
    services.save_borehole(lab.manager, lab.borehole)
    warned = client.post(address, form)
    assert "Trưởng phòng changed Coordinates or chainage: — → Km 1" in warned.text
    assert client.post(address, form | {"seen": warned.context["seen"]}).status_code == 302
