from django.http import HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.debug import sensitive_post_parameters

from labsite.access import MANAGERS, Request, allow
from labsite.services import Refused
from labsite.text import Text
from labsite.web.pages import form_page, posted
from reports.forms import CertificateForm
from reports.services import keys


@allow(MANAGERS)
@sensitive_post_parameters()
def certificate(request: Request) -> HttpResponse:
    def save(form: CertificateForm) -> str:
        keys.set_certificate(request.user, form.cleaned_data["file"], form.cleaned_data["password"])
        return reverse("certificate")

    try:
        in_use, problem = keys.certificate(), ""
    except Refused as refusal:
        in_use, problem = None, str(refusal)
    return form_page(
        request,
        CertificateForm(**posted(request)),
        save,
        title=Text("Sealing certificate"),
        back="",
        done=Text("New reports will be sealed with this certificate."),
        template="reports/certificate.html",
        button=Text("Use this certificate"),
        certificate=in_use,
        expired=in_use and in_use.valid_until < timezone.now(),
        problem=problem,
    )
