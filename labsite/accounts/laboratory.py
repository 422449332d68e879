"""The laboratory's details and settings."""

from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from labsite.access import MANAGERS, PUBLIC, Request, allow
from labsite.forms import form_field
from labsite.models import Laboratory
from labsite.text import Text
from labsite.web.pages import form_page, posted

from . import addresses, logo, services

DETAILS = ["organisation", "name", "las_code", "address", "phone", "email", "site_url"]


class DetailsForm(forms.ModelForm[Laboratory]):
    class Meta:
        model = Laboratory
        fields = DETAILS
        formfield_callback = form_field

    def __init__(self, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.fields["site_url"].required = True


class LaboratoryForm(DetailsForm):
    new_logo = forms.FileField(
        label=_("Logo"),
        required=False,
        help_text=Text("PNG or JPEG, up to {size} MB. It is printed on every report.", size=logo.LARGEST_MB),  # type: ignore[arg-type]
        widget=forms.FileInput(attrs={"accept": "image/*"}),
    )
    remove_logo = forms.BooleanField(label=_("Remove the logo"), required=False)

    class Meta(DetailsForm.Meta):
        fields = [*DETAILS, "timestamp_url", "two_step_review", "self_approval", "grading_decimal", "controlled_store"]
        help_texts = {
            "timestamp_url": _("Optional. An RFC 3161 server that vouches for the time at which a report is sealed."),
            "self_approval": _("For a very small laboratory. The history and the report show each such approval."),
            "controlled_store": _("Changing this recalculates the storage deadlines of all samples still kept."),
        }

    def clean_new_logo(self) -> bytes | None:
        upload = self.cleaned_data["new_logo"]
        return logo.as_png(upload) if upload else None


@allow(MANAGERS)
def edit(request: Request) -> HttpResponse:
    def save(form: LaboratoryForm) -> str:
        if form.cleaned_data["new_logo"] or form.cleaned_data["remove_logo"]:
            form.instance.logo = form.cleaned_data["new_logo"] or b""
        services.save_laboratory(request.user, form.instance)
        return reverse("laboratory")

    laboratory = Laboratory.current()
    local_only = addresses.opens_only_on_the_server(laboratory.site_url)
    form = LaboratoryForm(instance=laboratory, **posted(request))
    return form_page(
        request,
        form,
        save,
        title=Text("Laboratory"),
        back="",
        template="accounts/laboratory.html",
        local_only=local_only,
    )


@allow(PUBLIC)
def show_logo(request: HttpRequest) -> HttpResponse:
    if not (png := bytes(Laboratory.current().logo)):
        raise Http404
    return HttpResponse(png, content_type="image/png")
