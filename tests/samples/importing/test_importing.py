import hashlib
import io
import json
import os
import subprocess
import sys
from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse

from labsite import bulk
from labsite.history import recorder
from labsite.models import Event
from labsite.search.queries import find
from labsite.services import Refused
from samples.importing import services
from samples.importing.plan import plan_import
from samples.importing.reading import read_listing
from samples.models import Borehole, Sample

from .making import EXPECTED, FILES, HEAD
from .test_ags import GOOD

LIST = (FILES / "excel-vi.csv").read_bytes()
RECEIVED = date(2026, 4, 3)


def bring_in(lab, content, by=None, project=None):
    source = services.Source.of("list.csv", content)
    return services.import_samples(
        by or lab.technician, project or lab.project, read_listing(content), source, RECEIVED
    )


def run(*arguments):
    """The command's exit code and its answer."""
    printed, code = io.StringIO(), 0
    try:
        call_command("import", *map(str, arguments), "--language=en", stdout=printed)
    except SystemExit as stopped:
        code = stopped.code
    return code, json.loads(printed.getvalue())


def upload(client, project, content=LIST):
    address = reverse("sample-import", args=[project.pk])
    return client.post(address, {"file": SimpleUploadedFile("bảng kê.csv", content)})["Location"]


def test_an_import_saves_numbered_samples_that_the_model_accepts(lab):
    bring_in(lab, LIST)
    stored = list(lab.project.samples.all())
    assert [(one.borehole.name, one.field_number, float(one.depth_from), one.description) for one in stored] == [
        (row["borehole"], row["sample"], row["depth_from"], row["description"]) for row in EXPECTED
    ]
    assert [one.number[-5:] for one in stored] == ["00001", "00002", "00003", "00004", "00005"]
    assert (stored[0].borehole, stored[0].received_on) == (lab.borehole, RECEIVED)
    assert stored[0].storage_deadline == lab.sample(sampled_on=date(2026, 3, 14)).storage_deadline
    for sample in stored:
        sample.full_clean()


def test_the_history_names_the_user_the_file_and_each_value(lab):
    sample = bring_in(lab, LIST)[0]
    [event] = recorder.history_of(sample)
    assert (event.actor, event.action, event.note) == (lab.technician, "imported", "list.csv")
    assert ["depth_from", "", "1.8"] in event.changes
    assert hashlib.sha256(LIST).hexdigest() in recorder.history_of(lab.project)[-1].note
    assert list(recorder.broken_links()) == []


def test_each_sample_of_several_batches_has_its_own_history_and_is_found(lab, monkeypatch):
    monkeypatch.setattr(bulk, "BATCH", 2)
    for sample in bring_in(lab, LIST):
        [event] = recorder.history_of(sample)
        assert sorted(event.changes) == sorted(map(list, recorder.differences(None, Sample.objects.get(pk=sample.pk))))
        [found] = find(lab.technician, sample.number.replace("-", ""))
        assert [row for row, _ in found.results] == [sample]


def test_a_second_import_in_any_form_changes_nothing(lab):
    bring_in(lab, LIST)
    events = Event.objects.count()
    assert bring_in(lab, LIST) == bring_in(lab, (FILES / "vni.xls").read_bytes()) == []
    assert bring_in(lab, f"{HEAD}\nhk1;u1;1,8".encode()) == []
    assert (Sample.objects.count(), Event.objects.count()) == (5, events)
    assert len(bring_in(lab, LIST, project=lab.other_project)) == 5


def test_a_sample_already_there_is_never_overwritten(lab):
    [sample] = bring_in(lab, f"{HEAD}\nHK1;U1;1,8-2".encode())
    changed = f"{HEAD}\nHK1;U1;1,8-2,2\nHK1;U1;3".encode()
    assert "stays as it is: 2." in plan_import(lab.project, read_listing(changed), RECEIVED).notes[0].in_language("en")
    assert len(bring_in(lab, changed)) == 1
    assert Sample.objects.get(pk=sample.pk).depth_to == 2


@pytest.mark.parametrize("last_row", ["HK9;U2;x;", "HK9;U2;2;04/04/2026"])
def test_one_bad_row_stops_the_whole_import(lab, last_row):
    with pytest.raises(Refused):
        bring_in(lab, f"{HEAD};Ngày lấy mẫu\nHK9;U1;1;\n{last_row}".encode())
    assert (Sample.objects.count(), Borehole.objects.count()) == (0, 1)


def test_a_failure_at_the_very_end_undoes_everything(lab, monkeypatch):
    monkeypatch.setattr(recorder, "log", lambda *args, **kwargs: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        bring_in(lab, LIST)
    assert (Sample.objects.count(), Borehole.objects.count()) == (0, 1)


def test_ags4_brings_its_boreholes_and_pits(lab):
    bring_in(lab, GOOD.encode())
    assert list(lab.project.boreholes.exclude(name="HK1").values_list("name", "kind", "ground_level")) == [
        ("BH1", "borehole", Decimal("12.5")),
        ("TP1", "pit", None),
    ]


def test_queries_go_by_the_batch_and_not_by_the_row(lab, django_assert_max_num_queries):
    with django_assert_max_num_queries(60):
        assert len(bring_in(lab, (HEAD + "".join(f"\nHK{row % 9};U{row};{row}" for row in range(300))).encode())) == 300


def test_a_client_cannot_import(lab, visit):
    with pytest.raises(PermissionDenied):
        bring_in(lab, LIST, by=lab.client)
    assert visit(lab.client).get(reverse("sample-import", args=[lab.project.pk])).status_code == 403


def test_the_preview_command_leaves_no_trace(tmp_path):
    environment = os.environ | {"SOILLAB_DATA_DIR": str(tmp_path / "data"), "LC_ALL": "C"}
    environment.pop("DJANGO_SETTINGS_MODULE", None)
    command = [sys.executable, "-m", "soillab", "import", FILES / "excel-vi.csv", "--preview"]
    answer = json.loads(subprocess.run(command, env=environment, capture_output=True, check=True).stdout)
    assert list(answer) == ["samples", "notes", "errors"]
    assert answer["samples"] == EXPECTED
    assert not (tmp_path / "data").exists()


def test_the_command_exits_1_on_errors(tmp_path):
    code, answer = run(FILES / "clean.csv", "--preview", "--column", "G=depth_to")
    assert (code, answer["errors"][0]["row"], answer["errors"][0]["column"]) == (1, 2, "G")
    assert run(tmp_path / "absent.csv", "--preview")[0] == 1


def test_the_command_imports_once_and_names_no_one_unless_told(lab):
    assert run(FILES / "clean.csv", "--project=HO-A", "--preview")[0] == Sample.objects.count() == 0
    counts = [run(FILES / "clean.csv", "--project=HO-A")[1] for _ in range(2)]
    assert [(answer["created"], answer["existing"]) for answer in counts] == [(5, 0), (0, 5)]
    assert (Event.objects.last().actor, Event.objects.last().note[:24]) == (None, "soillab import clean.csv")
    run(FILES / "clean.csv", "--project=DUONG-B", "--user=supervisor")
    assert Event.objects.last().actor == lab.supervisor


@pytest.mark.parametrize("wrong", ["--project=NONE", "--user=client", "--user=nobody", "--received-on=2099-01-01"])
def test_the_command_refuses_a_wrong_project_user_or_date(lab, wrong):
    assert run(FILES / "clean.csv", "--project=HO-A", wrong)[0] == 1
    assert not Sample.objects.exists()


def test_the_page_saves_nothing_until_the_preview_is_confirmed(lab, visit):
    client = visit(lab.technician)
    address = upload(client, lab.project)
    assert "New samples: 5. Already in the project: 0." in client.get(address).text
    assert "after the date received" in client.post(address, {"received_on": "2026-03-20"}).text
    assert not Sample.objects.exists()
    assert client.post(address, {"received_on": RECEIVED}).status_code == 302
    assert "New samples: 0. Already in the project: 5." in client.get(address).text


def test_the_page_imports_by_the_columns_that_were_chosen(lab, visit):
    client = visit(lab.technician)
    address = upload(client, lab.project, b"a;b;c\n<b>U1;HK1;1,8\n")
    assert "No column was recognised" in client.post(address, {"received_on": RECEIVED}).text
    address += "&layout=|||&column-1=sample&column-2=borehole&column-3=depth"
    assert "&lt;b&gt;U1" in client.get(address).text
    assert "No column was recognised" in client.get(address + "&header_row=0").text
    client.post(address, {"received_on": RECEIVED})
    assert Sample.objects.get().field_number == "<b>U1"


def test_an_upload_is_its_senders_alone_and_is_kept_for_a_day(lab, visit, settings):
    client = visit(lab.technician)
    address = upload(client, lab.project)
    assert visit(lab.other_technician).get(address).status_code == 302
    [kept] = (settings.MEDIA_ROOT / "uploads").iterdir()
    os.utime(kept, (0, 0))
    upload(client, lab.project)
    assert "no longer kept" in client.get(address, follow=True).text


@pytest.mark.parametrize(
    "query", ["header_row=x", "header_row=999", "sheet=%00", "page=x", "layout=|||&column-9=depth"]
)
def test_a_wrong_option_still_gives_the_page(lab, visit, query):
    client = visit(lab.technician)
    assert client.get(f"{upload(client, lab.project)}&{query}").status_code == 200
