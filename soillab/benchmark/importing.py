"""Importing a long list of samples."""

from collections.abc import Iterator
from io import StringIO
from pathlib import Path

import xlsxwriter
from django.core.management import call_command

from samples.models import Project

from .figures import Cost, Figure, Stopwatch, Target
from .laboratory import original
from .processes import Sandbox, peak_mb

HEADINGS = ["Hố khoan", "Số hiệu mẫu", "Độ sâu (m)", "Loại mẫu", "Ngày lấy mẫu", "Mô tả"]
GROWTH = 4


def importing(sandbox: Sandbox) -> Iterator[Figure]:
    few = sandbox.scaled(2500)
    for suffix in ("csv", "xlsx"):
        short, long = (
            sandbox.run(_import, _write(sandbox.folder / f"{rows}.{suffix}", rows)) for rows in (few, GROWTH * few)
        )
        yield Figure(f"Importing {GROWTH * few:,} rows of .{suffix}", long, f"the same at {few:,}", short, Target(5))


def _write(path: Path, count: int) -> Path:
    rows = [HEADINGS] + [
        [f"HK{n // 25}", f"U{n}", f"{n % 25},8 - {n % 25 + 1},0", "Nguyên dạng", f"{n % 28 + 1}/3/2025", f"Sét pha {n}"]
        for n in range(count)
    ]
    if path.suffix == ".csv":
        path.write_text("\n".join(map(";".join, rows)), encoding="utf-8")
        return path
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return path


def _import(path: Path) -> Cost:
    project = Project.objects.create(client=original().project.client, code=path.name, name=path.name)
    call_command("import", _write(path.with_stem("warm"), 1), preview=True, stdout=StringIO())
    with Stopwatch() as watch:
        call_command("import", path, project=project.code, stdout=StringIO())
    return Cost(watch.seconds, peak_mb=peak_mb())
