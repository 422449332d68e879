"""Finds the files of docs/, and turns a page of Markdown into HTML."""

import posixpath
import re
from collections import Counter
from collections.abc import Container, Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from urllib.parse import unquote, urlsplit

from django.utils.safestring import SafeString, mark_safe
from markdown_it import MarkdownIt
from markdown_it.token import Token

from labsite import folders
from labsite.models import User

DOCS = folders.ASSETS / "docs"
GUIDE = "guide/"

_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")


@dataclass(frozen=True)
class Heading:
    level: int
    anchor: str
    words: str


@dataclass(frozen=True)
class Page:
    title: str
    headings: list[Heading]
    html: SafeString


def files_for(user: User) -> dict[str, Path]:
    """By their names in an address. A client gets the guide, and the staff also the manual that it links to."""
    files = {path.relative_to(DOCS).as_posix(): path for path in DOCS.rglob("*") if path.suffix in (".md", ".png")}
    return {name: path for name, path in files.items() if user.is_staff or name.startswith(GUIDE)}


def render(name: str, source: str, served: Container[str]) -> Page:
    """A link to a file that is not `served` is left as plain words."""
    tokens = _MARKDOWN.parse(source)
    headings = list(_anchor_headings(tokens))
    for token in tokens:
        if token.type == "table_open":
            token.attrSet("class", "table")
        # The content security policy allows no inline style.
        if token.attrs.pop("style", "") == "text-align:right":
            token.attrSet("class", "num")
        if token.children:
            token.children = list(_without_dead_links(token.children, posixpath.dirname(name), served))
    title = ""
    if tokens and tokens[0].tag == "h1":  # which the page's own header shows
        title, tokens = headings.pop(0).words, tokens[3:]
    return Page(title, headings, mark_safe(_MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {})))


def _anchor_headings(tokens: list[Token]) -> Iterator[Heading]:
    """As code hosts name them, so that one link works there and here."""
    seen: Counter[str] = Counter()
    for opening, inline in pairwise(tokens):
        if opening.type == "heading_open":
            words = "".join(child.content for child in inline.children or ())
            plain = re.sub(r"[^\w\- ]", "", words.lower()).replace(" ", "-")
            anchor = f"{plain}-{seen[plain]}" if seen[plain] else plain
            seen[plain] += 1
            opening.attrSet("id", anchor)
            yield Heading(int(opening.tag[1]), anchor, words)


def _without_dead_links(children: list[Token], folder: str, served: Container[str]) -> Iterator[Token]:
    dead = False
    for child in children:
        if child.type == "link_open":
            address = urlsplit(str(child.attrs["href"]))
            target = posixpath.normpath(posixpath.join(folder, unquote(address.path)))
            dead = bool(address.path) and not address.scheme and target not in served
        if not (dead and child.type in ("link_open", "link_close")):
            yield child
