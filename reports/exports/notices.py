"""Anyone can edit a workbook, so each one says what it is."""

from labsite.text import Text
from tests_app.workbooks.writing import Style

COPY = Text("A copy of approved results, as data. Only the sealed PDF is a report.")
DRAFT = Text("Draft: these results are not approved.")
WARNING: Style = {"bold": True, "font_color": "#B02A37"}
