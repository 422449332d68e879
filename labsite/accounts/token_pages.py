from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from labsite.access import USERS, Request, allow
from labsite.forms import TextField
from labsite.models import Token
from labsite.web.pages import errors_on, page_of, posted

from . import tokens
from .passwords import CurrentPasswordForm


class TokenForm(CurrentPasswordForm):
    """It asks for the password, since a token outlasts the login that a shared PC was left in."""

    name = TextField(label=_("What it is for"), max_length=80)


@allow(USERS)
@sensitive_post_parameters()
def token_list(request: Request) -> HttpResponse:
    form, secret = TokenForm(request, **posted(request)), ""
    if form.is_valid():
        with errors_on(form):
            # Shown in this very answer: a redirect would have to store it.
            secret = tokens.make(request.user, form.cleaned_data["name"])
            form = TokenForm(request)
    page = page_of(request, Token.objects.visible_to(request.user).live().select_related("user"))
    context = {"title": _("API tokens"), "form": form, "secret": secret, "page": page}
    return render(request, "accounts/tokens.html", context)


@allow(USERS)
@require_POST
def revoke(request: Request, pk: int) -> HttpResponse:
    token = get_object_or_404(Token.objects.visible_to(request.user), pk=pk)
    tokens.revoke(request.user, token)
    messages.success(request, f"{tokens.REVOKED.label}: {token}")
    return redirect("tokens")
