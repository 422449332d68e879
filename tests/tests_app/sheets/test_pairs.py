import pytest

from labsite.history import recorder
from labsite.services import Refused
from reports.desk.lots import holds_on
from tests.tests_app.desk.making import doubts, mark, move, retype
from tests_app.desk.doubts import GRAVE, Kind
from tests_app.services import orders
from tests_app.services.storing import fresh

pytestmark = pytest.mark.usefixtures("english")
RETAINED, OUTDATED = "sieves.1.retained", "The parallel test has changed since"


def pair(lab, *masses):
    """Of 100 g each, so 50 and 60 g differ by 10 %, and 50 and 51 g agree."""
    sample = lab.sample()
    stacks = ([{"size": "5", "retained": "0"}, {"size": "2", "retained": mass}] for mass in masses)
    first, second = (lab.filled("tcvn4198-2014.dry", sample, {"mass": "100", "sieves": each}) for each in stacks)
    return orders.declare_pair(lab.technician, first, second), second


def differs(record):
    return any(check["code"] == "pair_differs" for check in fresh(record).revision.checks)


def test_an_open_sheet_follows_its_partner_and_whoever_types_on_it_is_not_disturbed(lab):
    first, second = pair(lab, "50", "60")
    assert differs(first)
    retype(lab, second, RETAINED, "51")
    assert (differs(first), fresh(first).version) == (False, first.version)


def test_a_submitted_sheet_waits_for_its_corrected_partner_and_then_loses_its_deviation(lab):
    first, second = pair(lab, "50", "60")
    seen = move(lab.technician, first, "submit", "Hết mẫu")
    retype(lab, second, RETAINED, "51")
    assert differs(first) and mark(first) & Kind.SOURCE
    with pytest.raises(Refused, match=OUTDATED):
        move(lab.supervisor, first, "approve")

    move(lab.technician, second, "submit")
    assert (mark(first) & GRAVE, fresh(first).version) == (0, seen.version + 1)
    assert recorder.history_of(first)[-1].action == "record.compared"
    assert move(lab.supervisor, first, "approve").revision.deviation_reason == ""


def test_a_submitted_sheet_that_comes_to_differ_is_not_approved_without_a_reason(lab):
    first, second = pair(lab, "50", "51")
    move(lab.technician, first, "submit")
    move(lab.technician, retype(lab, second, RETAINED, "60"), "submit", "Hết mẫu")
    assert differs(first)
    with pytest.raises(Refused, match="no reason was given"):
        move(lab.supervisor, first, "approve")


def test_a_submitted_sheet_no_longer_differs_from_a_cancelled_partner(lab):
    first, second = pair(lab, "50", "60")
    move(lab.technician, first, "submit", "Hết mẫu")
    move(lab.supervisor, second, "cancel", "Đổ mẫu")
    assert not differs(first)


@pytest.mark.parametrize(("before", "after"), [("60", "51"), ("51", "60"), ("60", "70")])
def test_an_approved_sheet_is_flagged_and_unchanged_until_it_is_amended(lab, visit, before, after):
    first, second = pair(lab, "50", before)
    approved = move(lab.supervisor, move(lab.technician, first, "submit", "Hết mẫu"), "approve").revision
    client, fingerprint = visit(lab.supervisor), approved.fingerprint()
    assert OUTDATED not in client.get(first.get_absolute_url()).text

    move(lab.technician, retype(lab, second, RETAINED, after), "submit", "Hết mẫu")
    assert fresh(first).revision.fingerprint() == fingerprint
    assert all(OUTDATED in client.get(each.get_absolute_url()).text for each in (first, first.sample))
    assert Kind.SOURCE in [hold.kind for hold in holds_on([fresh(first)])[first.pk]]
    assert any("Amend that test" in message for _, message in doubts(second))

    move(lab.technician, move(lab.supervisor, first, "amend", "So sánh lại"), "submit", "Hết mẫu")
    move(lab.supervisor, first, "approve")
    assert differs(first) == (after != "51")
    assert OUTDATED not in client.get(first.get_absolute_url()).text
