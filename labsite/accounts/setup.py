"""The first user's way in."""

from django import forms
from django.conf import settings
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters

from labsite.access import MANAGERS, PUBLIC, Request, allow
from labsite.forms import form_field
from labsite.models import Laboratory, User
from labsite.text import Text
from labsite.web.pages import errors_on, posted

from . import addresses, first_run, services, sessions
from .laboratory import DetailsForm
from .passwords import NewPasswordForm

KindOfWork = Laboratory.KindOfWork
PROPOSED_FOR = {
    KindOfWork.BUILDINGS: Text(
        "The TCVN in force for index tests and compaction; shear, compression and triaxial tests. "
        "Soil names by TCVN 9362 and TCVN 5747."
    ),
    KindOfWork.ROADS: Text(
        "As for buildings, with compaction by TCVN 12790 too. Soil names by TCVN 5747 and AASHTO M 145."
    ),
    KindOfWork.HYDRAULIC: Text(
        "The 14 TCN standards for index tests and compaction; shear, compression and permeability. "
        "Soil names by 14 TCN 123."
    ),
}


class FirstManagerForm(NewPasswordForm, forms.ModelForm[User]):
    code = forms.CharField(
        label=_("Set-up code"),
        help_text=_("It is printed in the window where SoilLab was started, or in the server's log."),
        widget=forms.TextInput(attrs={"autocomplete": "off"}),
    )
    field_order = ["code"]

    class Meta:
        model = User
        fields = ["full_name", "username", "email"]
        formfield_callback = form_field

    def clean_code(self) -> None:
        if not first_run.is_the_code(self.cleaned_data["code"]):
            raise ValidationError(_("This is not the code that the server printed."))


class FirstDetailsForm(DetailsForm):
    class Meta(DetailsForm.Meta):
        fields = ["organisation", "name", "las_code", "address", "phone", "site_url", "kind_of_work"]

    def printed_details(self) -> list[forms.BoundField]:
        return [field for field in self if field.name != "kind_of_work"]

    def kinds_of_work(self) -> list[tuple[KindOfWork, Text]]:
        return list(PROPOSED_FOR.items())


@allow(PUBLIC)
@sensitive_post_parameters()
def set_up(request: HttpRequest) -> HttpResponse:
    if not first_run.is_open():
        return redirect("login")
    account = FirstManagerForm(**posted(request))
    if first_run.is_at_the_server(request):
        del account.fields["code"]
    elif request.method == "GET":
        first_run.print_code()  # gunicorn has not printed it at start
    details = FirstDetailsForm(
        instance=Laboratory.current(),
        initial={"site_url": request.build_absolute_uri("/").rstrip("/")},
        **posted(request),
    )
    if details.is_valid():
        with errors_on(details):
            addresses.clean(details.instance)
    if account.is_valid() and details.is_valid():
        with errors_on(account):
            manager = services.set_up(account.instance, account.cleaned_data["new_password"], details.instance)
            sessions.start(request, manager)
            return redirect("welcome")
    return render(request, "accounts/setup.html", {"form": account, "details": details, "title": _("Set up SoilLab")})


@allow(MANAGERS)
def welcome(request: Request) -> HttpResponse:
    context = {
        "title": _("Next steps"),
        "local_only": addresses.opens_only_on_the_server(Laboratory.current().site_url),
        "mail_is_set_up": settings.MAIL_IS_SET_UP,
    }
    return render(request, "accounts/welcome.html", context)
