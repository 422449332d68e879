from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from labsite.access import USERS, Request, allow
from labsite.text import current_language

from . import pages


@allow(USERS)
@require_safe
def help_page(request: Request, name: str = "") -> HttpResponse:
    """Addresses mirror the folders of docs/, so its links work as they are. With no `name`, it is the guide."""
    name = name or f"{pages.GUIDE}{current_language()}.md"
    files = pages.files_for(request.user)
    if name not in files:
        raise Http404
    if name.endswith(".png"):
        return HttpResponse(files[name].read_bytes(), content_type="image/png")
    page = pages.render(name, files[name].read_text(encoding="utf-8"), files)
    context = {
        "title": page.title,
        "page": page,
        "language": "vi" if name == f"{pages.GUIDE}vi.md" else "en",
        "is_guide": name.startswith(pages.GUIDE),
    }
    return render(request, "help/page.html", context)
