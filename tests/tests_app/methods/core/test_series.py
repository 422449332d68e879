import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from labsite.services import Refused
from tests_app.methods.core import series
from tests_app.methods.core.series import MOST_ROWS, MOST_TYPED
from tests_app.sheets import editing, paths

from .sample_method import BY_TEXT, Squeeze, faults, sheet

CURVE = "specimens.0.curve"


def rows(count, **at_7):
    return [{"time": row, "stress": "12,50" if row == 5 else 1.5} | (at_7 if row == 7 else {}) for row in range(count)]


@pytest.mark.parametrize("count", [9, MOST_TYPED, MOST_TYPED + 1, pytest.param(MOST_ROWS, marks=pytest.mark.slow)])
def test_a_series_of_any_length_is_stored_whole_and_gives_the_same_peak(count):
    stored = json.loads(json.dumps(editing.storable(BY_TEXT, sheet(curve=rows(count)))))
    assert BY_TEXT.run(stored).results.peak == BY_TEXT.run(sheet(curve=rows(count))).results.peak == 22.5
    back = paths.value_at(series.unpacked(stored), CURVE)
    assert (len(back), back[-1]) == (count, {"time": str(count - 1), "stress": "1.5"})
    assert back[5]["stress"].replace(",", ".") == "12.50"


def test_one_row_too_many_is_refused():
    assert faults(BY_TEXT, sheet(curve=rows(MOST_ROWS + 1))) == [(CURVE, "malformed")]


@pytest.mark.parametrize("count", [9, 900])
@pytest.mark.parametrize(
    ("slip", "column"),
    [({"stress": 1001}, "stress"), ({"pore": -1}, "pore"), ({"stress": ""}, "stress"), ({"time": "1O"}, "time")]
    + [({"stress": junk}, "stress") for junk in (float("nan"), float("inf"), True, [], 10**400, "1\t2")]
    + [({"other": 1}, "other")],
)
def test_a_slip_is_named_by_its_row_and_column(count, slip, column):
    assert [field for field, _ in faults(BY_TEXT, sheet(curve=rows(count, **slip)))] == [f"{CURVE}.7.{column}"]


@pytest.mark.parametrize("count", [9, 900])
def test_a_series_is_typed_in_the_sheets_unit(count):
    curve = [{"time": row, "stress": "0,07"} for row in range(count)]
    assert BY_TEXT.run(sheet(0, curve, unit="kG/cm2")).results.peak == 7
    assert faults(BY_TEXT, sheet(0, rows(count), unit="kG/cm2")) == [(f"{CURVE}.5.stress", "bad")]


@settings(max_examples=150, deadline=None, derandomize=True, database=None)
@given(st.sampled_from(["time\tstress\n", "time\ttime\n", "x\n", ""]), st.text("0123.-\t\n\n\te", max_size=14))
def test_any_packed_text_gives_a_result_or_a_named_error(heading, body):
    answer = BY_TEXT.run(sheet(curve={"packed": heading + body})).as_json()
    json.dumps(answer, allow_nan=False)
    assert all(error["field"].startswith(CURVE) for error in answer.get("errors", []))


def test_a_long_series_is_one_short_cell_that_changes_with_any_reading():
    one, other = (paths.flatten(editing.storable(BY_TEXT, sheet(curve=rows(900, pore=at)))) for at in (1, 2))
    assert one.keys() == {"specimens.0.seating", CURVE}
    assert one[CURVE].startswith("900 × ")
    assert one[CURVE] != other[CURVE]


def test_no_cell_or_row_of_a_long_series_can_be_edited():
    stored = editing.storable(BY_TEXT, sheet(curve=rows(900)))
    for edit in (
        lambda: editing.with_cells(BY_TEXT, stored, {f"{CURVE}.0.time": "1"}),
        lambda: editing.with_cells(BY_TEXT, stored, {CURVE: ""}),
        lambda: editing.with_cells(BY_TEXT, {}, {f"{CURVE}.{MOST_TYPED}.time": "1"}),
        lambda: editing.with_row_added(BY_TEXT, stored, CURVE),
        lambda: editing.with_row_removed(BY_TEXT, stored, f"{CURVE}.3"),
    ):
        with pytest.raises(Refused):
            edit()


def test_a_long_series_outlasts_a_change_of_method():
    stored = editing.storable(BY_TEXT, sheet(curve=rows(900)))
    assert editing.storable(BY_TEXT, paths.carried_over(stored, Squeeze)) == stored
