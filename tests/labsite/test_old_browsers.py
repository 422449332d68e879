"""Our scripts and styles keep to what Chrome 109, Firefox 115 and Safari 15.4 all have, or old-browsers.js adds."""

import re

import pytest

from labsite.folders import ROOT

TOO_NEW = {
    ".js": r"""
        \.(checkVisibility|toWellFormed|isWellFormed|toSorted|toReversed|toSpliced|showPicker|showPopover|moveBefore)\(
        | \.(union|intersection|difference|isSubsetOf|startViewTransition|setHTMLUnsafe)\(
        | \b(Object|Map)\.groupBy | Promise\.(withResolvers|try) | Array\.fromAsync | URL\.(canParse|parse)
        | AbortSignal\.any | RegExp\.escape | requestIdleCallback | \bstatic\ \{ | \(\?<[=!] | :has\(
        | \.(keys|values|entries)\(\)\.(map|filter|find|some|every|toArray|forEach)\b
        | \.aria(?!Label\b|Pressed\b)[A-Z] | new\ FormData\([^)]*,
    """,
    ".css": r"""
        \((width|height)\ *[<>] | color-mix\( | light-dark\( | @container | subgrid | ^\s*&
        | ^[^{(\n]*,[^{\n]*:has\(  # Firefox drops the whole rule, so :has() must be an ornament in a rule of its own
    """,
}
FILES = sorted(path for path in (ROOT / "static").rglob("*") if path.suffix in TOO_NEW)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_nothing_is_used_that_an_old_browser_lacks(path):
    found = re.finditer(TOO_NEW[path.suffix], path.read_text(encoding="utf-8"), re.VERBOSE | re.MULTILINE)
    assert [each[0] for each in found] == []
