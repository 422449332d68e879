from django.http import HttpResponse
from django.shortcuts import redirect, render

from soillab.labsite.access import STAFF, Request, allow
from soillab.labsite.text import composed

from .finding import find, numbered

LONGEST_QUERY = 200


@allow(STAFF)
def search(request: Request) -> HttpResponse:
    typed = request.GET.get("q", "")[:LONGEST_QUERY]
    query = composed("".join(letter if letter.isprintable() else " " for letter in typed))
    if row := numbered(request.user, query):
        return redirect(row)
    return render(request, "search/results.html", {"query": query, "groups": find(request.user, query)})
