"""One quantity has one name, one symbol and one unit, on every sheet that shows it."""

import pytest

from tests_app import methods

PROCEDURES = methods.procedures()


def described(procedure):
    """Each result or borrowed cell that holds a property, with that property."""
    properties = methods.properties()
    held = {name: name for name in properties}
    for name, results in reversed(getattr(procedure, "gives", {}).items()):
        held |= {result: name for result in results if name in properties}
    yield from ((figure, properties[held[figure.name]]) for figure in procedure.figures if figure.name in held)
    for cell in procedure.readings.fields.values():
        if cell.offered in properties and cell.symbol:
            yield cell, properties[cell.offered]


# Each is another quantity than the property that it serves, and is named so: a specific gravity has no unit, a
# sheet's gravel ends at 60 mm, and an oedometer's e₀ is its own specimen's.
OTHER_QUANTITIES = {"gravity_4", "whole_gravity_4", "gravel", "gravel_percent", "void_ratio"}


@pytest.mark.parametrize("procedure", PROCEDURES.values(), ids=PROCEDURES)
def test_a_figure_has_the_symbol_and_unit_of_its_property(procedure):
    found = [(each, of) for each, of in described(procedure) if each.name not in OTHER_QUANTITIES]
    assert [(each.name, each.symbol, each.unit) for each, _ in found] == [
        (each.name, of.symbol, of.unit) for each, of in found
    ]


@pytest.mark.parametrize("language", ["vi", "en"])
@pytest.mark.parametrize("procedure", PROCEDURES.values(), ids=PROCEDURES)
def test_a_result_and_its_property_have_one_name_to_which_either_may_add_what_it_is_of(procedure, language):
    for figure, of in described(procedure):
        if figure in procedure.figures and figure.name not in OTHER_QUANTITIES:
            shorter, longer = sorted((figure.label.in_language(language), of.label.in_language(language)), key=len)
            assert longer.startswith(shorter)


def test_a_density_sheet_says_whose_dry_density_it_prints():
    figures = {figure.name: figure for figure in PROCEDURES["tcvn4202-2012.ring"].figures}
    assert figures["dry_density"].label.in_language("en") == "Dry density, of this sheet's specimens"
