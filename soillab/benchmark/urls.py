"""The site, and an empty page to compare with. Only the benchmark's own process has it."""

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import path

from labsite import urls as site
from labsite.access import STAFF, Request, allow


@allow(STAFF)
def empty(request: Request) -> HttpResponse:
    return render(request, "base.html")


urlpatterns = [path("empty/", empty), *site.urlpatterns]
