"""`python -m tests.importing.benchmark` times whole imports, each in a fresh process and an empty laboratory."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import xlsxwriter

SIZES = (1, 2_500, 10_000)
HEADINGS = ["Hố khoan", "Số hiệu mẫu", "Độ sâu (m)", "Loại mẫu", "Ngày lấy mẫu", "Mô tả"]


def write_list(path, count):
    rows = [HEADINGS] + [
        [f"HK{n // 25}", f"U{n}", f"{n % 25},8 - {n % 25 + 1},0", "Nguyên dạng", f"{n % 28 + 1}/3/2025", f"Sét pha {n}"]
        for n in range(count)
    ]
    if path.suffix == ".csv":
        path.write_text("\n".join(map(";".join, rows)), encoding="utf-8")
        return
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)


def soillab(folder, *arguments):
    """Seconds of processor time, and the peak memory in MB."""
    environment = os.environ | {"SOILLAB_DATA_DIR": str(folder), "DATABASE_URL": ""}
    process = subprocess.Popen(
        [sys.executable, "-m", "soillab", *arguments], env=environment, stdout=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, arguments
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main():
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        soillab(folder, "migrate")
        soillab(folder, "shell", "-c", "from tests.cast import Cast; Cast()")
        database = folder / "soillab.sqlite3"
        empty = database.read_bytes()
        for suffix in (".csv", ".xlsx"):
            for count in SIZES:
                database.write_bytes(empty)
                write_list(path := folder / f"list{suffix}", count)
                seconds, peak = soillab(folder, "import", path, "--project=HO-A")
                print(f"{suffix:5} {count:6} rows {seconds:6.1f} s {peak:5.0f} MB", flush=True)


if __name__ == "__main__":
    main()
