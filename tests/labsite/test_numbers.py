from decimal import Decimal

import pytest
from django.utils import translation
from hypothesis import given, settings
from hypothesis import strategies as st

from labsite.numbers import AsGiven, NotANumber, Places, Significant, as_thousands, parse_number
from labsite.text import Text

SEEDED = settings(max_examples=200, deadline=None, derandomize=True, database=None)


@pytest.mark.parametrize(
    ("typed", "number"),
    [
        ("2,5", "2.5"),
        (" 2.50 ", "2.50"),
        (",5", "0.5"),
        ("−3", "-3"),
        ("1.234,5", "1234.5"),
        ("1,234.5", "1234.5"),
        ("1 234,5", "1234.5"),
        ("1\N{NO-BREAK SPACE}234,5", "1234.5"),
        ("1.234.567", "1234567"),
        ("1.985", "1.985"),
        ("1,985", "1.985"),
    ],
)
def test_a_number_is_read_as_people_type_it_and_keeps_its_digits(typed, number):
    assert str(parse_number(typed)) == number


@pytest.mark.parametrize(
    "typed", ["", ",", "4O,5", "NaN", "inf", "1e3", "1,2,3", "1.23,4", "12 5", "1.234.5", "2,5 g", "1_000", "9" * 41]
)
def test_anything_else_is_not_a_number(typed):
    with pytest.raises(NotANumber):
        parse_number(typed)


@pytest.mark.parametrize(("typed", "meant"), [("1.985", 1985), ("12,500", 12500), ("0.985", None), ("1.98", None)])
def test_only_three_digits_after_the_mark_may_have_been_thousands(typed, meant):
    assert as_thousands(typed) == meant


@pytest.mark.parametrize(
    ("rounding", "value", "printed"),
    [
        (Places(1), 24.25, "24.3"),
        (Places(2), 2.675, "2.68"),
        (Places(2), 1.005, "1.01"),
        (Places(2), 2.674999, "2.67"),
        (Places(2), -0.125, "-0.13"),
        (Places(1), -0.04, "0.0"),
        (Places(1), 1e20, "100000000000000000000.0"),
        (Places(2, halves_to_even=True), 2.665, "2.66"),
        (Places(2, halves_to_even=True), 2.675, "2.68"),
        (Significant(2), 0.000000125, "0.00000013"),
        (Significant(3), 99950, "100000"),
        (AsGiven(), 0.1 + 0.2, "0.3"),
        (AsGiven(), -0.0, "0"),
    ],
)
def test_halves_round_up_with_no_minus_zero_or_exponent(rounding, value, printed):
    assert rounding.text(value) == printed


@SEEDED
@given(st.integers(0, 10**7), st.integers(0, 4))
def test_every_decimal_half_rounds_up_whatever_its_binary_form(digits, places):
    half = (Decimal(digits) + Decimal("0.5")).scaleb(-places)
    assert Places(places)(float(half)) == Decimal(digits + 1).scaleb(-places)


@pytest.mark.parametrize(("language", "shown"), [("vi", "2,50; 0,3"), ("en", "2.50; 0.3")])
def test_numbers_in_a_message_take_the_decimal_mark_of_the_reader(language, shown):
    with translation.override(language):
        assert str(Text("{values}", values=[Decimal("2.50"), 0.1 + 0.2])) == shown
