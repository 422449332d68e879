from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError, connection
from django.test import Client

from labsite.accounts import first_run
from tests.cast import PASSWORD
from tests.labsite.accounts.conftest import log_in

JSON = {"Accept": "application/json"}
LOGIN = {"username": "technician", "password": PASSWORD}


def test_pages_allow_only_our_own_scripts_and_are_not_kept(lab, stranger):
    headers = stranger.get("/login/").headers
    assert "default-src 'self'" in headers["Content-Security-Policy"]
    assert "unsafe" not in headers["Content-Security-Policy"]
    assert "no-store" in headers["Cache-Control"]


def test_no_view_is_given_a_nul(lab, stranger):
    assert stranger.get("/login/?next=a%00b").wsgi_request.GET["next"] == "a\ufffdb"
    assert stranger.get("/login%00/").status_code == 400
    refusal = log_in(stranger, "a\0b")
    assert (refusal.status_code, "NUL character" in refusal.text) == (400, True)
    assert stranger.get("/login/", HTTP_COOKIE=r'sessionid="abcdefgh\000"').wsgi_request.COOKIES == {}


def test_a_wide_grid_of_200_rows_and_a_20_mb_file_get_through(lab, stranger):
    grid = {f"cell-{index}": "12,5" for index in range(200 * 40)}
    upload = {"file": SimpleUploadedFile("list.xlsx", bytes(20 * 2**20))}
    assert stranger.post("/login/", LOGIN | grid | upload).status_code == 302


def test_more_than_the_limits_is_refused_in_words(lab, stranger):
    too_large = stranger.post("/login/", LOGIN, CONTENT_LENGTH=str(65 * 2**20))
    assert (too_large.status_code, "64 MB" in too_large.text) == (413, True)
    too_many = stranger.post("/login/", "a=1&" * 10_001, content_type="application/x-www-form-urlencoded")
    assert (too_many.status_code, "send it in parts" in too_many.text) == (400, True)


def test_a_stale_form_says_what_to_do_as_a_page_or_as_json(lab):
    client = Client(enforce_csrf_checks=True)
    page, answer = log_in(client), log_in(client, headers=JSON)
    assert (page.status_code, answer.status_code) == (403, 403)
    assert "tải lại trang" in page.text and "tải lại trang" in answer.json()["message"]


def test_a_crash_shows_a_plain_page_that_needs_no_database(stranger, monkeypatch, django_assert_num_queries, caplog):
    monkeypatch.setattr(first_run, "is_open", lambda: 1 / 0)
    stranger.raise_request_exception = False
    with django_assert_num_queries(0):
        page = stranger.get("/login/")
    assert page.status_code == 500
    assert "went wrong on the server" in page.text and "ZeroDivisionError" not in page.text
    assert "ZeroDivisionError" in caplog.text


def test_health_follows_the_database(stranger):
    def fail(*query):
        raise OperationalError

    assert stranger.get("/health/").json() == {"status": "ok"}
    with connection.execute_wrapper(fail):
        assert stranger.get("/health/").status_code == 503
