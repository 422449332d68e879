"""Which record each line of a worksheet is for."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from labsite.tables import as_text
from labsite.text import Text, name_key
from samples.importing import values
from samples.importing.values import BadValue
from samples.models import Project, Sample
from tests_app.methods.core.method import Method
from tests_app.models import Record

from .columns import BOREHOLE, DEPTH, FIELD_NUMBER, IDENTITY, NUMBER, RECORD, Column
from .worksheets import Problem, Worksheet


class Named(NamedTuple):
    """What a line says of its sample and test. Anything may be missing."""

    number: str
    borehole: str
    field_number: str
    depth: Decimal | None
    record: str

    def contradiction(self, sample: Sample) -> Column | None:
        said = (self.number, self.borehole, self.field_number)
        true = (sample.number, sample.borehole.name, sample.field_number)
        for column, one, other in zip((NUMBER, BOREHOLE, FIELD_NUMBER), said, true, strict=True):
            if one and _spelt(one) != _spelt(other):
                return column
        return DEPTH if self.depth not in (None, sample.depth_from) else None

    def fits(self, record: Record) -> bool:
        return self.record in ("", str(record.pk)) and not self.contradiction(record.sample)


class Unmatched(Exception):
    def __init__(self, message: Text, column: Column) -> None:
        super().__init__(message)
        self.message, self.column = message, column


def _spelt(name: str) -> str:
    """A spreadsheet that opens a CSV file turns 007 into 7."""
    return name_key(name).lstrip("0") or "0"


class Matcher:
    """Given `only` one record, lines that name no sample are for it."""

    def __init__(self, project: Project, only: Record | None) -> None:
        self.only = only
        self.records = project.records.live().select_related("current", "sample__borehole")
        self.by_name: defaultdict[str, list[Sample]] = defaultdict(list)
        self.by_number: dict[str, Sample] = {}
        for sample in project.samples.select_related("borehole"):
            self.by_number[name_key(sample.number)] = sample
            self.by_name[_spelt(sample.field_number)].append(sample)

    def lines(self, worksheet: Worksheet, errors: list[Problem]) -> Iterator[tuple[Record, int]]:
        """A line that names nothing, or nothing new, goes on with the one above."""
        assert worksheet.method is not None
        record = self.only if self.only and self.only.revision.method_id == worksheet.method.id else None
        refused: Named | None = None
        for row in worksheet.rows:
            if not any(worksheet.value(row, column) != "" for column in worksheet.places):
                continue
            named = None
            try:
                named = _named(worksheet, row)
                if refused and all(part in ("", None, before) for part, before in zip(named, refused, strict=True)):
                    continue
                if not (record and named.fits(record)):
                    record = self._record(named, worksheet.method)
            except Unmatched as error:
                errors.append(worksheet.problem(error.message, row, error.column))
                record, refused = None, named
            else:
                refused = None
                yield record, row

    def _sample(self, named: Named) -> Sample:
        if named.number:
            if not (sample := self.by_number.get(name_key(named.number))):
                raise Unmatched(Text("This project has no sample {number}.", number=named.number), NUMBER)
            if column := named.contradiction(sample):
                raise Unmatched(Text("Sample {number} is {place}.", number=sample.number, place=sample.place), column)
            return sample
        found = [each for each in self.by_name[_spelt(named.field_number)] if not named.contradiction(each)]
        if len(found) != 1 or not named.field_number:
            raise Unmatched(Text("This line fits no one sample of the project. Give its laboratory number."), NUMBER)
        return found[0]

    def _record(self, named: Named, method: Method) -> Record:
        sample = self._sample(named)
        tests = list(self.records.filter(sample=sample, test=method.test.id))
        if not tests:
            message = Text(
                "Sample {number} has no test “{test}”. Order it first.", number=sample, test=method.test.name
            )
            raise Unmatched(message, NUMBER)
        if not (fitting := [record for record in tests if named.fits(record)]):
            message = Text("The IDs of this sample's tests are: {ids}.", ids=[record.pk for record in tests])
            raise Unmatched(message, RECORD)
        if not (alike := [record for record in fitting if record.revision.method_id == method.id]):
            theirs = fitting[0].revision.method
            message = Text(
                "This sample's test is by another method: {name} {standard}.",
                name=theirs.name,
                standard=theirs.standard,
            )
            raise Unmatched(message, NUMBER)
        if self.only and self.only in alike:
            return self.only
        # Even if only one is still open: a file sent twice must not fill a repeat with the first run's readings.
        if len(alike) > 1:
            message = Text("This sample has repeated tests. Give the ID of one: {ids}.", ids=[r.pk for r in alike])
            raise Unmatched(message, RECORD)
        return alike[0]


def _named(worksheet: Worksheet, row: int) -> Named:
    said: dict[Column, str] = {}
    depth = None
    for column in IDENTITY:
        value = worksheet.value(row, column)
        try:
            if column is not DEPTH:
                said[column] = values.name_of(value)
            elif as_text(value):
                depth = values.depths_of(value)[0]
        except BadValue as error:
            raise Unmatched(error.message, column) from error
    return Named(said[NUMBER], said[BOREHOLE], said[FIELD_NUMBER], depth, said[RECORD])
