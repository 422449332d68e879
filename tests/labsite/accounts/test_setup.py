import pytest

from labsite.accounts import first_run, services
from labsite.models import Laboratory, User
from labsite.services import Refused
from tests.labsite.accounts.conftest import CHOSEN, NEW_PASSWORD, is_logged_in
from tests_app.scope import methods_in_use

TYPED = {"full_name": "Trưởng phòng", "username": "manager", "name": "Phòng Ví dụ", "site_url": "http://lab-pc:8000/"}
AT_THE_SERVER = {"HTTP_HOST": "127.0.0.1:8000"}


def test_the_first_visitor_is_led_to_set_up_with_the_address_filled_in(stranger):
    page = stranger.get("/", follow=True, **AT_THE_SERVER)
    assert page.redirect_chain[-1] == ("/setup/", 302)
    assert 'value="http://127.0.0.1:8000"' in page.text
    assert 'name="code"' not in page.text


def test_set_up_makes_a_manager_who_is_logged_in_and_told_the_next_steps(stranger):
    page = stranger.post("/setup/", TYPED | CHOSEN, follow=True, **AT_THE_SERVER)
    assert "Add your colleagues" in page.text
    assert User.objects.get().manages
    assert Laboratory.current().site_url == "http://lab-pc:8000"
    assert is_logged_in(stranger)


@pytest.mark.parametrize(
    "origin",
    [
        AT_THE_SERVER | {"REMOTE_ADDR": "192.0.2.7"},
        AT_THE_SERVER | {"HTTP_X_FORWARDED_FOR": "192.0.2.7"},
        {"HTTP_HOST": "rebound.example.com"},
    ],
)
def test_from_elsewhere_set_up_takes_the_code_on_the_console(stranger, capsys, origin):
    assert first_run.code() not in stranger.get("/setup/", **origin).text
    printed = capsys.readouterr().out.split()[-1]
    for code in ("", "0000-0000-0000"):
        stranger.post("/setup/", TYPED | CHOSEN | {"code": code}, **origin)
        assert not User.objects.exists()
    assert stranger.post("/setup/", TYPED | CHOSEN | {"code": printed.lower()}, **origin).url == "/welcome/"


@pytest.mark.parametrize("fault", [{"site_url": "lab"}, {"name": ""}, dict.fromkeys(CHOSEN, "short")])
def test_a_fault_saves_nothing_and_keeps_what_was_typed(stranger, fault):
    page = stranger.post("/setup/", TYPED | CHOSEN | fault, **AT_THE_SERVER)
    assert f"error_1_id_{next(iter(fault))}" in page.text
    assert 'value="Trưởng phòng"' in page.text
    assert not User.objects.exists() and not Laboratory.objects.exists()


def test_set_up_stays_closed_even_if_no_user_is_active(lab, stranger):
    User.objects.update(is_active=False)
    assert stranger.post("/setup/", TYPED | CHOSEN | {"username": "new"}, **AT_THE_SERVER).url == "/login/"
    with pytest.raises(Refused):
        services.set_up(User(username="new", full_name="Mới"), NEW_PASSWORD, Laboratory.current())


@pytest.mark.parametrize(
    ("answer", "cone"), [({"kind_of_work": "roads"}, "tcvn4197-2012.cone"), ({}, "14tcn128-2002.cone")]
)
def test_the_kind_of_work_proposes_the_methods(stranger, answer, cone):
    stranger.post("/setup/", TYPED | CHOSEN | answer, **AT_THE_SERVER)
    assert next(method.id for method in methods_in_use().values() if method.test.id == "limits") == cone
