import re
from random import Random

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import IntegrityError, transaction

from labsite.models import Laboratory
from labsite.services import Refused, Stale
from reports.services.sheets import issue_sheet
from reports.validation import document, running
from tests.cast import MOISTURE
from tests.labsite.operations.support import differences
from tests.reports.conftest import _one_key, meanwhile
from tests.unguarded import unguarded
from tests_app import methods
from tests_app.methods.core.soil import CLAY
from tests_app.models import Adoption
from tests_app.scope import known_methods, methods_in_use
from tests_app.scope.catalogue import catalogue
from tests_app.scope.proposals import FIRST_RELEASE, PROPOSED
from tests_app.services import orders, readings, scope
from tests_app.services.scope import Terms
from tests_app.services.storing import fresh
from tests_app.services.workflow import move
from tests_app.sheets.editing import Malformed

__all__ = ["_one_key", "meanwhile"]
pytestmark = pytest.mark.usefixtures("english")
OVEN = "tcvn4196-2012.oven"
# By hand: 25.0 % and 26.5 %, which differ by 1.5 and have a mean of 25.75.
TINS = {"tins": [{"tare": "10", "wet": "35", "dry": "30"}, {"tare": "10", "wet": "35.3", "dry": "30"}]}


def filled(lab, method_id=OVEN, typed=TINS):
    """Not through the cast, which adopts whatever it orders."""
    [record] = orders.order_tests(lab.supervisor, [lab.sample()], [known_methods()[method_id]])
    return readings.replace_readings(lab.technician, record, typed, record.version)


def submitted(lab, *args, reason=""):
    record = filled(lab, *args)
    return move(lab.technician, record, "submit", record.version, reason)


def approve(lab, record):
    return move(lab.supervisor, record, "approve", fresh(record).version)


def test_an_upgraded_laboratory_keeps_its_methods_and_defaults(lab):
    assert methods_in_use().keys() == FIRST_RELEASE
    scope.adopt(lab.manager, OVEN)
    assert OVEN in methods_in_use() and orders.default_method(lab.project, "moisture").id == MOISTURE
    scope.set_in_use(lab.manager, {MOISTURE: False})
    assert orders.default_method(lab.project, "moisture").id == OVEN


@pytest.mark.parametrize("kind", PROPOSED)
def test_each_kind_of_work_proposes_real_methods_for_the_nine_usual_properties(lab, kind):
    Laboratory.objects.update(kind_of_work=kind)
    assert methods_in_use().keys() == PROPOSED[kind]
    tests = {method.test.id for method in methods_in_use().values()}
    assert tests >= {"grading", "moisture", "bulk_density", "particle_density", "limits", "shear", "compression"}


def test_a_practice_method_is_submitted_but_not_approved_until_adopted(lab, visit):
    record = submitted(lab)
    assert f'href="/scope/methods/{OVEN}/"' in visit(lab.technician).get(record.get_absolute_url()).text
    with pytest.raises(Refused, match="until a manager has adopted"):
        approve(lab, record)
    with pytest.raises(PermissionDenied):
        scope.adopt(lab.supervisor, OVEN)
    adoption = scope.adopt(lab.manager, OVEN, Terms(form_code="BM 05"))
    revision = approve(lab, record).revision
    assert (revision.adoption, revision.form_code, revision.readings["rules"]["limit"]) == (adoption, "BM 05", "2.0")


def test_sheets_that_waited_are_judged_by_the_rules_that_were_adopted(lab):
    record = submitted(lab)
    scope.adopt(lab.manager, OVEN, Terms({"limit": "1,0"}))
    with pytest.raises(Refused, match="A check failed"):
        approve(lab, record)


def test_changing_an_adopted_rule_leaves_earlier_records_their_reports_and_verify_untouched(lab, meanwhile):
    scope.adopt(lab.manager, OVEN)
    issued, unissued, waiting, begun = (
        approve(lab, submitted(lab)),
        approve(lab, submitted(lab)),
        submitted(lab),
        filled(lab),
    )
    report, fingerprint = issue_sheet(lab.supervisor, issued), issued.revision.fingerprint()
    sealed = report.sealed.read()

    scope.adopt(lab.manager, OVEN, Terms({"limit": "1.0", "moisture_digits": "2"}, form_code="BM 05/2"), version=1)
    later = filled(lab).revision
    assert (later.reported["moisture"], len(later.failures), later.form_code) == ("25.75", 1, "BM 05/2")

    begun = move(lab.technician, begun, "submit", begun.version)
    earlier = [
        fresh(issued),
        fresh(unissued),
        approve(lab, waiting),
        approve(lab, begun),
        lab.amended(fresh(unissued), TINS),
    ]
    for revision in (record.revision for record in earlier):
        assert (revision.reported["moisture"], revision.failures, revision.form_code) == ("25.8", [], "")
    report.refresh_from_db()
    assert (report.state, report.outdated, report.sealed.read()) == ("issued", False, sealed)
    assert fresh(issued).revision.fingerprint() == fingerprint
    assert issue_sheet(lab.supervisor, fresh(waiting)).number and differences() == []


def test_an_open_sheet_takes_the_latest_rules_when_asked(lab):
    scope.adopt(lab.manager, OVEN)
    record = filled(lab)
    scope.adopt(lab.manager, OVEN, Terms({"limit": "1"}))
    assert readings.take_latest_rules(lab.technician, record, record.version).revision.failures


def test_a_sheet_cannot_bring_rules_of_its_own(lab):
    assert filled(lab, typed=TINS | {"rules": {"limit": 2}}).revision.typed == TINS
    with pytest.raises(Malformed, match=r"rules\.limit"):
        filled(lab, typed=TINS | {"rules": {"limit": "5"}})


@pytest.mark.parametrize("rules", [{"limit": "two"}, {"limit": "-1"}, {"limit": ""}, {"least": "1.5"}, {"other": "1"}])
def test_a_bad_rule_is_refused_by_name(lab, rules):
    with pytest.raises(ValidationError) as refusal:
        scope.adopt(lab.manager, OVEN, Terms(rules))
    assert list(refusal.value.message_dict) == [f"rules.{name}" for name in rules]


def test_the_standards_own_rules_and_designation_are_fixed(lab):
    for terms in (Terms({"limit": "5"}), Terms(designation="TCVN 1")):
        with pytest.raises(ValidationError):
            scope.adopt(lab.manager, MOISTURE, terms)
    with pytest.raises(ValidationError, match="already has that designation"):
        scope.adopt_twin(lab.manager, MOISTURE, Terms(designation="14 tcn  125-2002"))


def test_an_adoption_applies_to_the_version_seen_and_never_changes(lab):
    scope.adopt(lab.manager, OVEN, version=0)
    with pytest.raises(Stale):
        scope.adopt(lab.manager, OVEN, Terms({"limit": "1"}), version=0)
    with pytest.raises(Refused, match="Nothing differs"):
        scope.adopt(lab.manager, OVEN)
    with pytest.raises(IntegrityError), transaction.atomic():
        Adoption.objects.update(rules={})
    with unguarded():
        Adoption.objects.update(rules={})
    assert differences() == [f"The adoptions of {OVEN} differ from those in the history."]


def test_a_twin_has_its_own_designation_and_rules_and_its_records_keep_theirs(lab):
    terms = Terms({"limit": "1"}, "AASHTO T 265-15", "BM 07")
    twin = scope.adopt_twin(lab.manager, OVEN, terms).entry.method_id
    record = approve(lab, submitted(lab, twin, reason="No soil is left"))
    scope.adopt(lab.manager, twin, Terms(designation="AASHTO T 265-22"))
    revision = fresh(record).revision
    assert (revision.method.standard, revision.form_code, len(revision.failures)) == ("AASHTO T 265-15", "BM 07", 1)
    assert methods_in_use()[twin].standard == "AASHTO T 265-22" and catalogue()[OVEN].awaits_adoption
    assert differences() == []


@pytest.mark.slow
@pytest.mark.parametrize("origin", [each for each in methods.methods().values() if each.standard], ids=lambda m: m.id)
def test_a_twins_sheet_never_names_the_standard_that_it_came_from(lab, visit, origin):
    twin = scope.adopt_twin(lab.manager, origin.id, Terms(designation="TCCS 01:2026")).entry.method_id
    scope.set_in_use(lab.manager, {each: each == twin for each in known_methods()})
    record = filled(lab, twin, origin.example(CLAY, Random(1)))
    page = visit(lab.technician, "vi").get(record.get_absolute_url()).text
    assert (
        "TCCS 01:2026" in page and re.findall(rf".{{0,60}}{re.split('[-:]', origin.standard)[0]}.{{0,30}}", page) == []
    )


def test_the_page_tries_a_rule_on_its_example_and_adopts_it(lab, visit):
    browser, address = visit(lab.manager), f"/scope/methods/{OVEN}/adopt/"
    sent = {"version": 0, "rules.moisture_digits": "3", "rules.limit": "1,5"}
    assert re.search(r'data-result="moisture">\d+\.\d{3}<', browser.post(address, sent | {"try": 1}).text)
    assert "Tick this to confirm" in browser.post(address, sent).text
    refused = browser.post(address, sent | {"compared": "on", "rules.least": "99"}).text
    assert "99 is impossible" in refused and 'value="1,5"' in refused and not Adoption.objects.exists()
    page = browser.post(address, sent | {"compared": "on"}, follow=True).text
    assert "Adopted, version 1" in page and "<del>2.0</del> → <ins>1.5</ins>" in page


def test_the_scope_page_changes_only_what_the_manager_changed(lab, visit):
    scope.set_in_use(lab.manager, {OVEN: True})
    visit(lab.manager).post("/scope/save/", {"was_in_use": [MOISTURE]})
    assert methods_in_use().keys() == FIRST_RELEASE - {MOISTURE} | {OVEN}


@pytest.mark.slow
def test_every_methods_page_opens_with_a_worked_example(lab, visit):
    browser = visit(lab.manager, "vi")
    for method_id in methods.methods():
        assert "data-result=" in browser.get(f"/scope/methods/{method_id}/").text, method_id


@pytest.mark.slow
def test_the_validation_report_runs_the_cases_under_the_laboratorys_rules(lab):
    scope.adopt(lab.manager, OVEN, Terms({"limit": "0.01"}))
    scope.adopt_twin(lab.manager, MOISTURE, Terms({"moisture_digits": "3"}, "TCCS 01:2026"))
    validation = running.run(catalogue())
    digits, limit = (each for each in validation.series if each.under_own_rules)
    assert digits.passed and not digits.to_check and limit.passed and limit.to_check
    printed = [
        each.obtained for trial in digits.trials for each in trial.comparisons if each.path == "reported.moisture"
    ]
    assert printed and all(re.fullmatch(r"\d+\.\d{3}", value) for value in printed)
    html = document.html(validation)
    assert all(
        words in html for words in ("TCCS 01:2026", "0.01", "General practice", "Check by hand", str(lab.manager))
    )
