"""
Fills the laboratory with copies of its one real sample. The database makes them: the services would take hours.

A copy's number `n` is its sample's key, and gives the keys of all that belongs to it. The numbers count down, so that
what is added later is older, and the tops of the lists stay as they are.
"""

from datetime import timedelta
from typing import Any

from django.db import connection
from django.db.models import Min, Model, QuerySet
from django.utils import timezone

from labsite import search
from labsite.models import Event, SearchTerm
from labsite.services import writing
from reports.models import Inclusion, Report, Unissued
from samples.models import Borehole, Delivery, Layer, Project, Sample
from tests_app.models import Borrowing, ItemUse, Record, Revision, State
from tests_app.services.workflow import TRANSITIONS

from .laboratory import original

NEWEST = 1_000_000
SAMPLES_A_BOREHOLE, LAYERS = 20, 4
KEYS_A_COPY, EVENTS_A_COPY = 8, 64  # more than the original has, whose own keys follow one another
KEPT_FOR = timedelta(90)

NOTHING_PRINTED: Any = {}


class Sql(str):
    """An expression in `n` and the original row `t`."""


def _key(column: str) -> Sql:
    return Sql(f"n * {KEYS_A_COPY} + t.{column} %% {KEYS_A_COPY}")


class Copies:
    """`count` new projects of `size` samples each, as yet without tests. `days` is their age."""

    def __init__(self, count: int, size: int, days: int = 0) -> None:
        self._sample, self._at = original(), timezone.now() - timedelta(days)
        top = Sample.objects.filter(project__code__startswith="CT").aggregate(top=Min("pk"))["top"] or NEWEST
        self.numbers = range(top - count * size, top)
        self._place = f"(n - {self.numbers.start}) %% {size}"
        self._project = Sql(f"n - {self._place}")
        with writing():
            self._add_ground()
            self._add_samples()
            self.projects = list(Project.objects.filter(pk__range=(self.numbers.start, top - 1)))
            search.index([*self.projects, *Borehole.objects.filter(project__in=self.projects)])

    def _add_ground(self) -> None:
        sample, place, n = self._sample, self._place, Sql("n")
        first, part = f"{place} = 0", {"id": n, "project_id": self._project}
        _copy(Project.objects.filter(pk=sample.project_id), self.numbers, first, id=n, code=Sql("'CT' || n"))
        _copy(Delivery.objects.filter(samples=sample), self.numbers, first, **part, number=Sql("'PN-' || n"))
        top, name = f"{place} %% {SAMPLES_A_BOREHOLE} = 0", Sql(f"'HK' || ({place} / {SAMPLES_A_BOREHOLE} + 1)")
        _copy(Borehole.objects.filter(samples=sample), self.numbers, top, **part, name=name)
        name = Sql(f"'' || ({place} + 1)")
        _copy(Layer.objects.filter(samples=sample), self.numbers, f"{place} < {LAYERS}", **part, name=name)

    def _add_samples(self) -> None:
        day, down = timezone.localdate(self._at), f"{self._place} %% {SAMPLES_A_BOREHOLE}"
        _copy(
            Sample.objects.filter(pk=self._sample.pk),
            self.numbers,
            id=Sql("n"),
            project_id=self._project,
            delivery_id=self._project,
            borehole_id=Sql(f"n - {down}"),
            layer_id=Sql(f"{self._project} + {down} * {LAYERS} / {SAMPLES_A_BOREHOLE}"),
            number=Sql("'M-' || n"),
            field_number=Sql(f"'U' || ({down} + 1)"),
            depth_from=Sql(f"{down} + 1"),
            received_on=day,
            storage_deadline=day + timedelta(30),
            disposed_on=day + KEPT_FOR if day + KEPT_FOR < timezone.localdate() else None,
        )
        borehole = f"'hk' || ({self._place} / {SAMPLES_A_BOREHOLE} + 1)"
        terms = (*_terms("m", "n"), f"'u' || ({down} + 1)", borehole, f"'ct' || ({self._project})")
        _index("sample", Sample.objects.filter(pk=self._sample.pk), self.numbers, Sql("n"), terms)

    def add_records(self, numbers: range, state: State, *, issued: bool = False, bare: bool = False) -> None:
        """The original's five tests, on those samples. `bare` ones lack their readings, to spare the disk."""
        records, approved = self._sample.records.all(), state == State.APPROVED
        revisions, of_revision = Revision.objects.filter(record__in=records), {"revision_id": _key("revision_id")}
        content: dict[str, Any] = {"approved_at": self._at}
        if not approved:
            content = {"approved_at": None, "approved_by_id": None}
        if bare:
            content |= {"typed": {}, "readings": {}}
        with connection.constraint_checks_disabled(), writing():
            # Before their revisions, because the database lets nothing be added to an approved one.
            _copy(ItemUse.objects.filter(revision__in=revisions), numbers, **of_revision)
            _copy(Borrowing.objects.filter(revision__in=revisions), numbers, **of_revision, source_id=_key("source_id"))
            _copy(Revision.authors.through.objects.filter(revision__in=revisions), numbers, **of_revision)
            _copy(revisions, numbers, id=_key("id"), record_id=_key("record_id"), submitted_at=self._at, **content)
            _copy(
                records,
                numbers,
                id=_key("id"),
                project_id=self._project,
                sample_id=Sql("n"),
                current_id=_key("current_id"),
                approved_id=_key("current_id") if approved else None,
                state=state.value,
                state_since=self._at,
                ordered_at=self._at,
                due_on=timezone.localdate(self._at) + timedelta(7),
            )
            self._add_history(records, numbers, bare=bare)
            if issued:
                self._add_sheets(records, numbers, bare=bare)
            elif approved:
                ids = Record.objects.filter(sample__gte=numbers.start, sample__lt=numbers.stop).values_list("pk")
                Unissued.objects.bulk_create(Unissued(record_id=pk) for (pk,) in ids)

    def _add_history(self, records: QuerySet[Record], numbers: range, *, bare: bool) -> None:
        """Of the right bulk, but no chain: `verify` would reject it."""
        events = Event.objects.filter(subject_type=Record._meta.label_lower, subject_id__in=records.values("pk"))
        if bare:
            events = events.filter(action=TRANSITIONS["submit"].logged_as.code)
        position = Sql(f"n * {EVENTS_A_COPY} + t.position %% {EVENTS_A_COPY}")
        _copy(events, numbers, position=position, subject_id=_key("subject_id"), at=self._at)

    def _add_sheets(self, records: QuerySet[Record], numbers: range, *, bare: bool) -> None:
        """Each names the stored files of its original."""
        reports, key = Report.objects.filter(record__in=records), _key("id")
        _copy(
            reports,
            numbers,
            id=key,
            project_id=self._project,
            record_id=_key("record_id"),
            sample_id=Sql("n"),
            project_code=Sql(f"'CT' || ({self._project})"),
            number=Sql(f"'KQ-' || ({key})"),
            token=Sql(f"'token' || ({key})"),
            issued_at=self._at,
            **dict.fromkeys(("project_details", "sample_details") if bare else (), NOTHING_PRINTED),
        )
        inclusions = Inclusion.objects.filter(report__in=reports)
        printed: dict[str, Any] = {"sample_details": {}} if bare else {}
        _copy(inclusions, numbers, report_id=_key("report_id"), revision_id=_key("revision_id"), **printed)
        _index("report", reports, numbers, key, (*_terms("kq", key), *_terms("m", "n")))


def settle() -> None:
    """As PostgreSQL's autovacuum would have, long since."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("VACUUM ANALYZE")


def _terms(series: str, number: str) -> tuple[str, ...]:
    return f"'{series}'", f"'' || ({number})", f"'{series}' || ({number})"


def _index(kind: str, rows: QuerySet[Any], numbers: range, key: Sql, terms: tuple[str, ...]) -> None:
    for term in terms:
        _insert(SearchTerm, {"kind": kind, "object_id": key, "term": Sql(term)}, rows, numbers)


def _copy(rows: QuerySet[Any], numbers: range, where: str = "TRUE", **changed: Any) -> None:
    same = {field.column: Sql(f't."{field.column}"') for field in rows.model._meta.fields if not field.primary_key}
    _insert(rows.model, same | changed, rows, numbers, where)


def _insert(
    model: type[Model], columns: dict[str, Any], rows: QuerySet[Any], numbers: range, where: str = "TRUE"
) -> None:
    """One new row for each of `rows` and `numbers`."""
    if not numbers:
        return
    fields, source = {field.column: field for field in model._meta.fields}, rows.model._meta
    given = {column: value for column, value in columns.items() if not isinstance(value, Sql)}
    names = ", ".join(map(connection.ops.quote_name, columns))
    values = ", ".join("%s" if column in given else value for column, value in columns.items())
    keys = ", ".join(map(str, rows.values_list("pk", flat=True)))
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {model._meta.db_table} ({names}) WITH RECURSIVE copies(n) AS "
            f"(SELECT {numbers.start} UNION ALL SELECT n + 1 FROM copies WHERE n < {numbers[-1]}) "
            f"SELECT {values} FROM copies CROSS JOIN {source.db_table} t "
            f"WHERE t.{source.pk.column} IN ({keys}) AND {where}",
            [fields[column].get_db_prep_save(value, connection) for column, value in given.items()],
        )
