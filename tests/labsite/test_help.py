import re
from html import unescape
from urllib.parse import unquote, urljoin

import pytest

from labsite.help import pages

GUIDE = "/help/guide/"


@pytest.mark.parametrize(("role", "language"), [("technician", "vi"), ("manager", "en"), ("client", "vi")])
def test_the_guide_is_in_the_readers_language_and_every_link_and_picture_in_it_works(lab, visit, role, language):
    browser = visit(getattr(lab, role), language)
    page = browser.get(GUIDE)
    heading = (pages.DOCS / "guide" / f"{language}.md").read_text(encoding="utf-8").splitlines()[0]
    assert heading == f"# {page.context['title']}"
    links = {urljoin(GUIDE, unescape(link)) for link in re.findall('(?:href|src)="(.*?)"', page.context["page"].html)}
    assert any(link.endswith(".png") for link in links)
    for link in links:
        address, _, anchor = link.partition("#")
        target = browser.get(address)
        assert target.status_code == 200, link
        assert not anchor or f'id="{unquote(anchor)}"' in target.text, link


def test_only_the_docs_are_served_and_the_manual_only_to_staff(lab, visit):
    manual = "/help/bench/samples.md"
    assert [visit(user).get(manual).status_code for user in (lab.technician, lab.client, None)] == [200, 404, 302]
    assert visit(lab.manager).get("/help/../README.md").status_code == 404


def test_a_page_has_no_markup_or_style_of_its_own():
    page = pages.render("a.md", "# A\n\n<script>x</script> [gone](../b.py)\n\n|n|\n|-:|\n|1|", {"a.md"})
    assert page.title == "A" and '<td class="num">1</td>' in page.html
    assert not re.search("<script|style=|<a ", page.html)
