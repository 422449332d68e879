"""A project as one AGS4 file, in English."""

import re
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from django.utils import timezone, translation

from labsite.bulk import batches
from labsite.models import Laboratory
from labsite.numbers import Places
from samples.importing.spelling import TRUE_SPELLINGS, encoded, in_ascii
from samples.models import Borehole, Sample
from tests_app.methods.core.checks import finding_of
from tests_app.properties.counting import Source
from tests_app.properties.derived import Derived
from tests_app.sheets.assessment import replay
from tests_app.sheets.borrowed import kept_copies

from . import ags_tests
from .ags_format import EDITION, Group, Heading, Row, apart, key, write
from .scope import Scope

LOCATION_TYPES = {Borehole.Kind.BOREHOLE.value: "BH", Borehole.Kind.PIT.value: "TP"}
SAMPLE_TYPES = {Sample.Type.UNDISTURBED.value: "U", Sample.Type.DISTURBED.value: "D"}
ABBREVIATIONS = (
    ("LOCA_TYPE", "BH", "Borehole"),
    ("LOCA_TYPE", "TP", "Trial pit/trench"),
    ("SAMP_TYPE", "U", "Undisturbed sample"),
    ("SAMP_TYPE", "D", "Disturbed sample"),
    ("DICT_TYPE", "HEADING", "Flag to indicate definition is a HEADING"),
    ("DICT_STAT", "OTHER", "Other field"),
)
LOCA = (
    key("LOCA_ID", "ID"),
    Heading("LOCA_TYPE", "PA"),
    *(Heading(name, "", "m") for name in ("LOCA_NATE", "LOCA_NATN", "LOCA_GL")),
    Heading("LOCA_REM"),
    Heading("LOCA_UID"),
)
DICT = (key("DICT_TYPE", "PA"), key("DICT_GRP"), key("DICT_HDNG"), key("DICT_STAT", "PA"), key("DICT_DTYP", "PT"))
_COORDINATES = re.compile(r"E (-?[0-9]+(?:\.[0-9]+)?); N (-?[0-9]+(?:\.[0-9]+)?)")  # as an import stores them


def render(scope: Scope) -> bytes:
    with translation.override("en"):
        file = _File(scope)
        locations, samples = file.locations(), file.samples()
        return write([*file.head(), _dictionary(locations, samples)], [locations, samples, *file.tests()])


def _true_spelling(heading: str, true: str, plain: str) -> Row:
    return {heading: plain, TRUE_SPELLINGS[heading]: encoded(true) if true != plain else ""}


def _dictionary(*groups: Group) -> Group:
    rows = [
        {"DICT_TYPE": "HEADING", "DICT_GRP": group.name, "DICT_HDNG": own, "DICT_STAT": "OTHER", "DICT_DTYP": "X"}
        | {"DICT_DESC": f"{plain} as it is truly spelt, in percent-encoded UTF-8"}
        for group in groups
        for plain, own in TRUE_SPELLINGS.items()
        if any(row.get(own) for row in group.rows)
    ]
    return Group("DICT", (*DICT, key("DICT_DESC")), rows)


class _File:
    def __init__(self, scope: Scope) -> None:
        self.scope, self.laboratory = scope, Laboratory.current()
        revisions = (source.revision for sources in scope.sources.values() for source in sources)
        self.kept = {pk: notes for some in batches(revisions) for pk, notes in kept_copies(some).items()}
        self.location_ids = apart(borehole.name for borehole in scope.boreholes)
        self.references = apart(sample.field_number for sample in scope.samples)
        depths = (end for sample in scope.samples for end in (sample.depth_from, sample.depth_to) if end)
        self.depth = Places(3 if any(depth != round(depth, 2) for depth in depths) else 2)
        self.depth_type = f"{self.depth.places}DP"
        self.sample_keys = (
            key("LOCA_ID", "ID"),
            key("SAMP_TOP", self.depth_type, "m"),
            key("SAMP_REF"),
            key("SAMP_TYPE", "PA"),
            key("SAMP_ID", "ID"),
        )

    def head(self) -> Iterator[Group]:
        project = self.scope.project
        about = {
            "PROJ_ID": in_ascii(project.code) or str(project.pk),
            "PROJ_NAME": project.name,
            "PROJ_LOC": project.location,
            "PROJ_CLNT": project.client.name,
            "PROJ_MEMO": project.work_item,
        }
        yield Group("PROJ", [Heading(name, "ID" if name == "PROJ_ID" else "X") for name in about], [about])
        transfer = {
            "TRAN_ISNO": "1",
            "TRAN_DATE": timezone.localdate().isoformat(),
            "TRAN_PROD": in_ascii(self.laboratory.name) or "Laboratory",
            "TRAN_STAT": "Approved",
            "TRAN_AGS": EDITION,
            "TRAN_RECV": in_ascii(project.client.name) or "Client",
            "TRAN_DLIM": ";",
            "TRAN_RCON": "+",
        }
        headings = [key(name, "DT", "yyyy-mm-dd") if name == "TRAN_DATE" else key(name) for name in transfer]
        yield Group("TRAN", headings, [transfer])
        names = ("ABBR_HDNG", "ABBR_CODE", "ABBR_DESC")
        rows = [dict(zip(names, each, strict=True)) for each in ABBREVIATIONS]
        yield Group("ABBR", [key(name) for name in names], rows)

    def locations(self) -> Group:
        return Group("LOCA", LOCA, [self._location(borehole) for borehole in self.scope.boreholes])

    def _location(self, borehole: Borehole) -> Row:
        grid = _COORDINATES.fullmatch(borehole.position)
        return {
            **_true_spelling("LOCA_ID", borehole.name, self.location_ids[borehole.name]),
            **({"LOCA_NATE": Decimal(grid[1]), "LOCA_NATN": Decimal(grid[2])} if grid else {}),
            "LOCA_REM": "" if grid else borehole.position,
            "LOCA_TYPE": LOCATION_TYPES.get(borehole.kind),
            "LOCA_GL": borehole.ground_level,
        }

    def samples(self) -> Group:
        dated = (Heading("SAMP_BASE", self.depth_type, "m"), Heading("SAMP_DTIM", "DT", "yyyy-mm-dd"))
        words = (
            Heading(name) for name in ("SAMP_WHO", "SAMP_DESC", "SAMP_COND", "GEOL_STAT", "SAMP_UREF", "SAMP_UDES")
        )
        return Group("SAMP", (*self.sample_keys, *dated, *words), [self._sample(each) for each in self.scope.samples])

    def _key(self, sample: Sample) -> Row:
        return {
            "LOCA_ID": self.location_ids[sample.borehole.name],
            "SAMP_TOP": self.depth(float(sample.depth_from)),
            "SAMP_REF": self.references[sample.field_number],
            "SAMP_TYPE": SAMPLE_TYPES.get(sample.type),
            "SAMP_ID": sample.number,
        }

    def _sample(self, sample: Sample) -> Row:
        return {
            **self._key(sample),
            **_true_spelling("SAMP_REF", sample.field_number, self.references[sample.field_number]),
            **_true_spelling("SAMP_DESC", sample.description, in_ascii(sample.description)),
            "SAMP_BASE": None if sample.depth_to is None else self.depth(float(sample.depth_to)),
            "SAMP_DTIM": sample.sampled_on.isoformat() if sample.sampled_on else None,
            "SAMP_WHO": sample.sampled_by,
            "SAMP_COND": sample.condition,
            "GEOL_STAT": sample.layer.name if sample.layer else None,
        }

    def tests(self) -> Iterator[Group]:
        rows: defaultdict[str, list[Row]] = defaultdict(list)
        for derived in self.scope.derived:
            place = self._key(derived.sample)
            for source in self.scope.sources.get(derived.sample.pk, ()):
                # The record's id keeps a specimen's key the same from one file to the next.
                specimen = {**place, "SPEC_REF": str(source.record.pk), "SPEC_DPTH": place["SAMP_TOP"]}
                about = self._about(derived, source)
                for group, figures in ags_tests.rows_of(derived, source):
                    described = {f"{group}_{name}": text for name, text in about.items()}
                    rows[group].append({**specimen, **described, "TEST_STAT": "Approved", **figures})
        keys = (*self.sample_keys, key("SPEC_REF"), key("SPEC_DPTH", self.depth_type, "m"))
        return (Group(name, (*keys, *headings), rows[name]) for name, headings in ags_tests.HEADINGS.items())

    def _about(self, derived: Derived, source: Source) -> dict[str, str]:
        revision = source.revision
        # Release 1.0 stored the advice for staff within the message, and only the calculation can tell where it starts.
        worded_by_1_0 = any("finding" not in check and check["level"] != "note" for check in revision.checks)
        recalculated = replay(revision).outcome.work.checks if worded_by_1_0 else ()

        def said(level: str) -> list[str]:
            return [finding_of(check, recalculated)["en"] for check in revision.checks if check["level"] == level]

        remarks = said("warning")
        if source not in derived.count.counting:
            remarks.insert(0, "Repeated test, not used in the summary table.")
        remarks += map(str, self.kept.get(revision.pk, ()))
        if numbers := self.scope.report_numbers.get(revision.pk):
            remarks.append(f"Report {', '.join(numbers)}.")
        return {
            "REM": " ".join(remarks),
            "METH": f"{revision.method.standard}, {revision.method.name}",
            "LAB": self.laboratory.name,
            "CRED": self.laboratory.las_code,
            "DEV": " ".join([*said("fail"), revision.deviation_reason]) if revision.failures else "",
        }
