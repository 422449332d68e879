import pytest

from labsite.history import recorder
from labsite.services import Refused
from tests.labsite.operations.support import differences
from tests_app.services import orders, readings
from tests_app.services.dependants import update_dependants
from tests_app.services.storing import fresh
from tests_app.services.workflow import move
from tests_app.sheets import borrowed
from tests_app.sheets.assessment import standing

pytestmark = pytest.mark.usefixtures("english")
RING, CONE = "14tcn126-2002.ring", "14tcn128-2002.cone"
# By hand: 180 g in 100 cm³ is 1.80, which dry is 1.44 at 25 % and 1.50 at 20 %.
RINGS = {"specimens": [{"volume": "100", "ring": "50", "total": "230"}] * 2}


def tins(wet):
    """35 gives 25.0 %, and 34 gives 20.0 %."""
    return {"tins": [{"tare": "10", "wet": wet, "dry": "30"}] * 2}


def dry_density(record):
    return fresh(record).revision.reported["dry_density"]


@pytest.fixture
def moisture(lab):
    return lab.approved(typed=tins("35"))


@pytest.fixture
def density(lab, moisture):
    return lab.approved(RING, moisture.sample, RINGS)


def test_a_sheet_that_no_one_has_begun_already_shows_its_source(lab, moisture):
    shown = standing(lab.ordered(RING, moisture.sample))
    assert (shown.readings["moisture"], shown.borrowed["moisture"].source) == ("25.0", moisture)


def test_a_draft_fills_itself_and_follows_without_a_new_version(lab):
    draft = lab.filled(RING, typed=RINGS)
    assert dry_density(draft) is None
    source = lab.filled(sample=draft.sample, typed=tins("35"))
    assert dry_density(draft) == "1.44"
    source = readings.replace_readings(lab.technician, source, tins("34"), source.version)
    assert (dry_density(draft), fresh(draft).version) == ("1.50", draft.version)
    assert recorder.history_of(draft)[-1].changes == [["moisture", "25.0", "20.0"]]
    move(lab.supervisor, source, "cancel", source.version, "Spilt")
    assert dry_density(draft) is None and not draft.revision.borrowings.exists()


def test_what_is_typed_wins_and_never_follows(lab, moisture):
    draft = lab.filled(RING, moisture.sample, RINGS | {"moisture": "20"})
    lab.amended(moisture, tins("36"))
    assert dry_density(draft) == "1.50" and not draft.revision.borrowings.exists()


def test_an_approved_copy_turns_stale_only_once_the_correction_is_approved(lab, moisture, density):
    moisture = move(lab.supervisor, moisture, "amend", moisture.version, "Misread")
    moisture = readings.replace_readings(lab.technician, moisture, tins("34"), moisture.version)
    moisture = move(lab.technician, moisture, "submit", moisture.version)
    assert borrowed.stale_objection([density.revision]) is None
    move(lab.supervisor, moisture, "approve", moisture.version)
    assert "25.0 was taken from “Moisture”" in str(borrowed.stale_objection([density.revision]))
    assert dry_density(density) == "1.44"


def test_one_action_sends_every_dependant_for_approval_and_its_actor_may_approve(lab, moisture, density):
    limits = lab.submitted(CONE, moisture.sample, typed=None, reason="Made up")
    limits = move(lab.technician, limits, "recall", limits.version)
    typed = {name: value for name, value in limits.revision.typed.items() if name != "moisture"}
    limits = readings.replace_readings(lab.technician, limits, typed, limits.version)
    limits = move(lab.technician, limits, "submit", limits.version, "Made up")
    lab.amended(moisture, tins("34"))

    done = update_dependants(lab.supervisor, moisture.sample)
    assert (done.submitted, done.left_open) == ([density, limits], [])
    assert fresh(density).approved.reported["dry_density"] == "1.44"
    density, limits = (move(lab.supervisor, each, "approve", fresh(each).version) for each in done.submitted)
    assert (density.approved.reported["dry_density"], limits.approved.readings["moisture"]) == ("1.50", "20.0")
    assert "25,0" in density.approved.amendment_reason and density.approved.tester_name == str(lab.technician)
    assert borrowed.stale_objection([density.approved, limits.approved]) is None and differences() == []
    with pytest.raises(Refused, match="up to date"):
        update_dependants(lab.supervisor, moisture.sample)


def test_a_kept_copy_has_its_reason_until_the_source_changes_again(lab, moisture, density):
    revision = density.revision
    moisture = lab.amended(moisture, tins("34"))
    with pytest.raises(Refused, match="Give a reason"):
        readings.keep_borrowed(lab.supervisor, density, "moisture", " ")
    readings.keep_borrowed(lab.supervisor, density, "moisture", "The rings were cut from the wetter end")
    [note] = map(str, borrowed.kept_copies([revision])[revision.pk])
    assert all(words in note for words in ("25.0", "20.0", "wetter end")) and not borrowed.stale_objection([revision])

    moisture = lab.amended(moisture, tins("36"))
    assert borrowed.stale_objection([revision]) and borrowed.kept_copies([revision]) == {}
    lab.amended(moisture, tins("35"))
    assert not borrowed.stale_objection([revision]) and borrowed.kept_copies([revision]) == {}


def test_a_copy_turns_stale_when_another_repeat_is_chosen_or_its_source_is_voided(lab, moisture, density):
    repeat = lab.approved(sample=moisture.sample, typed=tins("34"))
    assert not borrowed.stale_objection([density.revision])
    orders.choose(lab.supervisor, repeat)
    assert borrowed.stale_objection([density.revision])
    move(lab.supervisor, repeat, "void", fresh(repeat).version, "Another sample's")
    assert not borrowed.stale_objection([density.revision])
    move(lab.supervisor, moisture, "void", fresh(moisture).version, "Another sample's")
    assert borrowed.stale_objection([density.revision])


def test_both_pages_offer_the_update(lab, visit, moisture, density):
    lab.amended(moisture, tins("34"))
    browser = visit(lab.supervisor)
    assert "25.0 % has been corrected to 20.0 %" in browser.get(density.get_absolute_url()).text
    assert "still hold a value" in browser.get(moisture.get_absolute_url()).text
    page = browser.post(f"/records/{moisture.pk}/update-dependants/", follow=True)
    assert "submitted for approval" in page.text and "<del>25.0</del>" in page.text


def test_the_reviewer_is_told_of_a_source_that_no_one_has_approved(lab, visit):
    source = lab.submitted(typed=tins("35"))
    address = lab.submitted(RING, source.sample, RINGS).get_absolute_url()
    assert "Review that test first" in visit(lab.supervisor).get(address).text
    move(lab.supervisor, source, "approve", source.version)
    assert "Review that test first" not in visit(lab.supervisor).get(address).text
