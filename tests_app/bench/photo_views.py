from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from labsite.access import STAFF, Request, allow
from labsite.services import Refused
from labsite.text import Text
from labsite.web.pages import download
from tests_app.models import Photo, Record
from tests_app.records.actions import on_record

from . import photos


def _photo(request: Request, pk: int) -> Photo:
    return get_object_or_404(Photo.objects.visible_to(request.user), pk=pk)


@allow(STAFF)
@on_record
def attach(request: Request, record: Record) -> None:
    if "photo" not in request.FILES:
        raise Refused(Text("Choose a photo first."))
    picture = photos.redrawn(request.FILES.getlist("photo")[0])
    photos.attach(request.user, record, picture, request.POST.get("caption", ""))
    messages.success(request, str(photos.ADDED.label))


@allow(STAFF)
def photo(request: Request, pk: int) -> HttpResponse:
    found = _photo(request, pk)
    return download(photos.content_of(found), f"{found.record.sample}-{pk}.jpg", "image/jpeg", inline=True)


@allow(STAFF)
def thumbnail(request: Request, pk: int) -> HttpResponse:
    return HttpResponse(bytes(_photo(request, pk).thumbnail), content_type="image/jpeg")


@allow(STAFF)
@require_POST
def remove(request: Request, pk: int) -> HttpResponse:
    found = _photo(request, pk)
    photos.remove(request.user, found)
    messages.success(request, str(photos.REMOVED.label))
    return redirect(found.record)
