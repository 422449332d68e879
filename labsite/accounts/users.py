"""The manager's pages about other people's accounts."""

from collections.abc import Callable
from copy import copy

from django import forms
from django.contrib import messages
from django.db.models import Exists, F, OuterRef
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST
from django_otp.plugins.otp_totp.models import TOTPDevice

from labsite.access import MANAGERS, Request, Role, allow
from labsite.forms import form_field
from labsite.models import User
from labsite.text import Text
from labsite.web.pages import form_page, page_of, posted

from . import second_factor, services, throttle
from .passwords import NewPasswordForm


class UserForm(forms.ModelForm[User]):
    class Meta:
        model = User
        fields = ["full_name", "username", "email", "role", "client", "other_clients"]
        formfield_callback = form_field
        widgets = {
            "username": forms.TextInput(attrs={"autocomplete": "off", "autocapitalize": "none"}),
            "other_clients": forms.CheckboxSelectMultiple,
        }
        error_messages = {
            "username": {
                "unique": _("Another user has this username."),
                "invalid": _("Use only letters, digits and @ . + - _, with no spaces."),
            }
        }
        help_texts = {
            "email": _("A link is sent here if the password is forgotten."),
            "role": _(
                "A technician enters readings. A supervisor also approves them and issues reports. "
                "A manager also looks after users and settings."
            ),
            "client": _("Only for a client's login, which sees that client's projects and issued reports."),
            "other_clients": _("For someone who works for several clients. The login sees the reports of each."),
        }


class NewUserForm(NewPasswordForm, UserForm):
    pass


@allow(MANAGERS)
def user_list(request: Request) -> HttpResponse:
    users = (
        User.objects.select_related("client")
        .prefetch_related("other_clients")
        .annotate(has_totp=Exists(TOTPDevice.objects.filter(user=OuterRef("pk"))))
        .order_by("-is_active", F("client__sort_key").asc(nulls_first=True), "sort_key", "pk")
    )
    context = {"title": _("Users"), "page": page_of(request, users, 100), "locked": throttle.locked_usernames()}
    return render(request, "accounts/users.html", context)


@allow(MANAGERS)
@sensitive_post_parameters()
def new_user(request: Request) -> HttpResponse:
    def save(form: NewUserForm) -> str:
        services.create_user(
            request.user, form.instance, form.cleaned_data["new_password"], form.cleaned_data["other_clients"]
        )
        return reverse("users")

    client = request.GET.get("client")
    form = NewUserForm(
        initial={"role": Role.CLIENT if client else Role.TECHNICIAN, "client": client}, **posted(request)
    )
    done = Text("The account is ready. Tell its owner the password, which they can change under My account.")
    template = "accounts/user_form.html"
    return form_page(request, form, save, title=Text("New user"), back=reverse("users"), done=done, template=template)


@allow(MANAGERS)
def edit_user(request: Request, pk: int) -> HttpResponse:
    def save(form: UserForm) -> str:
        changed = services.change_user(request.user, form.instance, form.cleaned_data["other_clients"])
        return _onwards(request, changed, was_staff=person.is_staff)

    person = get_object_or_404(User, pk=pk)
    return form_page(
        request,
        UserForm(instance=copy(person), **posted(request)),
        save,
        title=str(person),
        back=reverse("users"),
        template="accounts/user.html",
        person=person,
        has_totp=second_factor.is_on(person),
        locked=person.username in throttle.locked_usernames(),
    )


@allow(MANAGERS)
@sensitive_post_parameters()
def set_password(request: Request, pk: int) -> HttpResponse:
    def save(form: NewPasswordForm) -> str:
        services.set_password(request.user, person, form.cleaned_data["new_password"])
        return person.get_absolute_url()

    person = get_object_or_404(User, pk=pk)
    if person == request.user:
        return redirect("account-password")
    return form_page(
        request,
        NewPasswordForm(**posted(request)),
        save,
        title=Text("New password for {name}", name=person),
        back=person.get_absolute_url(),
        introduction=_("This logs them out everywhere."),
    )


def _button(service: Callable[[User, User], None], done: Text) -> Callable[[Request, int], HttpResponse]:
    @allow(MANAGERS)
    @require_POST
    def view(request: Request, pk: int) -> HttpResponse:
        person = get_object_or_404(User, pk=pk)
        was_staff = person.is_staff
        service(request.user, person)
        messages.success(request, str(done))
        return redirect(_onwards(request, person, was_staff=was_staff))

    return view


deactivate = _button(services.deactivate, services.DEACTIVATED.label)
reactivate = _button(services.reactivate, services.REACTIVATED.label)
unlock = _button(services.unlock, services.UNLOCKED.label)
reset_totp = _button(services.turn_totp_off, services.TOTP_OFF.label)


def _onwards(request: Request, changed: User, *, was_staff: bool) -> str:
    if changed == request.user and not changed.manages:
        return "/"  # a manager who has just stepped down may no longer see these pages
    if was_staff and not changed.is_staff:
        return reverse("hand-over", args=[changed.pk])
    return changed.get_absolute_url()
