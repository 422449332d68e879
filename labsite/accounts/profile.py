"""Everyone's own account."""

from django.contrib.auth import update_session_auth_hash
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters
from django_otp.plugins.otp_totp.models import TOTPDevice, default_key

from labsite.access import USERS, Request, allow
from labsite.pdf import qr_svg
from labsite.text import Text
from labsite.web.pages import form_page, posted

from . import second_factor, services, sessions
from .passwords import CurrentPasswordForm, NewPasswordForm

OFFERED_KEY = "offered_totp_key"


class ChangePasswordForm(CurrentPasswordForm, NewPasswordForm):
    pass


class TotpForm(CurrentPasswordForm):
    code = second_factor.CodeField()


@allow(USERS)
def account(request: Request) -> HttpResponse:
    context = {"title": _("My account"), "has_totp": second_factor.is_on(request.user)}
    return render(request, "accounts/account.html", context)


@allow(USERS)
@sensitive_post_parameters()
def change_password(request: Request) -> HttpResponse:
    def save(form: ChangePasswordForm) -> str:
        services.set_password(request.user, request.user, form.cleaned_data["new_password"])
        update_session_auth_hash(request, request.user)
        return reverse("account")

    return form_page(
        request,
        ChangePasswordForm(request, **posted(request)),
        save,
        title=Text("Change password"),
        back=reverse("account"),
        done=services.PASSWORD_CHANGED.label,
        introduction=_("This logs you out on every other computer."),
    )


@allow(USERS)
@sensitive_post_parameters()
def turn_totp_on(request: Request) -> HttpResponse:
    def save(form: TotpForm) -> str:
        services.turn_totp_on(request.user, offered.key, form.cleaned_data["code"])
        del request.session[OFFERED_KEY]
        sessions.end_all(request.user, but=request.session.session_key)
        return reverse("account")

    if second_factor.is_on(request.user):
        return redirect("account")
    offered = TOTPDevice(user=request.user, key=request.session.setdefault(OFFERED_KEY, default_key()))
    return form_page(
        request,
        TotpForm(request, **posted(request)),
        save,
        title=Text("Turn on two-step login"),
        back=reverse("account"),
        done=services.TOTP_ON.label,
        template="accounts/totp.html",
        qr=qr_svg(offered.config_url),
        key=second_factor.key_to_type(offered),
    )


@allow(USERS)
@sensitive_post_parameters()
def turn_totp_off(request: Request) -> HttpResponse:
    def save(form: CurrentPasswordForm) -> str:
        services.turn_totp_off(request.user, request.user)
        return reverse("account")

    return form_page(
        request,
        CurrentPasswordForm(request, **posted(request)),
        save,
        title=Text("Turn off two-step login"),
        back=reverse("account"),
        done=services.TOTP_OFF.label,
        button=_("Turn off two-step login"),
    )
