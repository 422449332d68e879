from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from labsite import __version__, data_folder, pdf
from labsite.access import MANAGERS, STAFF, Request, allow
from labsite.accounts.addresses import opens_only_on_the_server
from labsite.accounts.passwords import CurrentPasswordForm
from labsite.models import Laboratory
from labsite.operations import series
from labsite.server.network import Listeners
from labsite.text import Text
from labsite.web.pages import errors_on, posted

from . import banner, findings, services


class SecondFolderForm(forms.Form):
    backup_copies = forms.CharField(
        label=_("Second folder for backups"),
        required=False,
        max_length=300,
        help_text=_(
            "A folder of the server on another disk, a USB drive or a network drive. Each backup is copied there."
        ),
    )


@allow(MANAGERS)
def status(request: Request) -> HttpResponse:
    banner.forget()
    form = SecondFolderForm(initial={"backup_copies": Laboratory.current().backup_copies}, **posted(request))
    if form.is_valid():
        with errors_on(form):
            services.set_second_folder(request.user, form.cleaned_data["backup_copies"])
            messages.success(request, str(Text("Saved.")))
            return redirect("status")
    context = {
        "title": Text("System status"),
        "survey": findings.survey(),
        "form": form,
        "backups": [(each, each.path.stat().st_size) for each in series.listed(series.own_folder())],
        "series": series,
        "folder": data_folder.location(),
        "version": __version__,
    }
    return render(request, "upkeep/status.html", context)


@allow(MANAGERS)
@require_POST
def accept(request: Request) -> HttpResponse:
    """Only what was on screen: a later failure has another key."""
    for topic, finding in findings.survey():
        if finding.key and request.POST.get(topic.name) == finding.key:
            services.accept(request.user, topic.name, finding.key)
    return redirect("status")


@allow(MANAGERS)
@require_POST
def back_up(request: Request) -> HttpResponse:
    services.ask_for_backup(request.user)
    messages.success(
        request, str(Text("The backup and its check have been asked for. Open this page again in a minute."))
    )
    return redirect("status")


@allow(MANAGERS)
@sensitive_post_parameters()
def download_backup(request: Request) -> HttpResponseBase:
    form = CurrentPasswordForm(request, **posted(request))
    if form.is_valid():
        with errors_on(form):
            return FileResponse(services.take_newest_backup(request.user).open("rb"), as_attachment=True)
    context = {
        "title": Text("Download the newest backup"),
        "introduction": Text(
            "A backup is not encrypted. Whoever has it can read everything, and use the laboratory's seal."
        ),
        "button": Text("Download"),
        "form": form,
        "back": reverse("status"),
    }
    return render(request, "form.html", context)


@allow(STAFF)
def network(request: Request) -> HttpResponse:
    listeners, site_url = Listeners.running, Laboratory.current().site_url
    urls = listeners.urls if listeners else []
    if not listeners and site_url and not opens_only_on_the_server(site_url):
        urls = [site_url]
    context = {
        "title": Text("Other computers and tablets"),
        "switchable": listeners is not None,
        "addresses": [(url, pdf.qr_svg(f"{url}/")) for url in urls],
    }
    return render(request, "upkeep/network.html", context)


@allow(MANAGERS)
@require_POST
def switch_network(request: Request) -> HttpResponse:
    if listeners := Listeners.running:
        if request.POST.get("qr") in listeners.urls:
            services.point_qr_codes_to(request.user, request.POST["qr"])
        elif "open" in request.POST:
            services.open_to_network(request.user, request.POST["open"] == "1")
            listeners.follow_the_setting()
            if listeners.urls and opens_only_on_the_server(Laboratory.current().site_url):
                services.point_qr_codes_to(request.user, listeners.urls[0])
        banner.forget()
    return redirect("network")
