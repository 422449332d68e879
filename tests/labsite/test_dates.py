from datetime import date

import pytest

from labsite.dates import NotADate, parse_date

TODAY = date(2027, 1, 4)


@pytest.mark.parametrize(
    ("typed", "past", "ahead"),
    [
        ("16/12", date(2026, 12, 16), date(2027, 12, 16)),
        (" 4.1 ", TODAY, TODAY),
        ("5,1", date(2026, 1, 5), date(2027, 1, 5)),
        ("03-01", date(2027, 1, 3), date(2028, 1, 3)),
        ("29/2", date(2024, 2, 29), date(2028, 2, 29)),
        ("4/5/26", date(2026, 5, 4), date(2026, 5, 4)),
        ("2026-05-04", date(2026, 5, 4), date(2026, 5, 4)),
    ],
)
def test_a_date_with_no_year_is_the_nearest_on_its_side_of_today(typed, past, ahead):
    assert (parse_date(typed, today=TODAY), parse_date(typed, ahead=True, today=TODAY)) == (past, ahead)


@pytest.mark.parametrize("typed", ["", "16", "12/16", "30/2", "1/1/202", "1/1/0000", "١/١", "16/12/2026/1"])
def test_what_is_no_date_is_refused(typed):
    with pytest.raises(NotADate):
        parse_date(typed, today=TODAY)
