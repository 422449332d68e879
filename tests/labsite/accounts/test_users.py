import json

import pytest
from axes.models import AccessAttempt
from django.core.exceptions import PermissionDenied
from django.core.management import CommandError, call_command
from django_otp.plugins.otp_totp.models import TOTPDevice

from labsite.accounts import services
from labsite.history import recorder
from labsite.models import Event, User
from tests.cast import PASSWORD
from tests.labsite.accounts.conftest import CHOSEN, NEW_PASSWORD, code_now, is_logged_in, log_in

NEWCOMER = {"full_name": "Kỹ thuật viên 3", "username": "newcomer", "role": "technician"} | CHOSEN


def actions_on(user):
    return [event.action for event in recorder.history_of(user)]


def whole_history():
    return json.dumps(list(Event.objects.values_list("changes", "note")))


def test_a_new_user_can_log_in_and_the_history_holds_no_secret(lab, visit):
    visit(lab.manager).post("/users/new/", NEWCOMER)
    newcomer = User.objects.get(username="newcomer")
    assert log_in(visit(), "newcomer", NEW_PASSWORD).status_code == 302
    assert actions_on(newcomer) == ["created"]
    assert NEW_PASSWORD not in whole_history() and newcomer.password not in whole_history()


@pytest.mark.parametrize(
    ("fault", "field"),
    [
        ({"username": "Technician"}, "username"),
        ({"role": "client"}, "client"),
        ({"repeated_password": "something else"}, "repeated_password"),
        *((dict.fromkeys(CHOSEN, weak), "new_password") for weak in ("sét", "84920571634", "qwertyuiop", "newcomer26")),
    ],
)
def test_a_faulty_user_is_refused_beside_the_field(lab, visit, fault, field):
    page = visit(lab.manager).post("/users/new/", NEWCOMER | fault)
    assert list(page.context["form"].errors) == [field]
    assert User.objects.count() == 6


def test_a_client_in_the_address_is_preselected(lab, visit):
    page = visit(lab.manager).get("/users/new/", {"client": lab.client.client_id})
    assert f'<option value="{lab.client.client_id}" selected>' in page.text
    assert '<option value="client" selected>' in page.text


def test_only_a_manager_touches_another_account(lab, visit):
    supervisor = visit(lab.supervisor)
    for action in ("", "password/", "deactivate/", "reactivate/", "unlock/", "totp/off/"):
        assert supervisor.post(f"/users/{lab.technician.pk}/{action}", CHOSEN).status_code == 403
    with pytest.raises(PermissionDenied):
        services.set_password(lab.supervisor, lab.technician, NEW_PASSWORD)
    with pytest.raises(PermissionDenied):
        services.turn_totp_off(lab.supervisor, lab.technician)


def test_reactivation_does_not_bring_old_logins_back(lab, visit):
    technician, bystander, manager = visit(lab.technician), visit(lab.supervisor), visit(lab.manager)
    manager.post(f"/users/{lab.technician.pk}/deactivate/")
    assert log_in(visit()).status_code == 200
    manager.post(f"/users/{lab.technician.pk}/reactivate/")
    assert (is_logged_in(technician), is_logged_in(bystander)) == (False, True)
    assert log_in(visit()).status_code == 302
    assert actions_on(lab.technician) == ["user_deactivated", "user_reactivated"]


def test_an_edit_from_an_old_copy_does_not_undo_a_deactivation(lab):
    old_copy = User.objects.get(pk=lab.technician.pk)
    services.deactivate(lab.manager, lab.technician)
    assert not services.change_user(lab.manager, old_copy).is_active


def test_the_last_manager_can_step_down_only_after_naming_another(lab, visit):
    manager, own_page = visit(lab.manager), f"/users/{lab.manager.pk}/"
    demoted = {"full_name": "Trưởng phòng", "username": "manager", "role": "supervisor"}
    assert manager.post(f"{own_page}deactivate/").status_code == 409
    assert "needs one active manager" in manager.post(own_page, demoted).text
    manager.post(f"/users/{lab.supervisor.pk}/", {"full_name": "Phó phòng", "username": "deputy", "role": "manager"})
    assert manager.post(own_page, demoted).url == "/"
    assert manager.get("/users/").status_code == 403


def test_a_password_set_by_the_manager_ends_that_users_logins(lab, visit):
    technician = visit(lab.technician)
    visit(lab.manager).post(f"/users/{lab.technician.pk}/password/", CHOSEN)
    assert not is_logged_in(technician)
    assert log_in(visit(), password=NEW_PASSWORD).status_code == 302


def test_the_manager_sees_a_lock_and_lifts_it(lab, visit):
    manager = visit(lab.manager)
    for _ in range(5):
        assert "Locked out" not in manager.get("/users/").text
        log_in(visit(), password="wrong")
    assert "Locked out" in manager.get("/users/").text
    manager.post(f"/users/{lab.technician.pk}/unlock/")
    assert log_in(visit()).status_code == 302
    assert actions_on(lab.technician) == ["unlocked"]


def test_the_manager_turns_off_the_second_factor_of_a_lost_phone(lab, visit, device):
    visit(lab.manager).post(f"/users/{lab.technician.pk}/totp/off/")
    assert log_in(visit()).url == "/"
    assert actions_on(lab.technician) == ["totp_off"]


def test_changing_ones_password_takes_the_old_one_and_ends_other_logins(lab, visit):
    here, elsewhere = visit(lab.client), visit(lab.client)
    assert "not your current" in here.post("/account/password/", CHOSEN | {"current_password": "a-slip"}).text
    stored = AccessAttempt.objects.get().post_data
    assert "a-slip" not in stored and "quartz" not in stored
    here.post("/account/password/", CHOSEN | {"current_password": PASSWORD})
    assert (is_logged_in(here), is_logged_in(elsewhere)) == (True, False)
    assert actions_on(lab.client) == ["password_changed"]


def test_the_second_factor_turns_on_with_a_right_code_and_off_with_the_password(lab, visit):
    here, elsewhere = visit(lab.technician), visit(lab.technician)
    here.get("/account/totp/on/")
    key = here.session["offered_totp_key"]
    here.post("/account/totp/on/", {"current_password": PASSWORD, "code": code_now(b"another key")})
    assert not TOTPDevice.objects.exists()
    here.post("/account/totp/on/", {"current_password": PASSWORD, "code": code_now(bytes.fromhex(key))})
    here.post("/account/totp/off/", {"current_password": "wrong"})
    assert TOTPDevice.objects.get().key == key
    assert not is_logged_in(elsewhere)
    here.post("/account/totp/off/", {"current_password": PASSWORD})
    assert actions_on(lab.technician) == ["totp_on", "totp_off"]
    assert key not in whole_history()


def test_the_recover_command_lets_a_user_back_in(lab, visit, device, capsys):
    call_command("recover", "technician")
    assert log_in(visit(), password=capsys.readouterr().out.split()[-1]).url == "/"
    assert actions_on(lab.technician) == ["login_recovered"]
    with pytest.raises(CommandError, match="Managers: manager"):
        call_command("recover", "nobody")


@pytest.mark.parametrize("command", ["changepassword", "createsuperuser"])
def test_djangos_own_account_commands_point_to_ours(command):
    with pytest.raises(CommandError, match="soillab recover"):
        call_command(command)
