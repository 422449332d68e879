"""What must hold for every declaration, including ones added later."""

import json
from copy import deepcopy
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from labsite.numbers import parse_number
from tests_app import methods
from tests_app.methods.core import fields, layout, series, units
from tests_app.methods.core.cases import shipped_cases
from tests_app.methods.core.method import Basis, Procedure
from tests_app.methods.core.series import LongRows
from tests_app.methods.core.soil import CLAY, SAND
from tests_app.sheets import paths

PROCEDURES = {**methods.procedures(), **methods.equipment_kinds()}
SEEDED = settings(max_examples=60, deadline=None, derandomize=True, database=None)
JUNK = st.sampled_from(["", None, "abc", "NaN", "1e999", float("inf"), float("nan"), 10**400, [], {}, True, "1,2,3"])
EDGES = st.sampled_from([0, -1, 1, 1e-6, 1e-300, 1.000001, 0.1, 2, 20, 100, 2000, 1e6])


def any_value(field):
    if isinstance(field, fields.Numeric):
        low, high = field.quantity.low, field.quantity.high
        return st.floats(low, high) | st.floats(low, min(high, low + 100)).map(round)
    if isinstance(field, fields.Numbers):
        return st.lists(any_value(field.item), max_size=3)
    if isinstance(field, fields.Rows | LongRows):
        return st.lists(any_readings(field.of), max_size=4)
    if isinstance(field, fields.Group):
        return any_readings(field.of)
    if isinstance(field, fields.Choice):
        return st.sampled_from(list(field.choices))
    return st.booleans() if isinstance(field, fields.Flag) else st.just("x")


def any_readings(declaration):
    return st.fixed_dictionaries({}, optional={name: any_value(field) for name, field in declaration.fields.items()})


def places(tree):
    for key in tree if isinstance(tree, dict) else range(len(tree)):
        yield tree, key
        if isinstance(tree[key], dict | list):
            yield from places(tree[key])


def good_sheets(procedure):
    cases = [case.readings for case in shipped_cases() if case.method == procedure.id]
    if procedure.id in methods.methods():
        return [*cases, procedure.example(CLAY, Random(1))]
    return cases or [procedure.example]


def assert_result_or_named_error(procedure, readings):
    answer = procedure.run(readings).as_json()
    json.dumps(answer, allow_nan=False)
    if "errors" in answer:
        assert all(error["field"] and error["message"] for error in answer["errors"])
    else:
        assert answer["results"] is not None


@pytest.mark.parametrize("procedure", PROCEDURES.values(), ids=PROCEDURES)
def test_any_readings_give_a_result_or_a_named_error(procedure):
    @settings(SEEDED, max_examples=25)
    @given(any_readings(procedure.readings))
    def holds(readings):
        assert_result_or_named_error(procedure, readings)

    holds()


@pytest.mark.parametrize("procedure", PROCEDURES.values(), ids=PROCEDURES)
@pytest.mark.slow
def test_a_good_sheet_with_slips_gives_a_result_or_a_named_error(procedure):
    sheets = good_sheets(procedure)

    @SEEDED
    @given(st.data())
    def holds(data):
        readings = deepcopy(data.draw(st.sampled_from(sheets)))
        for _ in range(data.draw(st.integers(1, 3))):
            cells = list(places(readings))
            neighbours = [tree[key] for tree, key in cells if not isinstance(tree[key], dict | list)] or [0]
            tree, key = cells[data.draw(st.integers(0, len(cells) - 1))]
            tree[key] = deepcopy(data.draw(EDGES | st.sampled_from(neighbours) | JUNK))
        assert_result_or_named_error(procedure, readings)

    holds()


@pytest.mark.parametrize("soil", [CLAY, SAND], ids=["clay", "sand"])
@pytest.mark.parametrize("method", methods.methods().values(), ids=methods.methods())
def test_the_example_of_a_method_is_a_sound_test(method, soil):
    for seed in range(10):
        outcome = method.run(method.example(soil, Random(seed)))
        assert outcome.problems == []
        assert [check.code for check in outcome.work.checks if check.level == "fail"] == []
        assert all(hasattr(outcome.results, name) for names in method.gives.values() for name in names)


def having(wanted):
    chosen = {name: method for name, method in methods.methods().items() if wanted(method)}
    return pytest.mark.parametrize("method", chosen.values(), ids=chosen)


def sound_sheets(method):
    sheets = (method.readings.tidy(each) for each in good_sheets(method) if not method.run(each).problems)
    return [series.unpacked(sheet) for sheet in sheets]


def verdict(method, readings):
    answer = method.run(readings).as_json()
    results = {path: value for path, value in paths.flatten(answer["results"]).items() if not isinstance(value, str)}
    return {path: float(f"{value:.7g}") for path, value in results.items() if abs(value) > 1e-12}, [
        check["code"] for check in answer["checks"]
    ]


@having(lambda method: method.basis is Basis.PRACTICE or method.rules)
def test_any_rules_give_a_result_or_a_named_error(method):
    twin, sheets = method.twin(standard="Another"), sound_sheets(method)
    assert verdict(twin, sheets[-1] | {"rules": method.proposed_rules}) == verdict(method, sheets[-1])

    @settings(SEEDED, max_examples=15)
    @given(st.sampled_from(sheets), any_value(twin.readings.fields["rules"]))
    def holds(sheet, rules):
        assert_result_or_named_error(twin, sheet | {"rules": rules})

    holds()


@having(lambda method: "unit" in method.readings.fields)
def test_the_same_test_typed_in_kilograms_has_the_same_results(method):
    for sheet in (each for each in sound_sheets(method) if units.of(each) is units.KPA):
        converted = {"unit": "kG/cm2"}
        for path, text in paths.flatten(sheet).items():
            field = paths.trace(method.readings, path)[-1][0]
            if field.unit == "kPa" and not path.startswith("rules."):
                converted[path] = f"{parse_number(text) / 100:f}"
        assert verdict(method, paths.with_values(sheet, converted)) == verdict(method, sheet)


def curves_of(method):
    return [block for section in method.layout for block in section.blocks if isinstance(block, layout.Curves)]


def made_long(method, sheet):
    """With enough blank rows after each series that it is read by columns, as a logger's is."""
    sheet = deepcopy(sheet)
    for block in curves_of(method):
        for row in sheet.get(block.rows.name, []):
            if row.get(block.series.name):
                row[block.series.name] += [{}] * series.MOST_TYPED
    return sheet


@having(curves_of)
def test_a_series_gives_the_same_results_typed_or_logged(method):
    sheets = [sheet for sheet in sound_sheets(method) if made_long(method, sheet) != sheet]
    assert sheets
    for sheet in sheets:
        assert verdict(method, method.readings.tidy(made_long(method, sheet))) == verdict(method, sheet)


@having(curves_of)
def test_any_series_gives_a_result_or_a_named_error(method):
    [block, *_] = curves_of(method)
    sheets = [sheet for sheet in sound_sheets(method) if made_long(method, sheet) != sheet]
    row = st.fixed_dictionaries({name: any_value(field) | EDGES for name, field in block.series.columns.items()})

    @settings(SEEDED, max_examples=30)
    @given(st.sampled_from(sheets), st.lists(row, min_size=1, max_size=8), st.sampled_from([1, 70]))
    def holds(sheet, rows, times):
        logged = paths.with_values(sheet, {f"{block.rows.name}.0.{block.series.name}": rows * times})
        assert_result_or_named_error(method, logged)

    holds()


def declared_paths(declaration, prefix=""):
    for name, field in declaration.fields.items():
        if not field.is_typed:
            continue
        if isinstance(field, fields.Rows | fields.Group):
            yield from declared_paths(field.of, f"{prefix}{name}.")
        else:
            yield prefix + name


def laid_out_paths(block, prefix=""):
    if isinstance(block, layout.Curves):
        yield f"{block.rows.name}.{block.series.name}"
    if isinstance(block, layout.Entries | layout.Table) and block.within:
        prefix += f"{block.within.name}."
    if isinstance(block, layout.Table):
        prefix += f"{block.rows.name}."
    for part in getattr(block, "cells", None) or getattr(block, "columns", ()):
        if isinstance(part, layout.Table):
            yield from laid_out_paths(part, prefix)
        elif isinstance(part, fields.Field):
            yield prefix + part.name


SHEETS = {**methods.methods(), **methods.equipment_kinds()}


@pytest.mark.parametrize("procedure", SHEETS.values(), ids=SHEETS)
def test_each_reading_has_exactly_one_cell_so_that_saving_a_sheet_loses_none(procedure):
    shown = [path for section in procedure.layout for block in section.blocks for path in laid_out_paths(block)]
    assert sorted(shown) == sorted(declared_paths(procedure.readings))


def test_no_declaration_hides_another_with_its_id():
    assert sorted(procedure.id for procedure in methods._declared(Procedure)) == sorted(PROCEDURES)
