import re

from django.contrib.staticfiles import finders

from labsite.folders import ROOT


def test_every_static_file_that_a_template_names_exists():
    sources = (path.read_text(encoding="utf-8") for path in (ROOT / "templates").rglob("*.html"))
    names = {name for source in sources for name in re.findall(r"""{% static ['"](.+?)['"]""", source)}
    assert "soillab/samples.js" in names
    assert [name for name in names if not finders.find(name)] == []
