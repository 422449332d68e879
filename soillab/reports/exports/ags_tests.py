"""The AGS4 groups of laboratory tests. What a method `gives` decides the groups that its results go into."""

from collections.abc import Iterator
from decimal import Decimal

from soillab.labsite.numbers import Places, Significant
from soillab.tests_app.methods.core.curve import Curve, between
from soillab.tests_app.models import Revision
from soillab.tests_app.properties.counting import Source, count
from soillab.tests_app.properties.derived import Derived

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


def _about(group: str) -> tuple[Heading, ...]:
    names = (f"{group}_REM", f"{group}_METH", f"{group}_LAB", f"{group}_CRED", "TEST_STAT", f"{group}_DEV")
    return tuple(Heading(name) for name in names)


HEADINGS = {
    "LNMC": (Heading("LNMC_MC", "X", "%"), *_about("LNMC")),
    "LDEN": (
        Heading("LDEN_MC", "X", "%"),
        _figure("LDEN_BDEN", DENSITY),
        _figure("LDEN_DDEN", DENSITY),
        *_about("LDEN"),
    ),
    "LPDN": (Heading("LPDN_PDEN", "XN", DENSITY), *_about("LPDN")),
    "LLPL": (_figure("LLPL_LL", "%"), Heading("LLPL_PL", "XN", "%"), _figure("LLPL_PI"), *_about("LLPL")),
    "GRAG": (_figure("GRAG_UC"), *(_figure(name, "%") for name in SIZE_GROUPS), *_about("GRAG"), _figure("GRAG_CC")),
    "GRAT": (key("GRAT_SIZE", "3SF", "mm"), _figure("GRAT_PERP", "%")),
    "CMPG": (key("CMPG_TESN"), _figure("CMPG_MAXD", DENSITY), _figure("CMPG_MCOP", "%"), *_about("CMPG")),
    "CMPT": (
        key("CMPG_TESN"),
        key("CMPT_TESN"),
        Heading("CMPT_MC", "X", "%"),
        _figure("CMPT_DDEN", DENSITY),
        Heading("CMPT_REM"),
    ),
}
"""After the sample's and specimen's keys, in the dictionary's order."""


def rows_of(derived: Derived, source: Source) -> Iterator[tuple[str, Row]]:
    """Each row's group and figures, from this one test."""
    alone, method = Derived(derived.sample, count([source])), source.revision.method

    def printed(**properties: str) -> Row:
        return {heading: alone.values[name].printed for heading, name in properties.items() if name in alone.values}

    if "moisture" in source.gives:
        yield "LNMC", printed(LNMC_MC="moisture")
    if "bulk_density" in source.gives:
        yield "LDEN", printed(LDEN_MC="moisture", LDEN_BDEN="bulk_density", LDEN_DDEN="dry_density")
    if "particle_density" in source.gives:
        yield "LPDN", printed(LPDN_PDEN="particle_density")
    if source.gives & {"liquid_limit", "plastic_limit", "non_plastic"}:
        limits = printed(LLPL_LL="liquid_limit", LLPL_PL="plastic_limit", LLPL_PI="plasticity_index")
        yield "LLPL", {**limits, "LLPL_PL": "NP"} if alone.non_plastic else limits
    if source.curve:
        yield "GRAG", _grading(source)
        yield from (("GRAT", point) for point in curve_rows(source.curve))
    if "max_dry_density" in method.gives:  # its points stand even if they show no peak
        yield "CMPG", {"CMPG_TESN": "1", **printed(CMPG_MAXD="max_dry_density", CMPG_MCOP="optimum_moisture")}
        yield from (("CMPT", point) for point in _compaction_points(source.revision))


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
