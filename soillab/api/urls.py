from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import URLPattern, path
from django.views.decorators.http import require_safe

from labsite.access import PUBLIC, allow
from labsite.text import Text

from .middleware import ROOT
from .v1 import api


@allow(PUBLIC)
@require_safe
def docs(request: HttpRequest) -> HttpResponse:
    return render(request, "api/docs.html", {"title": Text("API reference")})


operations, application, namespace = api.urls
for pattern in operations:
    assert isinstance(pattern, URLPattern)
    allow(PUBLIC)(pattern.callback)  # a login counts for nothing here: each operation asks for a token

urlpatterns = [
    path("api/", docs, name="api-docs"),
    path(ROOT, (operations, application, namespace)),
]
