from django.http import HttpResponse
from django.shortcuts import render

from labsite import __version__
from labsite.access import MANAGERS, Request, allow
from labsite.models import Laboratory
from labsite.text import Text
from labsite.web.pages import download
from tests_app.scope.catalogue import catalogue

from . import document, running


@allow(MANAGERS)
def validation_page(request: Request) -> HttpResponse:
    """Running the cases is quick, so the page does. Printing them is not, so that waits for the button."""
    validation = running.run(catalogue())
    if request.method == "POST":
        return download(document.render(validation, Laboratory.current()), document.file_name(), "application/pdf")
    context = {"title": Text("Software validation"), "validation": validation, "version": __version__}
    return render(request, "validation/page.html", context)
