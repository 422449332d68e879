"""What makes a password good enough, and the form fields that ask for one."""

from typing import Any

from django import forms
from django.contrib.auth import authenticate, password_validation
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from labsite.models import User
from labsite.text import Text

SHORTEST = 10
ADVICE = Text("At least {count} characters. A few unrelated words make a good one.", count=SHORTEST)


class PasswordRules:
    """Django's validators in our own words, because its Vietnamese catalogue lacks some of theirs."""

    def __init__(self) -> None:
        self.rules = [
            (password_validation.MinimumLengthValidator(SHORTEST), ADVICE),
            (password_validation.NumericPasswordValidator(), Text("A password cannot be all digits.")),
            (password_validation.CommonPasswordValidator(), Text("This password is too well known.")),
            (
                password_validation.UserAttributeSimilarityValidator(("username", "full_name", "email")),
                Text("This password is too like the user's name or e-mail address."),
            ),
        ]

    def validate(self, password: str, user: User | None = None) -> None:
        for rule, objection in self.rules:
            try:
                rule.validate(password, user)  # type: ignore[attr-defined]
            except ValidationError as error:
                raise ValidationError(str(objection), error.code) from error

    def get_help_text(self) -> str:
        return str(ADVICE)


def password_field(label: Any, autocomplete: str, **options: Any) -> forms.CharField:
    widget = forms.PasswordInput(attrs={"autocomplete": autocomplete})
    return forms.CharField(label=label, strip=False, max_length=200, widget=widget, **options)


class NewPasswordForm(forms.Form):
    """The service that sets the password judges its strength."""

    new_password = password_field(_("New password"), "new-password", help_text=ADVICE)
    repeated_password = password_field(_("The same password again"), "new-password")

    def clean_repeated_password(self) -> str:
        repeated = self.cleaned_data["repeated_password"]
        if repeated != self.cleaned_data.get("new_password", repeated):
            raise ValidationError(_("The two passwords differ."))
        return repeated


class CurrentPasswordForm(forms.Form):
    """Stops a passer-by at an open screen. Wrong guesses count towards the lock, as at the login page."""

    current_password = password_field(_("Your current password"), "current-password")

    def __init__(self, request: HttpRequest, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.request = request
        self.order_fields(["current_password"])

    def clean_current_password(self) -> None:
        typed = self.cleaned_data["current_password"]
        if not authenticate(self.request, username=self.request.user.get_username(), password=typed):
            raise ValidationError(_("This is not your current password."))
