import unicodedata

import pytest
from django.urls import reverse
from django.utils import timezone

from labsite.models import SearchTerm
from labsite.search.queries import SHOWN, find
from reports.models import Report
from reports.services.sheets import issue_sheet
from samples import services
from samples.importing.reading import read_listing
from samples.importing.services import Source, import_samples
from samples.models import Borehole


def found(user, query):
    return [row for group in find(user, query) for row, _ in group.results]


def borehole(lab, name):
    return services.save_borehole(lab.supervisor, Borehole(project=lab.project, name=name))


@pytest.mark.parametrize("query", ["ho khoan", "HỐ KHOAN", unicodedata.normalize("NFD", "hố kho"), "khoan d", "đ7"])
def test_accents_case_and_endings_may_be_left_off(lab, query):
    wanted = borehole(lab, "Hố khoan Đ7")
    assert found(lab.technician, query) == [wanted]


@pytest.mark.parametrize("query", ["lk3", "LK-03", "lk 3", "lk03"])
def test_a_name_is_found_however_it_is_punctuated(lab, query):
    wanted = borehole(lab, "LK-03")
    assert found(lab.technician, query) == [wanted]


def test_words_narrow_and_whole_words_come_first(lab):
    wanted = lab.sample(field_number="U19")
    near = lab.sample(field_number="U19", borehole=borehole(lab, "HK10"))
    lab.sample(field_number="U19", borehole=borehole(lab, "HK2"))
    lab.sample(field_number="U20")
    assert found(lab.technician, "hk1 u19") == found(lab.technician, "u19 HK01") == [wanted, near]


def test_a_number_is_found_with_or_without_its_series_and_zeros(lab):
    _, sample = lab.sample(), lab.sample()
    series = sample.number.partition("-")[0]
    for query in ("2", "00002", f"{series}-2", f"{series} 002", f"{series}00002"):
        assert found(lab.technician, query) == [sample]


def test_a_typed_or_scanned_number_opens_the_sample(lab, visit):
    sample, browser = lab.sample(), visit(lab.technician)
    for query in (f" {sample.number.lower()} ", f"https://lab.example.com/s/{sample.number}/"):
        assert browser.get(reverse("search"), {"q": query}).url == sample.get_absolute_url()


def test_renames_and_removals_are_followed(lab):
    sample, unused = lab.sample(), borehole(lab, "Thừa")
    lab.borehole.name, lab.project.code, lab.project.client.name = "LK5", "KE-B", "Ban Sông Ví dụ"
    services.save_borehole(lab.supervisor, lab.borehole)
    services.save_project(lab.supervisor, lab.project)
    services.save_client(lab.supervisor, lab.project.client)
    services.remove_unused(lab.supervisor, unused)
    assert found(lab.technician, "ke lk5") == [lab.borehole, sample]
    assert found(lab.technician, "song") == [lab.project]
    assert not SearchTerm.objects.filter(term__in=["hk1", "thua"]).exists()


def test_a_long_answer_is_cut_to_the_newest_and_says_so(lab):
    samples = [lab.sample(field_number="X") for _ in range(SHOWN + 1)]
    [group] = find(lab.technician, "x")
    assert ([row for row, _ in group.results], group.has_more) == (samples[:0:-1], True)


def test_clients_cannot_search(lab, visit):
    lab.sample()
    assert visit(lab.client).get(reverse("search"), {"q": "hk1"}).status_code == 403
    assert found(lab.other_client, "ho a") == found(lab.client, "hk1") == []


@pytest.mark.parametrize("query", ["", "%", "\0", "<i>x</i>", "z" * 500, "土"])
def test_an_odd_query_finds_nothing(lab, visit, query):
    response = visit(lab.technician).get(reverse("search"), {"q": query})
    assert response.context["groups"] == []
    assert "<i>" not in response.text


def test_imported_boreholes_and_samples_are_found(lab):
    content = "Hố khoan;Số hiệu mẫu;Độ sâu\nLK7;U3;1,8\n".encode()
    source = Source.of("list.csv", content)
    [sample] = import_samples(lab.technician, lab.project, read_listing(content), source, timezone.localdate())
    assert found(lab.technician, "lk7") == [sample.borehole, sample]


def test_a_report_is_found_once_it_is_issued(lab, visit):
    record, browser = lab.approved(), visit(lab.technician)
    reserved = Report.objects.create(kind="summary", project=lab.project, number="TH26-00009")
    report = issue_sheet(lab.supervisor, record)
    assert found(lab.technician, record.sample.number) == [record.sample, report]
    assert browser.get(reverse("search"), {"q": report.number}).url == report.get_absolute_url()
    assert browser.get(reverse("search"), {"q": reserved.number}).context["groups"] == []
