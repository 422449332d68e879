import re

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import is_valid_path

from labsite.access import STAFF, Request, allow
from labsite.text import composed

from .queries import find, numbered

LONGEST_QUERY = 200


@allow(STAFF)
def search(request: Request) -> HttpResponse:
    typed = request.GET.get("q", "")[:LONGEST_QUERY]
    query = composed("".join(letter if letter.isprintable() else " " for letter in typed))
    if page := _scanned_page(query):
        return redirect(page)
    if row := numbered(request.user, query):
        return redirect(row)
    return render(request, "search/results.html", {"query": query, "groups": find(request.user, query)})


def _scanned_page(query: str) -> str | None:
    """The page of one row, from the QR code of a blank sheet. Its id must not be taken for some row's number."""
    found = re.fullmatch(r"https?://[^/]+(/[a-z]+/[0-9]+/)", query)
    return found[1] if found and is_valid_path(found[1]) else None
