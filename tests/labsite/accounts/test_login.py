import time
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib.sessions.models import Session
from django.utils import timezone

from labsite.accounts import services
from tests.labsite.accounts.conftest import NEW_PASSWORD, code_now, is_logged_in, log_in

JSON = {"Accept": "application/json"}


@pytest.fixture
def wait(monkeypatch):
    """`wait(minutes)` moves the clock on."""

    def move_on(minutes):
        seconds, moment = time.time() + 60 * minutes, timezone.now() + timedelta(minutes=minutes)
        monkeypatch.setattr(time, "time", lambda: seconds)
        monkeypatch.setattr(timezone, "now", lambda: moment)
        monkeypatch.setattr("axes.handlers.proxy.now", lambda: moment)

    return move_on


@pytest.mark.parametrize(("asked", "reached"), [("/account/", "/account/"), ("//example.com/", "/"), ("logout", "/")])
def test_a_login_goes_on_to_the_page_asked_for_only_if_it_is_ours(lab, stranger, asked, reached):
    assert log_in(stranger, address=f"/login/?next={asked}").url == reached
    assert is_logged_in(stranger)


def test_five_wrong_passwords_lock_that_name_on_that_computer_only(lab, visit):
    client = visit()
    assert [log_in(client, password="wrong").status_code for _ in range(5)] == [200, 200, 200, 200, 429]
    assert "locked on this computer for 15 minutes" in log_in(client).text
    assert not is_logged_in(client)
    assert log_in(visit(), "supervisor").status_code == 302
    assert log_in(visit(), REMOTE_ADDR="192.0.2.7").status_code == 302


def test_a_lock_ends_by_itself_however_often_it_is_tried(lab, stranger, wait):
    for _ in range(5):
        log_in(stranger, password="wrong")
    wait(14)
    assert log_in(stranger).status_code == 429
    wait(2)
    assert log_in(stranger).status_code == 302


def test_behind_a_proxy_a_made_up_forwarded_address_does_not_escape_the_lock(lab, stranger, settings):
    settings.BEHIND_HTTPS_PROXY = True
    for attempt in range(5):
        log_in(stranger, password="wrong", headers={"X-Forwarded-For": f"198.51.100.{attempt}, 192.0.2.7"})
    assert log_in(stranger, headers={"X-Forwarded-For": "192.0.2.7"}).status_code == 429
    assert log_in(stranger, headers={"X-Forwarded-For": "192.0.2.8"}).status_code == 302


def test_an_overlong_username_is_refused_without_being_stored(lab, stranger):
    assert log_in(stranger, "x" * 300).context["form"].has_error("username", "max_length")
    assert not AccessAttempt.objects.exists()


def test_with_a_second_factor_no_one_is_logged_in_until_the_code_is_right(device, stranger):
    assert log_in(stranger, address="/login/?next=/account/").url == "/login/code/"
    assert not is_logged_in(stranger)
    code = code_now()
    assert stranger.post("/login/code/", {"code": f"{code[:3]} {code[3:]}"}).url == "/account/"
    assert is_logged_in(stranger)


def test_a_code_is_no_use_without_the_password(device, stranger):
    assert stranger.post("/login/code/", {"code": code_now()}).url == "/login/"


def test_a_code_works_once(device, visit):
    first, second, code = visit(), visit(), code_now()
    for client in (first, second):
        log_in(client)
        client.post("/login/code/", {"code": code})
    assert (is_logged_in(first), is_logged_in(second)) == (True, False)


def test_wrong_codes_lock_the_login_even_when_the_password_is_given_anew(device, stranger, settings):
    settings.OTP_TOTP_THROTTLE_FACTOR = 0
    for _ in range(5):
        log_in(stranger)
        stranger.post("/login/code/", {"code": code_now(b"another key")})
    assert stranger.post("/login/code/", {"code": code_now()}).status_code == 429
    assert not is_logged_in(stranger)


def test_a_wrong_code_brings_a_pause(device, stranger, settings):
    settings.OTP_TOTP_THROTTLE_FACTOR = 600
    log_in(stranger)
    stranger.post("/login/code/", {"code": code_now(b"another key")})
    assert "there is a pause" in stranger.post("/login/code/", {"code": code_now()}).text


@pytest.mark.parametrize("meanwhile", ["time passes", "new password", "deactivation"])
def test_a_half_finished_login_lapses(lab, device, stranger, wait, meanwhile):
    log_in(stranger)
    {
        "time passes": lambda: wait(6),
        "new password": lambda: services.set_password(lab.manager, lab.technician, NEW_PASSWORD),
        "deactivation": lambda: services.deactivate(lab.manager, lab.technician),
    }[meanwhile]()
    assert stranger.post("/login/code/", {"code": code_now()}).url == "/login/"


def test_work_keeps_a_login_and_two_idle_hours_end_it(lab, stranger, wait):
    log_in(stranger)
    for _ in range(3):
        wait(110)
        assert is_logged_in(stranger)
    wait(121)
    assert stranger.get("/account/", headers=JSON).status_code == 401


def test_background_requests_do_not_keep_a_login(lab, stranger, wait):
    log_in(stranger)
    wait(110)
    assert stranger.get("/account/", headers={"X-Background": "1"}).status_code == 200
    wait(11)
    assert not is_logged_in(stranger)


def test_the_session_is_not_written_on_every_request(lab, stranger, wait):
    log_in(stranger)
    expiry = Session.objects.get().expire_date
    wait(0.5)
    assert is_logged_in(stranger)
    assert Session.objects.get().expire_date == expiry
