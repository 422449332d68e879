"""What every printed report has: the head, the project, the signatures, the statements and the footer."""

from base64 import b64encode
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone, translation

from labsite import pdf
from labsite.models import Laboratory, User
from labsite.text import LANGUAGES, Text
from reports import details
from reports.models import Report
from samples.models import Project

from .languages import Voice, Words

MOST_CHANGES_PRINTED = 30
SUPPLIED_BY_CLIENT = {
    "project",
    "work_item",
    "location",
    "borehole",
    "field_number",
    "depth",
    "sampled_by",
    "sampled_on",
}
PROJECT_FACTS = ("project", "client", "work_item", "client_address", "location", "contract_number")
WORDS = {
    "number": Text("Report no."),
    "issued_on": Text("Date of issue"),
    "draft": Text("Draft"),
    "not_a_report": Text("This is a preview, not a report."),
    "reason": Text("Reason"),
    "changes": Text("Changes"),
    "self_signed": Text("The seal uses a self-signed certificate, and is not a legal signature."),
    "end": Text("End of report"),
}
STATEMENTS = (
    Text("Results relate only to the sample as received."),
    Text("(*) Information supplied by the client."),
    Text("Do not reproduce this report except in full."),
)
SEALED = Text("Sealed electronically. Scan the QR code to check that it is current.")


class Fact(NamedTuple):
    """A labelled value, as HTML. `span` is how many columns it takes."""

    label: str
    value: str
    span: int = 1


class Signature(NamedTuple):
    role: Words
    person: User | str | None
    at: datetime | None


@dataclass(frozen=True)
class Frame:
    """With no report it frames a preview, which is marked as a draft and has no number."""

    laboratory: Laboratory
    project: Project
    report: Report | None = None

    @property
    def voice(self) -> Voice:
        return Voice(self.project.bilingual)

    @property
    def name(self) -> str:
        return f"{self.report or WORDS['draft'].in_language('vi')} · {self.project.code}"

    def html(self, template: str, title: Words, signatures: Iterable[Signature] = (), **context: Any) -> str:
        """`template` extends reports/print/frame.html. The issuer's signature follows those given."""
        say, report = self.voice, self.report
        issuer = Signature(
            Text("Issued by"), report.issued_by if report else None, report.issued_at if report else None
        )
        shared = {
            "frame": self,
            "title": say.stacked(title),
            "words": {name: say(text) for name, text in WORDS.items()},
            "signatures": [each._replace(role=say(each.role)) for each in (*signatures, issuer)],
        }
        with translation.override("vi"), timezone.override(None):
            return render_to_string(template, shared | context)

    def facts(self, printed: Mapping[str, str], spans: Mapping[str, int]) -> list[Fact]:
        """Those of a project's or sample's details that `spans` names."""
        return [
            Fact(
                self.voice(details.LABELS[name]) + self.voice("*" if name in SUPPLIED_BY_CLIENT else ""),
                self.voice(details.shown(name, printed[name]) or "—"),
                span,
            )
            for name, span in spans.items()
        ]

    @property
    def project_rows(self) -> list[list[Fact]]:
        """In six columns."""
        printed = details.of_project(self.project)
        named = [name for name in PROJECT_FACTS if printed[name] or name not in ("location", "client_address")]
        return in_rows(self.facts(printed, dict.fromkeys(named, 3)), 6)

    @property
    def logo(self) -> str:
        logo = bytes(self.laboratory.logo)
        return f"data:image/png;base64,{b64encode(logo).decode()}" if logo else ""

    @property
    def qr(self) -> str:
        return (
            pdf.qr_svg(self.laboratory.link(reverse("report-check", args=[self.report.token]))) if self.report else ""
        )

    @property
    def replacement(self) -> dict[str, Any] | None:
        if not (self.report and (old := self.report.replaces)):
            return None
        issued_on = details.day(timezone.localdate(old.issued_at))
        changes: list[Words] = self.report.changes[:MOST_CHANGES_PRINTED]
        if more := len(self.report.changes) - len(changes):
            changes.append(Text("Other changes: {count}", count=more))
        statement = Text("This report replaces {number} of {day}.", number=old.number, day=issued_on)
        return {"statement": self.voice(statement), "changes": [self.voice(each) for each in changes]}

    @property
    def statements(self) -> str:
        said = [*STATEMENTS, SEALED] if self.report else STATEMENTS
        return self.voice({each: " ".join(text.in_language(each) for text in said) for each in LANGUAGES})


def in_rows(facts: Iterable[Fact], columns: int) -> list[list[Fact]]:
    """Facts in their order. One that does not fit its row starts the next."""
    rows: list[list[Fact]] = []
    room = 0
    for fact in facts:
        span = min(fact.span, columns)
        if span > room:
            if rows:
                rows[-1][-1] = rows[-1][-1]._replace(span=rows[-1][-1].span + room)
            rows.append([])
            room = columns
        rows[-1].append(fact._replace(span=span))
        room -= span
    return rows
