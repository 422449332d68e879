from django.http import HttpResponse
from django.shortcuts import redirect

from labsite.access import USERS, Request, allow


@allow(USERS)
def home(request: Request) -> HttpResponse:
    return redirect("my-work" if request.user.is_staff else "portal")
