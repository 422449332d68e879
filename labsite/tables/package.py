"""The zipped XML that .xlsx and .ods are made of, read as a stream so that memory stays small."""

import io
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, iterparse

from labsite.tables.grid import LARGEST_UNPACKED_MB, Unreadable
from labsite.text import Text

MOST_ELEMENTS_HELD = 200_000


def unpack(content: bytes) -> zipfile.ZipFile:
    package = zipfile.ZipFile(io.BytesIO(content))
    # zipfile never gives more of a part than its declared size, so the declaration can be trusted.
    if sum(part.file_size for part in package.infolist()) > LARGEST_UNPACKED_MB * 2**20:
        raise Unreadable(Text("Unpacked, the file is over the limit of {most} MB.", most=LARGEST_UNPACKED_MB))
    return package


def elements(
    package: zipfile.ZipFile, part: str, whole: set[str], opening: frozenset[str] = frozenset()
) -> Iterator[Element]:
    """Those named in `whole` with all their content, and those in `opening` with their attributes only.

    Namespaces are dropped, because they differ between programs and versions.
    """
    with package.open(part) as stream:
        if b"<!DOCTYPE" in stream.read(4096).replace(b"\0", b""):
            raise ValueError("No spreadsheet declares entities")
        stream.seek(0)
        parents: list[Element] = []
        wanted: Element | None = None
        held = 0
        for event, element in iterparse(stream, ("start", "end")):
            if event == "start":
                element.tag = element.tag.rpartition("}")[2]
                parents.append(element)
                held = held + 1 if wanted is not None else len(parents)
                if held > MOST_ELEMENTS_HELD:
                    raise ValueError("Larger than any row")
                if wanted is None and element.tag in whole:
                    wanted = element
                elif wanted is None and element.tag in opening:
                    yield element
                continue
            parents.pop()
            if wanted is not None and element is wanted:
                yield element
                wanted = None
            if wanted is None and parents:
                parents[-1].remove(element)


def attributes(element: Element) -> dict[str, str]:
    """Without namespaces. Where two names then clash, the first stands."""
    return {name.rpartition("}")[2]: value for name, value in reversed(element.attrib.items())}
