"""A forgotten password, reset through a link sent by e-mail."""

from django import forms
from django.conf import settings
from django.contrib.auth.tokens import default_token_generator as tokens
from django.core.cache import cache
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters

from labsite.access import PUBLIC, allow
from labsite.models import Laboratory, User
from labsite.text import Text, current_language
from labsite.web.pages import form_page, posted

from . import services
from .passwords import NewPasswordForm
from .tasks import send_reset_link

SECONDS_BETWEEN_MAILS = 300


class EmailForm(forms.Form):
    email = forms.EmailField(label=_("E-mail"))


@allow(PUBLIC)
def ask_for_link(request: HttpRequest) -> HttpResponse:
    def send(form: EmailForm) -> str:
        for user in User.objects.filter(email__iexact=form.cleaned_data["email"], is_active=True):
            if cache.add(f"reset-link-{user.pk}", True, SECONDS_BETWEEN_MAILS):
                send_reset_link.enqueue(user.pk, current_language())
        return reverse("login")

    title = Text("Forgot your password?")
    if not (settings.MAIL_IS_SET_UP and Laboratory.current().site_url):
        why = _("This laboratory has not set up e-mail, so no link can be sent. Ask its manager for a new password.")
        return render(request, "accounts/reset.html", {"title": title, "introduction": why})
    return form_page(
        request,
        EmailForm(**posted(request)),
        send,
        title=title,
        back="",
        done=Text("If an account has that address, a link is on its way. If none comes, ask the laboratory's manager."),
        template="accounts/reset.html",
        button=_("Send me a link"),
    )


@allow(PUBLIC)
@sensitive_post_parameters()
def choose_password(request: HttpRequest, token: str) -> HttpResponse:
    title = Text("New password")
    user = _owner_of(token)
    if not user:
        why = _("This link has expired or has been used. Ask for a new one.")
        return render(request, "accounts/reset.html", {"title": title, "introduction": why}, status=404)

    def save(form: NewPasswordForm) -> str:
        services.reset_password(user, form.cleaned_data["new_password"])
        return reverse("login")

    return form_page(
        request,
        NewPasswordForm(**posted(request)),
        save,
        title=title,
        back="",
        done=services.PASSWORD_CHANGED.label,
        template="accounts/reset.html",
        introduction=f"{_('Username')}: {user.username}",
        button=_("Change password"),
    )


def _owner_of(token: str) -> User | None:
    pk, _dash, proof = token.partition("-")
    user = User.objects.filter(pk=pk, is_active=True).first() if pk.isdecimal() and len(pk) < 18 else None
    return user if user and tokens.check_token(user, proof) else None
