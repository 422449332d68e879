import csv
import io
import re
from datetime import date
from random import Random

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import translation

from labsite.history import recorder
from labsite.models import Event
from labsite.services import Refused, Stale
from samples.importing.services import Source
from tests.cast import MOISTURE, TWO_TINS
from tests.samples.importing.making import open_document
from tests_app import methods
from tests_app.methods.core.soil import CLAY, SAND
from tests_app.scope import methods_in_use
from tests_app.services import readings, workflow
from tests_app.services.storing import fresh
from tests_app.sheets import paths
from tests_app.workbooks import columns
from tests_app.workbooks.plan import plan_import
from tests_app.workbooks.services import import_readings
from tests_app.workbooks.template import template
from tests_app.workbooks.worksheets import Chosen

PROCTOR, SIEVING = "14tcn135-2005.proctor", "tcvn4198-2014.dry"


def heading(method_id, key):
    with translation.override("en"):
        return columns.columns_of(method_id)[key].heading


def table(*lines, keys=(":number", "tins.tare", "tins.wet", "tins.dry"), method_id=MOISTURE):
    return "\n".join([";".join(heading(method_id, key) for key in keys), *lines]).encode()


def two_tins(record):
    return f"{record.sample};10;35;30", ";10;35,2;30"


def save(lab, content, only=None, by=None):
    plan = plan_import(content, lab.project, only)
    assert [str(error.message) for error in plan.errors] == []
    return import_readings(by or lab.technician, plan, Source.of("cân.xlsx", content))


def places(plan):
    return [(error.row, error.column) for error in plan.errors]


def as_csv(content, separator):
    file = io.StringIO()
    csv.writer(file, delimiter=separator).writerows(openpyxl.load_workbook(io.BytesIO(content)).active.values)
    return file.getvalue().encode("utf-16")


@pytest.mark.parametrize("method_id", methods.methods())
@pytest.mark.parametrize(("language", "soil"), [("vi", CLAY), ("en", SAND)])
@pytest.mark.slow
def test_readings_go_out_and_come_back_the_same(lab, method_id, language, soil):
    record = lab.filled(method_id, soil=soil)
    typed, reported = record.revision.method.starter | record.revision.typed, record.revision.reported
    with translation.override(language):
        content = template([record])
    assert save(lab, content) == []
    for saved_as in (content, as_csv(content, ";" if language == "vi" else ",")):
        readings.replace_readings(lab.technician, record, record.revision.method.starter, fresh(record).version)
        [record] = save(lab, saved_as)
        back = {path: text.replace(",", ".") for path, text in paths.flatten(record.revision.typed).items()}
        assert back == {path: text.replace(",", ".") for path, text in paths.flatten(typed).items()}
        assert record.revision.reported == reported
        assert save(lab, saved_as) == []


@pytest.mark.parametrize("method_id", methods.methods())
def test_every_column_of_a_template_has_a_heading_of_its_own(method_id):
    known = columns.known_headings(method_id)
    for language in ("vi", "en"):
        with translation.override(language):
            declared = list(columns.columns_of(method_id).values())
            assert [known.get(columns.bare(column.heading)) for column in declared] == declared


def test_one_workbook_fills_many_samples_and_methods_with_the_digits_shown(lab, english):
    first, untouched, other = lab.ordered(), lab.ordered(), lab.filled(SIEVING, soil=SAND)
    book = openpyxl.load_workbook(io.BytesIO(template([first, untouched, other])))
    sheet = next(each for each in book if MOISTURE in each["A1"].value)
    at = {cell.value: cell.column for cell in sheet[3]}
    sheet.insert_rows(6)
    for row, wet in ((4, 35), (5, 35.2), (6, 35.1)):
        for key, value in (("tins.tare", 10), ("tins.wet", wet), ("tins.dry", "30,0")):
            sheet.cell(row, at[heading(MOISTURE, key)], value).number_format = "0.00"
    book.save(file := io.BytesIO())
    [saved] = save(lab, file.getvalue())
    assert saved == first
    assert saved.revision.typed["tins"][2] == {"tare": "10.00", "wet": "35.10", "dry": "30,0"}
    assert (saved.state, saved.revision.reported["moisture"]) == ("draft", "25.5")


def test_the_importer_is_an_author_and_the_history_names_the_file(lab, english):
    record = lab.ordered()
    [record] = save(lab, table(*two_tins(record)), by=lab.supervisor)
    assert any(event.note.startswith("cân.xlsx · SHA-256") for event in recorder.history_of(record))
    record = workflow.move(lab.technician, record, "submit", record.version)
    with pytest.raises(Refused):
        workflow.move(lab.supervisor, record, "approve", record.version)
    events = Event.objects.count()
    assert save(lab, table(*two_tins(record))) == []
    assert Event.objects.count() == events


def test_every_error_has_its_row_and_column_and_nothing_is_saved(lab):
    good, bad, locked, elsewhere = lab.ordered(), lab.ordered(), lab.submitted(), lab.ordered(SIEVING)
    lines = (*two_tins(good), f"{bad.sample};mười;35;30", ";10;#REF!;-1", "M-404;1;2;3", ";1;2;3")
    plan = plan_import(table(*lines, f"{locked.sample};10;36;30", f"{elsewhere.sample};10;35;30"), lab.project)
    assert places(plan) == [(4, "B"), (5, "C"), (5, "D"), (6, "A"), (8, ""), (9, "A")]
    with pytest.raises(Refused):
        import_readings(lab.technician, plan, Source("a", "b"))
    assert fresh(good).revision.typed == {}


def test_a_change_between_plan_and_save_undoes_the_whole_import(lab):
    first, second = lab.ordered(), lab.ordered()
    plan = plan_import(table(*two_tins(first), *two_tins(second)), lab.project)
    readings.replace_readings(lab.technician, second, {"remarks": "vừa gõ"}, second.version)
    with pytest.raises(Stale):
        import_readings(lab.technician, plan, Source("a", "b"))
    assert fresh(first).revision.typed == {}


def test_an_old_template_erases_nothing_that_was_typed_since(lab):
    records = [lab.ordered(), lab.ordered(SIEVING)]
    content = template(records)
    readings.replace_readings(lab.technician, records[0], TWO_TINS, records[0].version)
    readings.replace_readings(
        lab.technician, records[1], {"sieves": [{"size": "3", "retained": "5"}]}, records[1].version
    )
    assert save(lab, content) == []


def test_a_second_weighing_joins_the_first_by_its_line(lab):
    record = lab.filled(typed={"tins": [{"tare": "10", "wet": "35"}, {"tare": "11", "wet": "36"}]})
    [record] = save(lab, table(f"{record.sample};", f"{record.sample};31", keys=(":number", "tins.dry")))
    assert [tin.get("dry") for tin in record.revision.typed["tins"]] == [None, "31"]


def test_an_empty_line_in_a_second_weighing_is_not_guessed_at(lab):
    record = lab.filled(typed={"tins": [{"tare": "10", "wet": "35"}] * 3})
    content = table(f"{record.sample};30", ";", ";31", keys=(":number", "tins.dry"))
    assert places(plan_import(content, lab.project)) == [(3, "")]


def test_an_opendocument_file_gives_the_same_readings(lab):
    record = lab.ordered()
    lines = (line.split(";") for line in table(*two_tins(record)).decode().splitlines())
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = "".join(f"<table:table-row>{''.join(map(cell.format, line))}</table:table-row>" for line in lines)
    [saved] = save(lab, open_document(rows))
    assert saved.revision.typed == TWO_TINS


def test_a_points_added_tin_stays_with_it_and_an_unnumbered_point_is_refused(lab):
    record, keys = lab.ordered(PROCTOR), (":number", "points:row", "points.total", "points.tins.tare")
    lines = (f"{record.sample};1;3600;10", ";;;11", ";2;3700;12")
    [saved] = save(lab, table(*lines, keys=keys, method_id=PROCTOR))
    assert [[tin["tare"] for tin in point["tins"]] for point in saved.revision.typed["points"]] == [
        ["10", "11"],
        ["12"],
    ]
    assert places(plan_import(table(*lines, ";;3700;13", keys=keys, method_id=PROCTOR), lab.project)) == [(5, "C")]


def test_too_many_rows_and_shifted_fields_are_refused(lab):
    record = lab.ordered()
    assert places(plan_import(table(*[f"{record.sample};10;;"] * 13), lab.project)) == [(14, "B")]
    assert (2, "") in places(plan_import(table(f"{record.sample};10;35;30;5"), lab.project))


def test_a_file_may_change_as_many_tests_as_the_limit_and_not_one_more(lab, monkeypatch, english):
    monkeypatch.setattr("tests_app.workbooks.plan.MOST_RECORDS", 2)
    lines = [line for _ in range(3) for line in two_tins(lab.ordered())]
    assert plan_import(table(*lines[:4]), lab.project).errors == []
    [error] = plan_import(table(*lines), lab.project).errors
    assert "up to 2 tests" in str(error.message)


def test_a_sample_is_found_by_its_field_name_but_never_against_its_number(lab):
    record, other = lab.ordered(), lab.ordered()
    keys = (":number", ":borehole", ":sample", "tins.tare")
    assert save(lab, table(";hk1;u1;10", keys=keys)) == [record]
    assert places(plan_import(table(f"{other.sample};HK1;U1;10", keys=keys), lab.project)) == [(2, "C")]


def test_a_repeat_needs_its_id_unless_the_file_is_sent_to_it(lab):
    first = lab.approved()
    repeat = lab.ordered(sample=first.sample)
    assert places(plan_import(table(*two_tins(repeat)), lab.project)) == [(2, "")]
    assert save(lab, table(*two_tins(repeat)), only=repeat) == [repeat]


def test_a_records_own_upload_takes_only_its_lines(lab):
    mine, other = lab.ordered(), lab.ordered()
    assert plan_import(table(*two_tins(other)), lab.project, mine).errors
    assert save(lab, table(*two_tins(other), *two_tins(mine)), only=mine) == [mine]


def test_ticks_choices_and_dates_are_read_in_either_language(lab):
    record = lab.ordered("tcvn4202-1995.ring", lab.sample(received_on=date(2026, 3, 1)))
    method, keys = record.revision.method, (":number", "organic", "structure", "tested_on")
    fill = method.readings.fields["structure"].choices["fill"].in_language("vi")
    [record] = save(lab, table(f"{record.sample};X;{fill};04/03/2026", keys=keys, method_id=method.id))
    assert record.revision.typed == {"organic": True, "structure": "fill"}
    assert record.revision.tested_on == date(2026, 3, 4)
    [record] = save(lab, table(f"{record.sample};không", keys=keys[:2], method_id=method.id))
    assert record.revision.typed == {"structure": "fill"}


def test_the_user_settles_a_method_or_column_that_was_not_recognised(lab):
    dry = lab.ordered(SIEVING)
    lab.ordered("tcvn4198-2014.wet")
    content = table(f"{dry.sample};500;7", keys=(":number", "mass", "pan"), method_id=SIEVING)
    assert plan_import(content, lab.project).errors
    [entry] = plan_import(content, lab.project, chosen={0: Chosen(SIEVING, {3: "moisture"})}).entries
    assert (entry.typed["moisture"], "pan" in entry.typed) == ("7", False)


def test_a_supervisors_judgement_is_no_column_and_survives_an_import(lab):
    typed = methods.methods()[PROCTOR].example(CLAY, Random(1)) | {"eye_reason": "Theo đường cong"}
    record = lab.filled(PROCTOR, typed=typed, by=lab.supervisor)
    assert "eye_reason" not in columns.columns_of(PROCTOR)
    [record] = save(lab, table(f"{record.sample};ghi chú", keys=(":number", "remarks"), method_id=PROCTOR))
    assert record.revision.typed["eye_reason"] == "Theo đường cong"


def preview(client, address, content):
    response = client.post(address, {"file": SimpleUploadedFile("cân.csv", content)}, follow=True)
    seen = re.search('name="seen" value="(\\w+)"', response.text)
    return response.redirect_chain[0][0], response.text, seen and seen[1]


def test_overwriting_is_shown_needs_consent_and_is_refused_once_the_sheet_changes(lab, visit):
    record, client = lab.filled(), visit(lab.technician)
    content = table(f"{record.sample};10;34;30", ";10;35,2;30")
    address, page, seen = preview(client, reverse("record-workbook", args=[record.pk]), content)
    assert "What would be overwritten" in page
    assert "Tick the box" in client.post(address, {"seen": seen}).text
    readings.replace_readings(lab.technician, record, TWO_TINS | {"remarks": "vừa gõ"}, record.version)
    refused = client.post(address, {"seen": seen, "overwrite": "on"})
    assert "has changed since the preview" in refused.text
    assert fresh(record).revision.typed["tins"][0]["wet"] == "35"
    consent = {"seen": refused.context["plan"].fingerprint, "overwrite": "on"}
    assert [client.post(address, consent).status_code for _ in range(2)] == [302, 302]
    assert (fresh(record).revision.typed["tins"][0]["wet"], fresh(record).version) == ("34", record.version + 2)


@pytest.mark.parametrize("content", [b"%PDF-1.7", b"PK\x03\x04broken", b"a;b\n1;2", b"[14tcn125-2002.oven]"])
def test_a_file_with_no_readings_gets_a_message(lab, visit, content):
    lab.ordered()
    _, page, seen = preview(visit(lab.technician), reverse("project-workbook", args=[lab.project.pk]), content)
    assert ("Errors: 1" in page, seen) == (True, None)


def test_a_project_with_no_open_test_gets_the_templates_of_the_methods_in_use(lab, visit):
    content = visit(lab.technician, "vi").get(reverse("project-template", args=[lab.project.pk])).content
    visible = [sheet for sheet in openpyxl.load_workbook(io.BytesIO(content)) if sheet.sheet_state == "visible"]
    assert len(visible) == len(methods_in_use())
