import pytest

from samples.models import Layer
from samples.services import save_sample
from tests.cast import TWO_TINS
from tests_app.desk import bulk, queue_index
from tests_app.desk.doubts import Kind
from tests_app.desk.queue import queue_of
from tests_app.models import Equipment, Record, Revision, StoredDoubt
from tests_app.services import comments, equipment, orders, readings

from .making import borrower, doubts, mark, move, registered_tin, retype, seen, tins, void, with_first_tin

pytestmark = pytest.mark.usefixtures("english")
WET = "tins.0.wet"


def corrections(record):
    return [message.rpartition(": ")[2] for kind, message in doubts(record) if kind == Kind.CORRECTED]


def test_a_sound_sheet_has_no_doubts_even_if_its_tins_are_not_registered(lab):
    record = lab.submitted(typed=with_first_tin(number="H9"))
    assert (doubts(record), mark(record)) == ([], 0)


def test_the_gravest_doubt_comes_first_and_then_the_longest_wait(lab):
    older, newer, commented = lab.submitted(), lab.submitted(), lab.submitted()
    comments.comment(lab.manager, commented, "Cân lại?")
    deviating = lab.submitted(typed=with_first_tin(wet="37"), reason="Hết mẫu")
    assert list(queue_of(lab.supervisor)) == [deviating, commented, older, newer]
    assert [kind for kind, _ in doubts(deviating)] == [Kind.DEVIATION]


def test_a_comment_is_a_doubt_until_it_is_settled(lab):
    record = lab.submitted()
    comment = comments.comment(lab.supervisor, record, "Cân lại?")
    assert (doubts(record), mark(record)) == ([(Kind.COMMENT, "Giám sát viên 1: Cân lại?")], Kind.COMMENT)
    comments.resolve(lab.technician, comment)
    assert (doubts(record), mark(record)) == ([], 0)


@pytest.mark.parametrize(
    ("typing", "expected"),
    [
        ([(5, "35,1")], []),  # it only grew
        ([(5, "35.0")], []),
        ([(0, "35,1"), (5, "35.1")], []),
        ([(0, "53"), (1, "35,1")], []),
        ([(5, ""), (5, "35")], []),
        ([(5, "34,9"), (1, "35")], []),  # a stray key, undone
        ([(5, "34,9")], ["35 → 34,9"]),
        ([(5, "3"), (0, "34"), (0, "34,9")], ["35 → 34,9"]),  # rubbed out and typed again
        ([(5, ""), (5, "34,9")], ["35 → 34,9"]),
        ([(5, "35,1"), (5, "35,3")], ["35,1 → 35,3"]),
        ([(5, "34"), (5, "35")], ["34 → 35"]),
    ],
)
def test_only_a_value_that_stood_and_was_then_replaced_is_a_change(lab, wait, typing, expected):
    record = lab.filled()
    for minutes, text in typing:
        wait(minutes=minutes)
        retype(lab, record, WET, text)
    assert corrections(record) == expected


def test_any_change_to_a_submitted_value_counts_however_quick(lab):
    record = move(lab.technician, lab.submitted(), "recall")
    move(lab.technician, retype(lab, record, WET, "35,1"), "submit")
    assert (corrections(record), mark(record)) == (["35 → 35,1"], Kind.CORRECTED)


def test_removing_a_row_loses_its_readings_but_changes_none_below_it(lab, wait):
    record = lab.filled(typed={"tins": [{"wet": "39"}, *TWO_TINS["tins"]]})
    wait(minutes=5)
    record = readings.remove_row(lab.technician, record, "tins.0", record.version)
    retype(lab, record, WET, "35.0")
    assert corrections(record) == ["39 → —"]


def test_a_returned_sheet_comes_back_with_the_reason(lab):
    record = move(lab.supervisor, lab.submitted(), "return", "Thiếu số hộp")
    assert doubts(move(lab.technician, record, "submit")) == [(Kind.RETURNED, "Thiếu số hộp")]


def test_an_amendment_is_judged_from_the_approved_readings_and_not_from_older_history(lab):
    record = move(lab.supervisor, lab.submitted(), "return", "Xem lại")
    move(lab.technician, retype(lab, record, "tins.1.wet", "35,1"), "submit")
    move(lab.supervisor, record, "approve")
    move(lab.supervisor, record, "amend", "Ghi nhầm")
    move(lab.technician, retype(lab, record, WET, "35,05"), "submit")
    assert corrections(record) == ["35 → 35,05"]
    assert mark(record) == Kind.CORRECTED | Kind.AMENDMENT


@pytest.mark.parametrize(("tare", "expected"), [("", []), ("10,00", []), ("10,1", ["10,1 typed, 10 registered"])])
def test_a_typed_value_is_doubted_only_where_the_register_says_otherwise(lab, tare, expected):
    registered_tin(lab)
    record = lab.submitted(typed=with_first_tin(number="h 1", tare=tare))
    assert [message.rpartition(": ")[2] for _, message in doubts(record)] == expected


def test_overdue_equipment_is_a_doubt(lab):
    registered_tin(lab, due_in=-1)
    assert mark(lab.submitted(typed=with_first_tin(number="H1"), reason="Chờ hiệu chuẩn")) == Kind.EQUIPMENT


def test_voiding_a_calibration_moves_its_sheets_up_the_queue_until_the_flag_is_dismissed(lab):
    calibration = registered_tin(lab)
    record = lab.submitted(typed=with_first_tin(number="H1"))
    void(calibration)
    assert mark(record) == Kind.CALIBRATION
    equipment.keep_copies(lab.supervisor, record.revision.item_uses.all(), "Sai số không đáng kể")
    assert mark(record) == 0


def test_a_sheet_saved_by_an_older_calculation_is_a_doubt(lab):
    record = lab.submitted()
    Revision.objects.update(calculation_version=0)
    assert [kind for kind, _ in doubts(record)] == [Kind.CALCULATION]


def test_a_change_to_a_sibling_raises_the_doubts_and_undoing_it_clears_them(lab):
    source = lab.filled()
    record = borrower(lab, source)
    assert mark(record) == 0
    retype(lab, source, WET, "37")  # the mean moisture goes from 25.5 to 30.5 %
    assert mark(record) == Kind.SOURCE | Kind.CROSS_CHECK
    retype(lab, source, WET, "35")
    assert mark(record) == 0


def test_a_repeat_is_a_doubt_on_both_sheets(lab):
    first = lab.submitted()
    second = lab.submitted(sample=first.sample)
    assert mark(first) == mark(second) == Kind.REPEATED


def test_the_first_sheet_of_a_layer_is_found_far_from_it_once_the_others_come(lab):
    layer = Layer.objects.create(project=lab.project, name="2")
    records = [lab.submitted(sample=lab.sample(layer=layer), typed=tins(each)) for each in (41, 24, 25, 25, 26, 25)]
    assert [mark(record) for record in records] == [Kind.OUTLIER, 0, 0, 0, 0, 0]


def test_the_record_page_shows_the_same_doubts_as_the_queue(lab, visit):
    record = move(lab.technician, move(lab.supervisor, lab.submitted(), "return", "<b>Thiếu</b>"), "submit")
    for address in ("/queue/", record.get_absolute_url()):
        assert "Returned before</span> &lt;b&gt;Thiếu&lt;/b&gt;" in visit(lab.supervisor).get(address).text


@pytest.mark.parametrize(("retained", "differs"), [("52", False), ("60", True)])
def test_a_sheet_is_in_doubt_once_its_pair_comes_to_disagree_with_it(lab, retained, differs):
    def sieved(mass):
        return {"mass": "100", "sieves": [{"size": "5", "retained": "0"}, {"size": "2", "retained": mass}]}

    first = lab.submitted("tcvn4198-2014.dry", typed=sieved("50"))
    second = orders.declare_pair(lab.technician, lab.ordered("tcvn4198-2014.dry", first.sample), first)
    readings.replace_readings(lab.technician, second, sieved(retained), second.version)
    assert any("50.0 % in one test and 60.0 %" in message for _, message in doubts(first)) == differs
    assert bool(mark(first) & Kind.SOURCE) == differs


def test_a_mere_note_is_shown_but_keeps_no_sheet_out_of_bulk_approval(lab, visit):
    Equipment.objects.filter(pk=registered_tin(lab).equipment_id).update(retired=True)
    record = lab.submitted(typed=with_first_tin(number="H1"))
    assert [check["level"] for check in record.revision.checks] == ["note"]
    assert "H1 is out of use" in visit(lab.supervisor).get("/queue/").text
    assert [outcome.refusal for outcome in bulk.review(lab.supervisor, seen(record), "approve")] == [None]


def test_the_queue_lists_its_doubts_in_either_language_without_working_them_out(lab, visit, monkeypatch):
    registered_tin(lab, mass=10.5)
    lab.submitted(typed=with_first_tin(number="H1", tare="10"))
    monkeypatch.setattr(queue_index, "doubts_of", None)
    assert "Empty tin: 10 typed, 10.5 registered" in visit(lab.supervisor).get("/queue/").text
    vietnamese = visit(lab.supervisor, "vi").get("/queue/").text
    assert "10,5" in vietnamese and "Empty tin" not in vietnamese


def test_the_queue_mends_what_an_earlier_release_indexed(lab, visit):
    noted, deviating = lab.submitted(), lab.submitted(typed=with_first_tin(wet="37"), reason="Hết mẫu")
    Record.objects.filter(pk=noted.pk).update(doubt=Kind.NOTE)
    StoredDoubt.objects.all().delete()
    lines = visit(lab.supervisor).get("/queue/").context["lines"]
    assert [(line.record, len(line.doubts)) for line in lines] == [(deviating, 1), (noted, 0)]


def test_a_sample_put_into_a_layer_later_is_compared_with_it(lab):
    layer = Layer.objects.create(project=lab.project, name="2")
    far = lab.submitted(typed=tins(41))
    for percent in (24, 25, 25, 26, 25):
        lab.submitted(sample=lab.sample(layer=layer), typed=tins(percent))
    far.sample.layer = layer
    save_sample(lab.supervisor, far.sample)
    assert mark(far) == Kind.OUTLIER
