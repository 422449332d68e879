import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from tests_app.services import readings, scope
from tests_app.services.defaults import set_defaults
from tests_app.services.storing import fresh
from tests_app.services.workflow import move
from tests_app.sheets.assessment import standing

pytestmark = pytest.mark.usefixtures("english")
SHEAR, QUICK = "tcvn4199-1995.shear", "tcvn4200-2012.quick"


def height(record):
    return standing(fresh(record)).readings.get("height")


def test_a_projects_default_wins_over_the_laboratorys_and_serves_only_its_test(lab):
    shear, quick = lab.ordered(SHEAR), lab.ordered(QUICK)
    before = height(quick)
    set_defaults(lab.supervisor, None, {"shear.height": "21"})
    set_defaults(lab.technician, lab.other_project, {"shear.height": "99"})
    assert (height(shear), height(quick)) == ("21", before)
    set_defaults(lab.technician, lab.project, {"shear.height": "22,5"})
    assert height(shear) == "22,5"
    set_defaults(lab.technician, lab.project, {"shear.height": ""})
    assert height(shear) == "21"


def test_a_submitted_sheet_and_its_amendment_keep_the_default_that_they_copied(lab):
    scope.adopt_as_proposed(lab.manager, [SHEAR])
    set_defaults(lab.supervisor, None, {"shear.rate": "1"})
    record = lab.filled(SHEAR)
    typed = {name: value for name, value in record.revision.typed.items() if name != "rate"}
    record = readings.replace_readings(lab.technician, record, typed, record.version)
    record = move(lab.technician, record, "submit", record.version, "Made up")
    set_defaults(lab.supervisor, None, {"shear.rate": "2"})
    record = move(lab.supervisor, record, "approve", record.version)
    assert lab.amended(record, typed).revision.readings["rate"] == "1"


@pytest.mark.parametrize("values", [{"shear.height": "tall"}, {"shear.nothing": "1"}, {"shear.height": ["1"]}])
def test_a_default_that_no_sheet_could_take_is_refused(lab, values):
    with pytest.raises(ValidationError):
        set_defaults(lab.supervisor, None, values)


def test_only_a_supervisor_sets_the_laboratorys(lab):
    with pytest.raises(PermissionDenied):
        set_defaults(lab.technician, None, {"shear.height": "21"})


def test_what_was_typed_on_one_sheet_can_serve_the_project(lab, visit):
    scope.set_in_use(lab.manager, {SHEAR: True})
    typed, browser = lab.filled(SHEAR, typed={"height": "23"}), visit(lab.technician)
    browser.post(f"/records/{typed.pk}/keep-as-defaults/")
    assert height(lab.ordered(SHEAR)) == "23"
    address = f"/projects/{lab.project.pk}/sheet-defaults/"
    assert 'value="23"' in browser.get(address).text
    assert "is not a number" in browser.post(address, {"shear.height": "2 cm"}).text


def test_a_new_sheet_starts_in_its_projects_unit_and_stays_in_it(lab):
    lab.project.stress_unit = "kG/cm2"
    lab.project.save()
    typed = lab.ordered(SHEAR).revision.typed
    assert (typed["unit"], [row["normal"] for row in typed["specimens"]]) == ("kG/cm2", ["1", "2", "3"])
