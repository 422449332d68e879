"""The AGS4 groups of laboratory tests: those that a method declares, and those of the properties that it `gives`."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from labsite.numbers import Places, Significant
from tests_app import methods
from tests_app.methods.core.ags import AgsHeading, about
from tests_app.methods.core.curve import Curve, between
from tests_app.models import Revision
from tests_app.properties.counting import Source, count
from tests_app.properties.derived import Derived
from tests_app.properties.values import PROPERTIES

from .ags_format import Heading, Row, key

TENTH, SIZE = Places(1), Significant(3)
SIZE_GROUPS = {
    "GRAG_VCRE": (None, 63),
    "GRAG_GRAV": (63, 2),
    "GRAG_SAND": (2, 0.063),
    "GRAG_SILT": (0.063, 0.002),
    "GRAG_CLAY": (0.002, None),
    "GRAG_FINE": (0.063, None),
}
DENSITY = "Mg/m3"


def _figure(name: str, unit: str = "") -> Heading:
    return Heading(name, "", unit)


def _headings(declared: Iterable[AgsHeading]) -> tuple[Heading, ...]:
    return tuple(Heading(each.name, each.type, each.unit, always=each.key) for each in declared)


def _about(group: str) -> tuple[Heading, ...]:
    return _headings(about(group))


def _declared(group: str) -> tuple[Heading, ...]:
    return _headings(heading for each in PROPERTIES.values() for heading in each.ags if heading.group == group)


PROPERTY_GROUPS = dict.fromkeys(each.ags[0].group for each in PROPERTIES.values() if each.ags)
HEADINGS = {
    **{group: (*_declared(group), *_about(group)) for group in PROPERTY_GROUPS},
    "GRAG": (_figure("GRAG_UC"), *(_figure(name, "%") for name in SIZE_GROUPS), *_about("GRAG"), _figure("GRAG_CC")),
    "GRAT": (key("GRAT_SIZE", "3SF", "mm"), _figure("GRAT_PERP", "%")),
    "CMPG": (key("CMPG_TESN"), *_declared("CMPG"), *_about("CMPG")),
    "CMPT": (
        key("CMPG_TESN"),
        key("CMPT_TESN"),
        Heading("CMPT_MC", "X", "%"),
        _figure("CMPT_DDEN", DENSITY),
        Heading("CMPT_REM"),
    ),
    **{
        group: _headings(declared)
        for method in methods.methods().values()
        for group, declared in (method.ags.groups.items() if method.ags else ())
    },
}
"""After the sample's and specimen's keys, in the dictionary's order."""


def rows_of(derived: Derived, source: Source) -> Iterator[tuple[str, Row]]:
    """Each row's group and figures, from this one test."""
    alone, method = Derived(derived.sample, count([source])), source.revision.method
    if not method.standard:  # the file names this laboratory as the tester of every row
        return

    def printed(group: str) -> Row:
        values = alone.values.values()
        return {heading.name: value.printed for value in values for heading in value.of.ags if heading.group == group}

    rows = {
        each.ags[0].group: printed(each.ags[0].group)
        for name, each in PROPERTIES.items()
        if each.ags and name in source.gives
    }
    if alone.non_plastic:
        rows["LLPL"] = {**printed("LLPL"), "LLPL_PL": "NP"}
    if method.peak_points:  # its points stand even if they show no peak
        rows["CMPG"] = {"CMPG_TESN": "1", **printed("CMPG")}
        yield from (("CMPT", point) for point in _compaction_points(source.revision))
    if source.curve:
        rows["GRAG"] = _grading(source)
        yield from (("GRAT", point) for point in curve_rows(source.curve))
    for group, row in _declared_rows(source):
        if group in rows:
            rows[group] = {**rows[group], **row}
        else:
            yield group, row
    yield from rows.items()


def _declared_rows(source: Source) -> Iterator[tuple[str, Row]]:
    """A row may number its own specimen, within the test's."""
    revision, method = source.revision, source.revision.method
    if method.ags:
        for group, row in method.ags.rows(method.readings(revision.readings, "", []), revision.results):
            yield group, {**row, "SPEC_REF": f"{source.record.pk}.{row['SPEC_REF']}"} if "SPEC_REF" in row else row


def _grading(source: Source) -> Row:
    shares = {name: between(source.curve, *ends) for name, ends in SIZE_GROUPS.items()}
    coefficients = {"GRAG_UC": source.revision.reported.get("cu"), "GRAG_CC": source.revision.reported.get("cc")}
    row = {name: TENTH(share) for name, share in shares.items() if share is not None}
    return row | {name: Decimal(text) for name, text in coefficients.items() if text}


def curve_rows(curve: Curve) -> list[Row]:
    """The size is a key. Of points whose sizes round alike, the one nearest to that size stands."""
    nearest_last = sorted(curve, key=lambda point: -abs(point.size - float(SIZE(point.size))))
    passing = {SIZE(point.size): TENTH(point.passing) for point in nearest_last}
    return [{"GRAT_SIZE": size, "GRAT_PERP": passing[size]} for size in sorted(passing)]


def _compaction_points(revision: Revision) -> Iterator[Row]:
    outcome = revision.method.run(revision.readings)
    # Points worked out by a later version of the calculation must not stand under the approved peak.
    if not revision.method.peak_points or outcome.reported != revision.reported:
        return
    (moisture, density), cells = revision.method.peak_points, outcome.work.cells
    for path, dry_density in cells.items():
        row, _, name = path.rpartition(".")
        if row and name == density.name:
            yield {
                "CMPG_TESN": "1",
                "CMPT_TESN": str(int(row.rpartition(".")[2]) + 1),
                "CMPT_MC": str(cells[f"{row}.{moisture.name}"]),
                "CMPT_DDEN": str(dry_density),
                "CMPT_REM": "Left out of the curve" if row in outcome.work.left_out else "",
            }
