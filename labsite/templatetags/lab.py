"""Available in every template."""

from decimal import Decimal
from typing import Any

from django import template
from django.db import models
from django.urls import resolve, reverse
from django.utils.html import format_html
from django.utils.safestring import mark_safe

from labsite import history as readable
from labsite.access import audience_of
from labsite.text import current_language, local_number
from labsite.upkeep import banner

register = template.Library()


@register.simple_tag(takes_context=True)
def link(
    context: template.Context, name: str, label: str, *args: Any, css: str = "nav-link", section: bool = False
) -> str:
    """A link that only those who may follow it see. That of a `section` is current on the pages below it too."""
    address, request = reverse(name, args=args), context["request"]
    if not audience_of(resolve(address).func).admits(request.user):
        return ""
    here = request.path.startswith(address) if section else request.path == address
    current = mark_safe(' aria-current="page"') if here else ""
    return format_html('<a class="{}" href="{}"{}>{}</a>', css, address, current, label)


@register.filter
def number(printed: Decimal | str | None) -> str:
    """A number as printed, with the reader's decimal mark."""
    if printed is None:
        return ""
    return local_number(f"{printed:f}" if isinstance(printed, Decimal) else printed)


@register.filter
def in_my_language(stored: dict[str, str]) -> str:
    """Words that were stored in every language."""
    return stored[current_language()]


@register.inclusion_tag("labsite/history.html")
def history(subject: models.Model) -> dict[str, Any]:
    return {"entries": readable.entries_of(subject)}


@register.inclusion_tag("upkeep/banner.html")
def status_banner() -> dict[str, Any]:
    return {"wrong": banner.what_is_wrong()}
