"""Every change to an account or to the laboratory's details. The history gets the fact, never the secret."""

from collections.abc import Iterable

from axes.utils import reset as forget_failures
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django_otp.plugins.otp_totp.models import TOTPDevice

from labsite import signals
from labsite.access import MANAGERS, USERS, Role
from labsite.history import recorder
from labsite.history.recorder import Action
from labsite.models import Client, Laboratory, User
from labsite.services import Refused, require, service, writing
from labsite.text import Text

from . import addresses, first_run, second_factor, sessions, tokens

PASSWORD_CHANGED = Action("password_changed", Text("Password changed"))
PASSWORD_RESET = Action("password_reset", Text("Password reset by e-mail"))
RECOVERED = Action("login_recovered", Text("Login recovered at the server"))
TOTP_ON = Action("totp_on", Text("Two-step login turned on"))
TOTP_OFF = Action("totp_off", Text("Two-step login turned off"))
UNLOCKED = Action("unlocked", Text("Login unlocked"))
DEACTIVATED = Action("user_deactivated", Text("Account deactivated"))
REACTIVATED = Action("user_reactivated", Text("Account reactivated"))


def set_up(manager: User, password: str, laboratory: Laboratory) -> User:
    """The one write that needs no acting user, since it makes the first."""
    with writing():
        if not first_run.is_open():
            raise Refused(Text("This laboratory is already set up. Log in instead."))
        manager.role = Role.MANAGER
        _give_password(manager, password)
        recorder.save(None, manager)
        save_laboratory(manager, laboratory)
        return manager


@service(MANAGERS)
def save_laboratory(actor: User, laboratory: Laboratory) -> Laboratory:
    addresses.clean(laboratory)
    was_controlled = Laboratory.current().controlled_store
    recorder.save(actor, laboratory)
    if laboratory.controlled_store != was_controlled:
        signals.store_changed.send(Laboratory, actor=actor, laboratory=laboratory)
    return laboratory


@service(MANAGERS)
def create_user(actor: User, user: User, password: str, other_clients: Iterable[Client] = ()) -> User:
    _check_username(user)
    _give_password(user, password)
    recorder.save(actor, user)
    _serve(actor, user, other_clients)
    return user


@service(MANAGERS)
def change_user(actor: User, user: User, other_clients: Iterable[Client] | None = None) -> User:
    """With no `other_clients`, a client's login keeps those that it has."""
    user.refresh_from_db(fields=["password", "is_active", "last_login"])  # these have services of their own
    _check_username(user)
    _keep_a_manager(user)
    recorder.save(actor, user)
    if other_clients is not None or user.role != Role.CLIENT:
        _serve(actor, user, other_clients or ())
    return user


@service(MANAGERS)
def deactivate(actor: User, user: User) -> None:
    user.refresh_from_db()
    if user.is_active:
        tokens.revoke_all(actor, user)
        user.is_active = False
        _keep_a_manager(user)
        user.save(update_fields=["is_active"])
        sessions.end_all(user)
        recorder.log(actor, DEACTIVATED, user)


@service(MANAGERS)
def reactivate(actor: User, user: User) -> None:
    if User.objects.filter(pk=user.pk, is_active=False).update(is_active=True):
        recorder.log(actor, REACTIVATED, user)


@service(MANAGERS)
def unlock(actor: User, user: User) -> None:
    _unlock(user)
    recorder.log(actor, UNLOCKED, user)


@service(USERS)
def set_password(actor: User, user: User, password: str) -> None:
    """Ends the user's logins, since each holds a hash of the old password."""
    _require_self_or_manager(actor, user)
    _replace_password(user, password)
    recorder.log(actor, PASSWORD_CHANGED, user)


@service(USERS)
def reset_password(actor: User, password: str) -> None:
    """For one who has shown a link from their e-mail. A second factor stays on."""
    _replace_password(actor, password)
    recorder.log(actor, PASSWORD_RESET, actor)


def recover(user: User, password: str) -> None:
    """For whoever runs commands on the server, when no manager can log in."""
    with writing():
        _replace_password(user, password)
        TOTPDevice.objects.filter(user=user).delete()
        recorder.log(None, RECOVERED, user)


@service(USERS)
def turn_totp_on(actor: User, key: str, code: str) -> None:
    if second_factor.is_on(actor):
        raise Refused(Text("Two-step login is already on."))
    if not TOTPDevice.objects.create(user=actor, name="app", key=key).verify_token(code):
        raise ValidationError({"code": str(second_factor.WRONG_CODE)})
    recorder.log(actor, TOTP_ON, actor)


@service(USERS)
def turn_totp_off(actor: User, user: User) -> None:
    _require_self_or_manager(actor, user)
    deleted, _kinds = TOTPDevice.objects.filter(user=user).delete()
    if deleted:
        recorder.log(actor, TOTP_OFF, user)


def _serve(actor: User, user: User, other_clients: Iterable[Client]) -> None:
    wanted = [client for client in other_clients if client.pk != user.client_id]
    if wanted and user.role != Role.CLIENT:
        raise ValidationError({"other_clients": str(Text("Staff belong to no client. Leave this blank."))})
    before = list(user.other_clients.all())
    if set(before) != set(wanted):
        user.other_clients.set(wanted)
        change = recorder.Change("other_clients", "; ".join(map(str, before)), "; ".join(map(str, wanted)))
        recorder.log(actor, recorder.CHANGED, user, [change])


def _require_self_or_manager(actor: User, user: User) -> None:
    if actor != user:
        require(MANAGERS, actor)


def _check_username(user: User) -> None:
    if User.objects.filter(username__iexact=user.username).exclude(pk=user.pk).exists():
        raise ValidationError({"username": str(Text("Another user has this username."))})


def _keep_a_manager(changed: User) -> None:
    others = User.objects.filter(role=Role.MANAGER, is_active=True).exclude(pk=changed.pk)
    if not changed.manages and not others.exists():
        raise Refused(Text("The laboratory needs one active manager. Make someone else a manager first."))


def _give_password(user: User, password: str) -> None:
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise ValidationError({"new_password": error.messages}) from error
    user.set_password(password)


def _replace_password(user: User, password: str) -> None:
    _give_password(user, password)
    user.save(update_fields=["password"])
    _unlock(user)


def _unlock(user: User) -> None:
    forget_failures(username=user.username)
    TOTPDevice.objects.filter(user=user).update(throttling_failure_count=0, throttling_failure_timestamp=None)
