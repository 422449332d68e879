"""Builds the files that the tests read."""

import io
import json
import zipfile
from pathlib import Path

import xlsxwriter
from django.utils import translation

from samples.importing.listing import Options
from samples.importing.reading import read_listing

FILES = Path(__file__).parent / "files"
EXPECTED = json.loads((FILES / "expected.json").read_text(encoding="utf-8"))
HEAD = "Hố khoan;Số hiệu mẫu;Độ sâu (m)"


def preview(content, **options):
    with translation.override("en"):
        return read_listing(content.encode() if isinstance(content, str) else content, Options(**options)).as_json()


def samples(content, *keys, **options):
    """The named values of each sample of a file that must have no error."""
    answer = preview(content, **options)
    assert answer["errors"] == []
    keys = keys or ("borehole", "sample", "depth_from", "depth_to")
    return [tuple(row[key] for key in keys) if len(keys) > 1 else row[keys[0]] for row in answer["samples"]]


def places(content, **options):
    return [(error["row"], error["column"]) for error in preview(content, **options)["errors"]]


def notes(content, **options):
    return " ".join(preview(content, **options)["notes"])


def complaint(content, **options):
    return preview(content, **options)["errors"][0]["message"]


def workbook(*sheets, merges=(), **settings):
    """Each sheet is a list of rows. A cell may be (value, format); `merges` are ranges on the last sheet."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"default_date_format": "dd/mm/yyyy", **settings}) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for area in merges if rows is sheets[-1] else ():
                sheet.merge_range(area, "")
            for row, cells in rows.items() if isinstance(rows, dict) else enumerate(rows):
                for column, cell in enumerate(cells):
                    value, style = cell if isinstance(cell, tuple) else (cell, None)
                    sheet.write(row, column, value, style and book.add_format(style))
    return stream.getvalue()


def rezipped(content, change):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)))
    return stream.getvalue()


def open_document(rows, styles=""):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as package:
        package.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        package.writestr("META-INF/manifest.xml", "<manifest/>")
        package.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:automatic-styles>{styles}</office:automatic-styles>"
            f'<office:body><office:spreadsheet><table:table table:name="Mẫu">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return stream.getvalue()
