"""Logging in. With a second factor, a right password only earns the question for the code."""

import time
from typing import Any

from axes.handlers.proxy import AxesProxyHandler
from django import forms
from django.contrib.auth.forms import AuthenticationForm, UsernameField
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters

from labsite.access import PUBLIC, allow
from labsite.models import User
from labsite.services import Refused
from labsite.web.pages import errors_on, posted

from . import first_run, second_factor, sessions, throttle

AWAITING_CODE = "awaiting_code"
SECONDS_FOR_CODE = 300


class LoginForm(AuthenticationForm):
    username = UsernameField(label=_("Username"), max_length=150, widget=forms.TextInput(attrs={"autofocus": True}))
    error_messages = AuthenticationForm.error_messages | {
        "invalid_login": _("The username or the password is wrong. Check Caps Lock and the Vietnamese keyboard.")
    }


class CodeForm(forms.Form):
    code = second_factor.CodeField()

    def __init__(self, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.fields["code"].widget.attrs["autofocus"] = True


@allow(PUBLIC)
@sensitive_post_parameters()
def log_in(request: HttpRequest) -> HttpResponse:
    if first_run.is_open():
        return redirect("setup")
    form = LoginForm(request, **posted(request))
    if not form.is_valid():
        return render(request, "accounts/login.html", {"form": form})
    user = form.get_user()
    if not second_factor.is_on(user):
        sessions.start(request, user)
        return HttpResponseRedirect(_destination(request))
    request.session.flush()
    request.session[AWAITING_CODE] = {
        "user": user.pk,
        "password": user.get_session_auth_hash(),
        "until": time.time() + SECONDS_FOR_CODE,
        "destination": _destination(request),
    }
    return redirect("login-code")


@allow(PUBLIC)
@sensitive_post_parameters()
def ask_for_code(request: HttpRequest) -> HttpResponse:
    user = _awaited_user(request)
    if not user:
        return redirect("login")
    if not AxesProxyHandler.is_allowed(request, {"username": user.username}):
        return throttle.locked_page(request)
    form = CodeForm(**posted(request))
    if form.is_valid():
        with errors_on(form):
            if not second_factor.accepts(user, form.cleaned_data["code"]):
                throttle.count_failure(request, user)
                raise Refused(second_factor.WRONG_CODE)
            destination = request.session.pop(AWAITING_CODE)["destination"]
            sessions.start(request, user)
            return HttpResponseRedirect(destination)
    return render(request, "accounts/code.html", {"form": form})


def _awaited_user(request: HttpRequest) -> User | None:
    awaited = request.session.get(AWAITING_CODE)
    if not awaited or awaited["until"] < time.time():
        return None
    user = User.objects.filter(pk=awaited["user"], is_active=True).first()
    return user if user and user.get_session_auth_hash() == awaited["password"] else None


def _destination(request: HttpRequest) -> str:
    asked = request.POST.get("next") or request.GET.get("next", "")
    is_ours = url_has_allowed_host_and_scheme(asked, {request.get_host()}, request.is_secure())
    return asked if is_ours and asked.startswith("/") and len(asked) < 2000 else "/"
