from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from labsite.access import SUPERVISORS, Request, allow
from labsite.models import Client
from labsite.text import Text
from labsite.web.pages import form_page, page_of, posted
from samples import services
from samples.forms import ClientForm


@allow(SUPERVISORS)
def clients(request: Request) -> HttpResponse:
    page = page_of(request, Client.objects.visible_to(request.user).prefetch_related("users", "other_users"))
    return render(request, "samples/clients.html", {"title": Text("Clients"), "page": page})


@allow(SUPERVISORS)
def edit_client(request: Request, pk: int | None = None) -> HttpResponse:
    client = None if pk is None else get_object_or_404(Client.objects.visible_to(request.user), pk=pk)

    def save(form: ClientForm) -> str:
        return reverse("client-edit", args=[services.save_client(request.user, form.instance).pk])

    return form_page(
        request,
        ClientForm(instance=client, **posted(request)),
        save,
        title=client.name if client and request.method != "POST" else Text("Client"),
        back=reverse("clients"),
        template="samples/client.html",
        client=client,
    )
