"""Sheets whose results can be seen by eye."""

from samples.models import Layer
from tests.cast import MOISTURE
from tests.unguarded import unguarded
from tests_app.models import Revision
from tests_app.properties.crosschecks import cross_checks
from tests_app.properties.derived import derive_one

SIEVE, HYDROMETER = "14tcn129-2002.wet", "14tcn129-2002.hydrometer"
RING, PYCNOMETER, CONE, OUTSIDE = (
    "tcvn4202-1995.ring",
    "14tcn127-2002.pycnometer",
    "14tcn128-2002.cone",
    "external.values",
)


def tin(moisture):
    return {"tare": "10", "wet": f"{110 + moisture:.2f}", "dry": "110"}


def tins(moisture, **more):
    return {"tins": [tin(moisture)] * 2, **more}


def moisture(lab, sample, value, **more):
    return lab.approved(MOISTURE, sample, tins(value, **more))


def density(lab, sample, bulk, moisture=None):
    specimen = {"volume": "100", "ring": "50", "total": f"{50 + 100 * bulk:.2f}"}
    return lab.approved(RING, sample, {"specimens": [specimen | ({"tins": [tin(moisture)]} if moisture else {})] * 2})


def outside(lab, sample, **values):
    return lab.approved(OUTSIDE, sample, {"source": "Phiếu 1", **values})


def stored(lab, method, sample, **results):
    """An approved example with some results set outright, where readings for them would be hard to follow."""
    record = lab.approved(method, sample, reason="Ví dụ")
    revision = record.revision
    printed = {name: value for name, value in results.items() if isinstance(value, str)}
    with unguarded():
        Revision.objects.filter(pk=revision.pk).update(
            results=revision.results | results | {name: float(value) for name, value in printed.items()},
            reported=revision.reported | printed,
            readings={name: value for name, value in revision.readings.items() if name != "moisture"},
            deviation_reason="",
        )
    return record


def limits(lab, sample, liquid="40.0", plastic="20.0"):
    return stored(lab, CONE, sample, liquid_limit=liquid, plastic_limit=plastic)


def curve(lab, sample, points, method=HYDROMETER, **results):
    listed = [{"size": size, "passing": passing} for size, passing in points.items()]
    return stored(lab, method, sample, curve=listed, **results)


def layer(lab, name="1"):
    return Layer.objects.create(project=lab.project, name=name)


def printed(sample, approved_only=True):
    return {name: str(value.printed) for name, value in derive_one(sample, approved_only=approved_only).values.items()}


def findings(sample):
    return {finding.code: set(finding.records) for finding in cross_checks(derive_one(sample, approved_only=False))}
