"""Reports as files for people to keep: one under a telling name, or many as a ZIP."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from typing import Any

from django.utils import timezone

from labsite.services import Refused
from labsite.text import folded

from . import files
from .models import Report, Status

MARKS = {Status.REPLACED.value: "DA-THAY-THE", Status.WITHDRAWN.value: "DA-THU-HOI"}
CARRIES_WITHDRAWN = "CO-KET-QUA-DA-THU-HOI"


def plain_name(words: str) -> str:
    """Safe in any file system and ZIP program.

    >>> plain_name("../Hố khoan 1")
    'Ho-khoan-1'
    """
    unaccented = "".join(folded(letter).upper() if letter.isupper() else folded(letter) or " " for letter in words)
    return "-".join(re.findall("[A-Za-z0-9]+", unaccented))[:40]


def file_name(report: Report) -> str:
    printed = report.sample_details
    about = [printed["borehole"], printed["field_number"]] if printed else [report.project_code]
    mark = CARRIES_WITHDRAWN if report.carries_withdrawn else MARKS.get(report.state, "")
    parts = [mark, *map(plain_name, [report.number, *about, report.title])]
    return "_".join(filter(None, parts)) + ".pdf"


class _Pipe(io.RawIOBase):
    def __init__(self) -> None:
        self.written: list[bytes] = []

    def write(self, content: Any) -> int:
        self.written.append(bytes(content))
        return len(content)

    def drain(self) -> bytes:
        content, self.written = b"".join(self.written), []
        return content


def zipped(reports: Iterable[Report]) -> Iterator[bytes]:
    """Holds one report at a time. It is too late to refuse once bytes have gone, so a damaged one leaves a note."""
    pipe = _Pipe()
    with zipfile.ZipFile(pipe, "w") as archive:
        for report in reports:
            name = file_name(report)
            try:
                content = files.delivered(report)
            except Refused as refusal:
                name, content = f"LOI_{plain_name(report.number)}.txt", str(refusal).encode()
            archive.writestr(zipfile.ZipInfo(name, timezone.localtime(report.issued_at).timetuple()[:6]), content)
            yield pipe.drain()
    yield pipe.drain()
