"""What every printed report has: the head, the project, the signatures, the statements and the footer."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.html import format_html_join

from labsite import pdf
from labsite.models import Laboratory
from labsite.text import LANGUAGES, Text
from reports import details
from reports.models import Report, ReportForm
from samples.models import Project, Sample
from tests_app.models import Revision
from tests_app.sheets.grid import NOT_RECORDED

from . import measuring
from . import signatures as signing
from .languages import Voice, Words
from .signatures import Signature as Signature

MOST_CHANGES_PRINTED = 30
IDENTITY_COLUMN, IDENTITY_SIZE = 30, 7.8  # mm and points, as in frame.css
SUPPLIED_BY_CLIENT = {
    "project",
    "work_item",
    "location",
    "borehole",
    "field_number",
    "depth",
    "sampled_by",
    "sampled_on",
    "position",
    "borrow_pit",
    "survey_unit",
}
PROJECT_FACTS = ("project", "client", "work_item", "client_address", "location", "contract_number")
SAMPLE_FACTS = ("number", "borehole", "field_number", "depth", "sampled_on", "received_on")
FURTHER_FACTS = (
    "type",
    "condition",
    "sampled_by",
    "borrow_pit",
    "position",
    "survey_unit",
    "supervising_engineer",
    "description",
)
WORDS = {
    "revision": Text("Revision of the form"),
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


@dataclass(frozen=True)
class Frame:
    """With no report it frames a preview, which is marked as a draft and has no number."""

    laboratory: Laboratory
    project: Project
    report: Report | None = None
    kind: str = ""  # of a preview
    form: ReportForm = field(default_factory=ReportForm.current)
    specimen: bool = False  # it looks like a report, and is marked as none

    @property
    def voice(self) -> Voice:
        return Voice(self.project.bilingual)

    @property
    def name(self) -> str:
        return f"{self.report or WORDS['draft'].in_language('vi')} · {self.project.code}"

    def html(
        self,
        template: str,
        title: Words,
        signatures: Iterable[Signature] = (),
        *,
        revisions: Sequence[Revision] = (),
        **context: Any,
    ) -> str:
        """
        `template` extends reports/print/frame.html. The form's boxes are filled from the `revisions` that it prints,
        and follow any `signatures` that are given.
        """
        say, boxes = self.voice, [*signatures, *signing.boxes(self.form, revisions, self.report)]
        shared = {
            "frame": self,
            "title": say.stacked(title),
            "words": {name: say(text) for name, text in WORDS.items()},
            "signatures": [each._replace(role=say.stacked(each.role)) for each in boxes],
            "tall_signatures": self.form.room_to_sign or any(each.stamp for each in boxes),
            "scanned": any(each.scans for each in boxes),
            "form_code": self.form.codes.get(self.report.kind if self.report else self.kind, ""),
        }
        with translation.override("vi"), timezone.override(None):
            return render_to_string(template, shared | context)

    def facts(self, printed: Mapping[str, str], spans: Mapping[str, int], blank: Words = "—") -> list[Fact]:
        """Those of a project's or sample's details that `spans` names."""
        return [
            Fact(
                self.voice(details.LABELS[name]) + self.voice("*" if name in SUPPLIED_BY_CLIENT else ""),
                self.voice.whole(details.shown(name, printed[name]) or blank),
                span,
            )
            for name, span in spans.items()
        ]

    @property
    def project_rows(self) -> list[list[Fact]]:
        """In six columns."""
        printed = details.of_project(self.project)
        named = [name for name in PROJECT_FACTS if printed[name] or name not in ("location", "client_address")]
        return in_rows(_packed([*map(_widened, self.facts(printed, dict.fromkeys(named, 3), NOT_RECORDED))]), 6)

    def sample_rows(self, sample: Sample, asked: Collection[str], own: Sequence[Fact] = ()) -> list[list[Fact]]:
        """
        In six columns. `asked` are the details that a standard's form asks for, and `own` the report's own facts.
        All that were not recorded share one line.
        """
        printed = details.of_project(self.project) | details.of_sample(sample)
        printed["survey_unit"] = printed["survey_unit"] or printed["project_survey_unit"]
        wanted = [*SAMPLE_FACTS, *(name for name in FURTHER_FACTS if printed[name] or name in asked)]
        blank = [name for name in wanted if not printed[name]]
        facts = self.facts(printed, {name: 2 for name in wanted if name not in blank}, NOT_RECORDED)
        middle = len(set(SAMPLE_FACTS) - set(blank))
        facts[middle:middle] = (fact._replace(span=2) for fact in own)
        if unrecorded := self.facts(printed, dict.fromkeys(blank, 2), NOT_RECORDED):
            facts.append(
                unrecorded[0]._replace(label=format_html_join("; ", "{}", ([each.label] for each in unrecorded)))
            )
        return in_rows(_packed([*map(_widened, facts)]), 6)

    def room_to_sign(self) -> int:
        """In mm, at most, as frame.css has it for small type."""
        return 22 if self.form.room_to_sign or self.form.stamp else 12 if signing.any_scans() else 6

    def height(self, sample_rows: list[list[Fact]], size: float = IDENTITY_SIZE) -> float:
        """In mm: about how much of a page of small type the frame takes, with its identity in type of that `size`."""
        laboratory, report, lines = self.laboratory, self.report, measuring.lines
        contact = f"{laboratory.address} · {laboratory.phone} · {laboratory.email}"
        head = (
            3.6 * lines(laboratory.organisation, 95, 10.5)
            + 4.3 * lines(laboratory.name + laboratory.accreditation, 95, 12.5)
            + 3.2 * (lines(contact, 95, 7.6) + laboratory.is_demo)
        )
        identity = sum(
            max(measuring.height(fact.label + fact.value, IDENTITY_COLUMN * fact.span, size) for fact in row) + 0.5
            for row in (*self.project_rows, *sample_rows)
        )
        replaced = 0.0
        if report and (said := self.replacement):
            parts = (said["statement"] + report.reason, " ".join(said["changes"]) + 20 * " ")
            replaced = 3 + sum(measuring.height(part, 180, size) for part in parts)
        closing = self.room_to_sign() + (28 if self.project.bilingual else 21)
        return max(head, 17.5) + 9.5 + identity + 2.5 + replaced + closing

    @property
    def logo(self) -> str:
        return signing.picture_uri(self.laboratory.logo)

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


def _widened(fact: Fact) -> Fact:
    """Long words take more of the six columns, rather than make their whole row tall."""
    needed = measuring.lines(fact.label + fact.value, IDENTITY_COLUMN, IDENTITY_SIZE)
    return fact._replace(span=max(fact.span, needed if needed <= 4 else 6))


def _packed(facts: list[Fact]) -> list[Fact]:
    """In their order, but that a short one moves up into the gap that a long one leaves."""
    rows: list[list[Fact]] = []
    for fact in facts:
        row = next((row for row in rows[-2:] if sum(each.span for each in row) + fact.span <= 6), None)
        if row is None:
            rows.append(row := [])
        row.append(fact)
    return [fact for row in rows for fact in row]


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
    if rows:
        rows[-1][-1] = rows[-1][-1]._replace(span=rows[-1][-1].span + room)
    return rows
